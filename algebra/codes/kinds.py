"""Every kind of code. Importing one enters it among those that a code file can name."""

from asymcodes.algebra.codes import (
    concatenated,
    coset_lift,
    extended,
    group,
    linear,
    listed,
    power_sum,
    repeated,
    shortened,
    summed,
    translated,
)
from asymcodes.algebra.codes.base import KINDS

__all__ = [
    "KINDS",
    "concatenated",
    "coset_lift",
    "extended",
    "group",
    "linear",
    "listed",
    "power_sum",
    "repeated",
    "shortened",
    "summed",
    "translated",
]
