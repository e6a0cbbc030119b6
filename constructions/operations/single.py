"""Operations on one code, which the methods of `Code` call."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels.channel import of_coordinates, without_coordinates
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.extended import extended
from asymcodes.algebra.codes.group import GroupCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.shortened import ShortenedCode
from asymcodes.algebra.codes.translated import TranslatedCode
from asymcodes.algebra.codes.views import GroupSum, ParityChecks
from asymcodes.algebra.rings.linalg import Reduction
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import integer, several
from asymcodes.constructions.operations.results import (
    code_of_batches,
    listed_batches,
    remark_on_lost_decoder,
    with_proved_channel,
)


def _positions(code: Code, positions: int | Iterable[int], job: str) -> list[int]:
    chosen = {integer("a position", i, 0, code.length - 1) for i in several(positions)}
    if len(chosen) == code.length:
        raise InputError(f"{job} at every position leaves no code")
    return sorted(chosen)


def shorten(code: Code, positions: int | Iterable[int]) -> Code:
    removed = _positions(code, positions, "shortening")
    channel = without_coordinates(code.channel, removed)
    name = f"shortened from a {code.parameters} code"
    if isinstance(code, LinearCode):
        # It corrects whatever its source does.
        is_proved_by_checks_alone = code.kind in ("linear", "coset")
        if not is_proved_by_checks_alone:
            return ShortenedCode(code, removed).relabelled(channel, name)
        checks = np.delete(code.checks.matrix, removed, axis=1)
        return LinearCode(checks, code.alphabet, channel=channel, construction=name)
    if (view := code.view(GroupSum)) is not None:
        elements = np.delete(view.elements, removed, axis=0)
        return with_proved_channel(
            GroupCode(code.q, view.group, elements, view.residue), channel, name
        )
    kept = (
        np.delete(w[~w[:, removed].any(axis=1)], removed, axis=1)
        for w in listed_batches(code, "shortening")
    )
    return with_proved_channel(
        code_of_batches(kept, code, "no codeword is 0 at these positions"), channel, name
    )


def puncture(code: Code, positions: int | Iterable[int]) -> Code:
    removed = _positions(code, positions, "puncturing")
    kept = np.delete(np.arange(code.length), removed)
    result: Code
    if (checks := code.view(ParityChecks)) is not None:
        rows = Reduction(code.alphabet, checks.matrix, kept.tolist()).fixed_checks()
        result = LinearCode(rows[rows.any(axis=1)], code.alphabet)
    else:
        result = code_of_batches(
            (words[:, kept] for words in listed_batches(code, "puncturing")), code
        )
    name = f"punctured from a {code.parameters} code"
    return with_proved_channel(result, of_coordinates(code.channel, kept), name)


def extend(code: Code) -> Code:
    remark_on_lost_decoder(code)
    channel = of_coordinates(code.channel, np.append(np.arange(code.length), code.length - 1))
    return with_proved_channel(extended(code), channel, f"extended from a {code.parameters} code")


def translate(code: Code, word: ArrayLike) -> Code:
    result = TranslatedCode(code, word)
    if isinstance(code, LinearCode) and code.contains(word):
        return code
    remark_on_lost_decoder(code)
    return with_proved_channel(result, code.channel, f"translate of a {code.parameters} code")


def cosets(code: Code) -> Iterator[Code]:
    if (checks := code.view(ParityChecks)) is not None:
        digits = itertools.product(*map(range, checks.reduction.coset_radices))
        rows = (np.array([each], np.uint8) for each in digits)
        return (translate(code, checks.reduction.coset_words(row)[0]) for row in rows)
    if (view := code.view(GroupSum)) is None:
        raise InputError("only linear and group codes have cosets; any code has a `translate`")
    return _other_residues(code, view)


def _other_residues(code: Code, view: GroupSum) -> Iterator[Code]:
    for shift in itertools.product(*map(range, view.group)):
        other = GroupCode(code.q, view.group, view.elements, np.add(view.residue, shift).tolist())
        yield with_proved_channel(other, code.channel, f"coset of a {code.parameters} code")
