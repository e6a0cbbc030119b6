"""Fitting a sector of data to a channel: in the fewest cells, or against the most errors."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from asymcodes.algebra.channels.channel import MAX_ERRORS
from asymcodes.algebra.codes.payload import payload_bits
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.validation import MAX_LENGTH
from asymcodes.constructions.design.lengths import fewest_cells
from asymcodes.constructions.design.offers import Proved, Request, proved_offers
from asymcodes.constructions.families import repeat
from asymcodes.constructions.families.multilevel import digit_offers

_FEW_BITS = 16


def fitted(request: Request, data_bits: int) -> tuple[Request, list[Proved]]:
    """The request with its length found, if that is 0, or else with as many errors as fit.

    With it come the codes that hold the data, the best first.
    """

    # Repetition is costly to try, and beats the others only for a few bits.
    skipped = repeat.FAMILY.offers if data_bits > _FEW_BITS else None
    families = [*(each for each in request.families if each is not skipped), digit_offers]

    def asked(length: int, errors: int) -> Request:
        channel = request.channel.with_errors(errors)
        return replace(request, length=length, channel=channel, families=families)

    @cache
    def bits_at(length: int, errors: int) -> int:
        found = proved_offers(asked(length, errors), only_best=True)
        return max((payload_bits(each.code) for each in found), default=0)

    length, errors = request.length, request.channel.errors
    if not length:
        length = _shortest(request, data_bits, bits_at)
    elif bits_at(length, errors) >= data_bits:
        step, too_many = 1, min(length * (request.q - 1), MAX_ERRORS) + 1
        while errors + 1 < too_many:
            more = min(errors + step, (errors + too_many) // 2)
            if bits_at(length, more) >= data_bits:
                errors, step = more, 2 * step
            else:
                too_many = more
    request = asked(length, errors)
    return request, [
        each for each in proved_offers(request) if payload_bits(each.code) >= data_bits
    ]


def _shortest(request: Request, data_bits: int, bits_at: Callable[[int, int], int]) -> int:
    channel = request.channel
    if channel.length is not None:
        raise InputError("a product channel has a length of its own; give that as the length")
    length = fewest_cells(lambda n: bits_at(n, channel.errors), data_bits, request.q, MAX_LENGTH)
    if length is None:
        raise LimitError(
            f"no code of up to {MAX_LENGTH} cells holds {counted(data_bits, 'data bit')} "
            f"against {channel}"
        )
    return length
