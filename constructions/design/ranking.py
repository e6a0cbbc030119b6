"""Choosing a code for given cells, by comparing every construction that applies."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from asymcodes.algebra.analysis.bounds.upper import Bound, upper_bounds
from asymcodes.algebra.channels import Channel, asymmetric_channel
from asymcodes.algebra.channels.families import standard_form
from asymcodes.algebra.codes.base import Code, for_sector
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, integer
from asymcodes.constructions.catalogue import families
from asymcodes.constructions.design.neighbours import best_neighbour
from asymcodes.constructions.design.offers import (
    Offer,
    Offers,
    Proved,
    Request,
    best_code,
    best_of,
    proved,
    proved_offers,
)
from asymcodes.constructions.design.sectors import fitted


@dataclass(frozen=True)
class Candidate:
    """A proved `code` of the family `name`. `gap_bits` is log2(upper bound / size)."""

    name: str
    code: Code
    gap_bits: float

    @property
    def linear(self) -> bool:
        """Whether it is an [n, k] code; over Z_q, a free one."""
        return self.code.dimension is not None

    @property
    def systematic(self) -> bool:
        """Whether it has a systematic encoder, which runs in linear time."""
        return self.code.encoder.is_systematic

    @property
    def redundant_bits(self) -> float:
        return self.code.redundant_bits


@dataclass(frozen=True, repr=False)
class Design:
    """The result of `design`: the `candidates`, largest first, and the least upper `bound`.

    `code` is the recommended one. It is None if no construction gives two or more words; `nearest`
    is then the best code for fewer errors, if there is one.
    """

    channel: Channel
    candidates: tuple[Candidate, ...]
    bound: Bound
    code: Code | None
    nearest: Code | None

    def __repr__(self) -> str:
        best = "no code" if self.code is None else f"a {self.code.parameters} code"
        return f"<design for {self.channel}: {best}, of {len(self.candidates)} candidates>"

    def _repr_markdown_(self) -> str:
        rows = [
            f"| {c.name} | `{c.code.parameters}` | {c.code.rate:.4f} | {c.redundant_bits:.2f} "
            f"| {'yes' if isinstance(c.code, LinearCode) else 'no'} | {c.gap_bits:.2f} |"
            for c in self.candidates
        ]
        head = "| Construction | Code | Rate | Redundant bits | Linear | Bits below bound |"
        return "\n".join([head, "|---|---|--:|--:|---|--:|", *rows])


def design(
    q: int,
    length: int | None = None,
    channel: Channel | None = None,
    *,
    linear: bool = False,
    systematic: bool = False,
    largest: bool = False,
    data_bits: int | None = None,
) -> Design:
    """Compare every construction and record, and recommend the largest code that can be encoded.

    The result is a `Design`. Every candidate has been proved to correct the channel.

    Args:
        channel: By default, one asymmetric error.
        linear: Recommend the largest [n, k] code.
        systematic: Consider only codes with a systematic encoder.
        largest: Recommend the very largest code, even if enumerative encoding would be too costly
            for it.
        data_bits: The size of a sector, for the code with the fewest cells that holds it. With
            `length` as well, it is the one for the most errors, and at least the channel's.
            Unless `largest` is set, it is a code that `export` can write as C.

    >>> design(8, 15).code.size == 8**15 // 16, design(8, 15, linear=True).code.parameters
    (True, '[15,13]_8')
    """
    q = integer("q", q, 2, MAX_Q)
    channel = asymmetric_channel(q) if channel is None else channel
    if not isinstance(channel, Channel):
        raise InputError(f"channel must be a Channel, not {quoted(channel, 60)}")
    if channel.q != q:
        raise InputError(f"q is {q}, but the channel has {channel.q} levels")
    if length is None and data_bits is None:
        ways = option("length", "N"), option("data_bits", "K")
        raise InputError("give the size of a block, as {} or {}".format(*ways))
    n = 0 if length is None else integer("length", length, 1, MAX_LENGTH)
    request = Request(q, n, standard_form(channel), linear, _all_offers(), systematic)
    if data_bits is None:
        return _ranked(request, channel, largest)
    request = replace(request, encodable=True, for_firmware=not largest)
    return _for_sector(request, channel, integer("data_bits", data_bits, 1, 8 * MAX_LENGTH))


def _for_sector(request: Request, channel: Channel, data_bits: int) -> Design:
    request, found = fitted(request, data_bits)
    channel = channel.with_errors(request.channel.errors)
    bound = upper_bounds(request.length, channel)[0]
    candidates = []
    for each in found:
        code = for_sector(each.code.relabelled(channel), data_bits)
        candidates.append(Candidate(each.name, code, math.log2(bound.size) - math.log2(code.size)))
    return Design(channel, tuple(candidates), bound, candidates[0].code if found else None, None)


def _ranked(request: Request, channel: Channel, largest: bool) -> Design:
    bound, linear = upper_bounds(request.length, channel)[0], request.linear
    found = proved_offers(replace(request, linear=False))
    if linear:
        found += _other_linear_codes(request, found)
    found += _neighbour_beating(found, request)
    best = _best_accepted(found, request)
    if best is not None and not (largest or best.code.encoder.is_within_reach):
        with_encoder = replace(request, encodable=True)
        found += _hidden_with_encoder(found, with_encoder)
        best = _best_accepted(found, with_encoder) or best
    found.sort(key=lambda each: each.merit, reverse=True)
    candidates, code, bits = [], None, math.log2(bound.size)
    for each in found:
        own = each.code.relabelled(channel)
        candidates.append(Candidate(each.name, own, bits - math.log2(own.size)))
        code = own if each is best else code
    nearest = None if best else _nearest(replace(request, encodable=not largest), channel)
    return Design(channel, tuple(candidates), bound, code, nearest)


def _best_accepted(found: list[Proved], request: Request) -> Proved | None:
    return best_of(each for each in found if request.accepts(each.code))


def _neighbour_beating(found: list[Proved], request: Request) -> list[Proved]:
    derived = best_neighbour(request, _best_accepted(found, request))
    return [] if derived is None else [derived]


def _hidden_with_encoder(found: list[Proved], request: Request) -> list[Proved]:
    """The best code that encodes, if a larger one of its family has kept it from the list."""
    rival = _best_accepted(found, request)
    others = [*filter(None, [rival]), *proved_offers(request, only_best=True)]
    best = best_of([*others, *_neighbour_beating(others, request)])
    if best is None or best is rival:
        return []
    is_taken = any(each.name == best.name for each in found)
    return [best._replace(name=f"{best.name}, with an encoder") if is_taken else best]


def largest_code(length: int, channel: Channel, linear: bool = False) -> Proved | None:
    """The first candidate of `design`, without the proofs of those that lose."""
    request = Request(channel.q, length, channel, linear, _all_offers())
    best = best_of(proved_offers(request, only_best=True))
    return best_neighbour(request, best) or best


def largest_code_beside(known: Proved) -> Proved:
    """For a linear code that needs no proof: itself, or a family's linear code that is larger."""
    code = known.code
    request = Request(code.q, code.length, code.channel, True, _all_offers())
    return proved_offers(request, only_best=True, known=known)[0]


def _all_offers() -> list[Offers]:
    return [family.offers for family in families() if family.offers is not None]


def _other_linear_codes(request: Request, found: list[Proved]) -> list[Proved]:
    """A family's largest code may hide a linear one, or hold one without being free itself."""
    linear = []
    if any(f.name == "repetition" and f.code.dimension is None for f in found):
        linear = [
            f._replace(name="linear repetition")
            for f in proved_offers(request)
            if f.name == "repetition"
        ]
    offers = [
        Offer(f"{name}, free subcode", code.relabelled, is_second_choice=True)
        for name, code, _ in found
        if isinstance(code, LinearCode) and code.dimension is None
    ]
    # These were left out if any code beat them, linear or not.
    offers += [each for family in request.families for each in family(request) if each.is_long_shot]
    for offer in offers:
        if better := proved(offer, request, _best_accepted(found + linear, request)):
            linear.append(better)
    return linear


def _nearest(request: Request, asked: Channel) -> Code | None:
    """The best code for the most errors that some family does correct, by bisection."""
    channel = request.channel
    best = None
    low = 0
    high = min(channel.errors, request.length * (request.q - 1) + 1)
    while high - low > 1:
        middle = (low + high) // 2
        try:
            best = best_code(replace(request, channel=channel.with_errors(middle)))
            best, low = best.relabelled(asked.with_errors(middle)), middle
        except InputError:
            high = middle
    return best
