"""The structure that a code can offer to proofs, decoders and analyses, through `Code.view`."""

from asymcodes.algebra.codes.views.checks import ParityChecks
from asymcodes.algebra.codes.views.checksum import Checksum, Checksummed, Projection
from asymcodes.algebra.codes.views.concatenation import Concatenation
from asymcodes.algebra.codes.views.count_check import CountCheck
from asymcodes.algebra.codes.views.facts import (
    DirectSum,
    GoppaSums,
    Repetition,
    RingSums,
    SidonSums,
    Whitening,
    WordList,
)
from asymcodes.algebra.codes.views.gray import GrayLabels
from asymcodes.algebra.codes.views.group_sum import GroupSum
from asymcodes.algebra.codes.views.image import Image
from asymcodes.algebra.codes.views.polar import PolarPlanes
from asymcodes.algebra.codes.views.power_sums import FoundSums, PowerSums
from asymcodes.algebra.codes.views.stages import Stages

__all__ = [
    "Checksum",
    "Checksummed",
    "Concatenation",
    "CountCheck",
    "DirectSum",
    "FoundSums",
    "GoppaSums",
    "GrayLabels",
    "GroupSum",
    "Image",
    "ParityChecks",
    "PolarPlanes",
    "PowerSums",
    "Projection",
    "Repetition",
    "RingSums",
    "SidonSums",
    "Stages",
    "Whitening",
    "WordList",
]
