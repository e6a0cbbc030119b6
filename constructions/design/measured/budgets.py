"""Codes with one budget of errors, each just strong enough for measured cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from asymcodes.algebra.channels import (
    IMPOSSIBLE,
    Channel,
    asymmetric_channel,
    lee_channel,
    limited_magnitude_channel,
    symmetric_channel,
)
from asymcodes.algebra.channels.families import gray_channel
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.codes.payload import payload_bits
from asymcodes.algebra.codes.views.gray import planes_of
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.constructions.catalogue import families
from asymcodes.constructions.design.measured.demands import Demands
from asymcodes.constructions.design.measured.drafts import Draft
from asymcodes.constructions.design.offers import Request, proved_offers
from asymcodes.constructions.families import repeat
from asymcodes.constructions.families.multilevel import MAX_ERRORS
from asymcodes.constructions.gray_bch import GRAY_BCH, for_flips


def least_budget(
    demands: Demands, length: int, channel: Channel, target: float, whitened: bool, erased: int
) -> Channel | None:
    """The channel with the fewest errors that a block exceeds no more often than the target."""
    cell = demands.cells(channel.cells[0].cost, np.arange(demands.q) if whitened else None, erased)
    # An error that no budget covers may be too likely by itself.
    for each in cell.each:
        uncovered = each.at_least[each.costs >= IMPOSSIBLE].max(initial=0)
        if min(uncovered * length, 1) / 2 > target:
            return None
    # Most answers are small, and the work grows with the square of the largest budget tried.
    ample = cell.ample_budget(length, target)
    for most in sorted({min(most, ample) for most in (64, 512, MAX_ERRORS)}):
        enough = np.flatnonzero(cell.tails(length, most) <= target)
        if enough.size:
            return channel.with_errors(int(enough[0]))
    return None


def gray_drafts(demands: Demands, length: int, target: float) -> Iterator[Draft]:
    """Gray labels with one BCH code, for q = 2^k."""
    q = demands.q
    channel = least_budget(demands, length, gray_channel(q, 0), target, True, planes_of(q))
    if channel is not None and (found := for_flips(q, length, channel.errors)):
        yield Draft(GRAY_BCH, found.message_bits, partial(found.for_noise, demands.is_whitened))


def family_drafts(
    demands: Demands, for_firmware: bool, length: int, target: float
) -> Iterator[Draft]:
    """The systematic codes that the families offer for each channel that can meet the target."""
    # Against random errors, repetition is no match for a multilevel code.
    offers = [f.offers for f in families() if f.offers is not None and f is not repeat.FAMILY]
    # Only codes for symmetric errors are sure to take erasures as well.
    for kind, may_whiten in islice(_channels(demands.noise), 1 if demands.first.stuck else None):
        is_whitened = may_whiten and demands.is_whitened
        # Its lowest word would give soft readings that pass for levels.
        if demands.reads is not None and not is_whitened:
            continue
        channel = least_budget(demands, length, kind, target, is_whitened, 1)
        if channel is not None:
            request = Request(demands.q, length, channel, False, offers, systematic=True)
            for name, code, _ in proved_offers(replace(request, for_firmware=for_firmware)):
                own = WhitenedCode(code, "modular") if is_whitened else code
                yield Draft(name, payload_bits(own), partial(own.relabelled, channel))


def _channels(noise: Noise) -> Iterator[tuple[Channel, bool]]:
    """Each with whether it looks the same from every level, so that whitening keeps the proof."""
    q = noise.q
    direction = "up" if noise.rise_share > noise.drop_share else "down"
    largest = max(map(abs, noise.steps), default=1)
    yield symmetric_channel(q), True
    if q > 3:
        yield lee_channel(q), True
    for wrap in (True, False) if q > 2 else (False,):
        yield asymmetric_channel(q, wrap=wrap, direction=direction), wrap
        if largest < q - 1:
            yield limited_magnitude_channel(q, 1, largest, wrap=wrap, direction=direction), wrap
