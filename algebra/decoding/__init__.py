"""From what was read to codewords: the `Decoder`, and the methods that it chooses from."""

from asymcodes.algebra.decoding.decoder import Decoder, DecodeResult
from asymcodes.algebra.decoding.method import METHODS
from asymcodes.algebra.decoding.methods import (
    blocks,
    cancellation,
    columns,
    copies,
    each_word,
    filling,
    goppa,
    gray,
    image,
    information_sets,
    membership,
    multistage,
    parts,
    power_sums,
    received_words,
    ring_sums,
    sidon,
    syndromes,
)

METHODS.extend(
    [
        power_sums.PowerSumDecoding,
        power_sums.FoundSumDecoding,
        ring_sums.RingSumDecoding,
        goppa.GoppaDecoding,
        sidon.SidonDecoding,
        multistage.Multistage,
        multistage.BoundedMultistage,
        cancellation.Cancellation,
        cancellation.BoundedCancellation,
        copies.EachCopy,
        syndromes.SyndromeDecoding,
        columns.ColumnLookup,
        blocks.OuterThenBlocks,
        image.ThroughImage,
        gray.GrayDecoding,
        parts.EachPart,
        information_sets.InformationSets,
        received_words.TableOfWords,
        each_word.EachCodeword,
        membership.Membership,
        filling.Filling,
    ]
)

__all__ = ["DecodeResult", "Decoder"]
