"""The structure that a code can offer to proofs, decoders and analyses, through `Code.view`."""

from asymcodes.algebra.codes.views.checks import ParityChecks
from asymcodes.algebra.codes.views.checksum import Checksum, Checksummed, Projection
from asymcodes.algebra.codes.views.concatenation import Concatenation
from asymcodes.algebra.codes.views.facts import DirectSum, PowerSums, Repetition, WordList
from asymcodes.algebra.codes.views.group_sum import GroupSum
from asymcodes.algebra.codes.views.image import Image

__all__ = [
    "Checksum",
    "Checksummed",
    "Concatenation",
    "DirectSum",
    "GroupSum",
    "Image",
    "ParityChecks",
    "PowerSums",
    "Projection",
    "Repetition",
    "WordList",
]
