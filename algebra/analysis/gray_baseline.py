"""The check bits that Gray labels with one binary BCH code take, without building them."""

from __future__ import annotations

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.views.gray import most_flips, planes_of
from asymcodes.algebra.codes.views.power_sums import power_sum_checks


def bch_check_bits(bits: int, flips: int) -> int:
    return power_sum_checks(2, bits, min(2 * flips, bits))


def padded_length(bits: int) -> int:
    """The longest length 2^m - 1 whose field is smaller than that of all the bits."""
    return max(1, (1 << (bits.bit_length() - 1)) - 1)


def gray_check_bits(channel: Channel, length: int) -> int:
    """With one code on all the bits of the labels."""
    return bch_check_bits(planes_of(channel.q) * length, most_flips(channel, length))


def padded_gray_check_bits(channel: Channel, length: int) -> int:
    """With a code of `padded_length`, and the other bits lost."""
    bits = planes_of(channel.q) * length
    shorter = padded_length(bits)
    return bits - shorter + bch_check_bits(shorter, most_flips(channel, length))
