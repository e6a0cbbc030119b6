"""The kinds of code. Importing them enters each among those that a code file can name."""

from asymcodes.algebra.codes import (
    concatenated,
    coset_lift,
    group,
    linear,
    listed,
    power_sum,
    repeated,
)

__all__ = ["concatenated", "coset_lift", "group", "linear", "listed", "power_sum", "repeated"]
