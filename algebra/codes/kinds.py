"""Every kind of code. Importing one enters it among those that a code file can name."""

from asymcodes.algebra.codes import (
    check_digits,
    concatenated,
    coset_lift,
    extended,
    goppa,
    gray,
    group,
    linear,
    listed,
    power_sum,
    repeated,
    ring_sum,
    shortened,
    sidon,
    summed,
    translated,
)
from asymcodes.algebra.codes.base import KINDS

__all__ = [
    "KINDS",
    "check_digits",
    "concatenated",
    "coset_lift",
    "extended",
    "goppa",
    "gray",
    "group",
    "linear",
    "listed",
    "power_sum",
    "repeated",
    "ring_sum",
    "shortened",
    "sidon",
    "summed",
    "translated",
]
