"""Gray labels with one binary BCH code: the baseline that every comparison on 2^k levels uses."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.families import gray_channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.gray import most_flips, planes_of
from asymcodes.algebra.codes.views.power_sums import bch_checks, power_sum_checks, useful_lengths
from asymcodes.algebra.support.threads import loading

GRAY_BCH = "Gray + BCH"


class GrayBch(NamedTuple):
    """The first `used` bits of the labels are a BCH code for `flips` errors. The others are 0."""

    q: int
    length: int
    used: int
    flips: int

    @property
    def message_bits(self) -> int:
        return self.used - power_sum_checks(2, self.used, min(2 * self.flips, self.used))

    @property
    def unused(self) -> int:
        return planes_of(self.q) * self.length - self.used

    @property
    def redundant_bits(self) -> int:
        return self.used + self.unused - self.message_bits

    def code(self, is_whitened: bool = False) -> Code:
        # Every summary wants the figures above, and few want the code.
        with loading:
            from asymcodes.algebra.codes.gray import GrayCode
            from asymcodes.algebra.codes.whitened import WhitenedCode
            from asymcodes.constructions.families.symmetric import bch_code, whole_space

        outer = bch_code(2, self.used, self.flips) if self.flips else whole_space(2, self.used)
        code = GrayCode(self.q, self.length, outer)
        return WhitenedCode(code, "xor") if is_whitened else code

    def for_noise(self, is_whitened: bool) -> Code:
        """On the channel of all that it corrects."""
        return self.code(is_whitened).relabelled(gray_channel(self.q, self.flips))


def for_channel(channel: Channel, length: int) -> list[GrayBch]:
    """The code on all bits, and then the one that leaves some unused for a smaller field."""
    bits, flips = planes_of(channel.q) * length, most_flips(channel, length)
    return [GrayBch(channel.q, length, used, flips) for used in useful_lengths(2, bits)]


def for_flips(q: int, length: int, flips: int) -> GrayBch | None:
    """The largest, for as many more flips as cost nothing; None if no message is left."""
    choices = []
    for used in useful_lengths(2, planes_of(q) * length):
        checks = bch_checks(2, used)
        if flips < len(checks):
            strongest = int(np.flatnonzero(checks == checks[flips])[-1])
            choices.append(GrayBch(q, length, used, strongest))
    return max(choices, key=lambda each: (each.message_bits, each.flips, each.used), default=None)


def whitened_of_size(code: Code) -> Code | None:
    """The strongest with no more redundancy than the code."""
    bits, flips = planes_of(code.q) * code.length, 0
    for used in useful_lengths(2, bits):
        fits = bch_checks(2, used) + bits - used <= code.redundant_bits + 1e-6
        flips = max(flips, int(fits.sum()) - 1)
    found = for_flips(code.q, code.length, flips)
    return None if found is None else found.for_noise(is_whitened=True)
