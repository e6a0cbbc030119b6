"""Operations on two codes: sums and the intersection."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Channel, of_any_length, product_channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.group import GroupCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.summed import summed
from asymcodes.algebra.codes.views import GroupSum
from asymcodes.algebra.rings.alphabet import full_name, tables
from asymcodes.algebra.rings.linalg import add
from asymcodes.algebra.support.errors import InputError, MixedFieldsError
from asymcodes.constructions.operations.results import (
    code_of_batches,
    listed_batches,
    remark_on_lost_decoder,
    with_proved_channel,
)


def _pair(code: Code, other: Code, same_length: bool) -> tuple[Code, Code]:
    code, other = as_code("code", code), as_code("other", other)
    if code.q != other.q:
        raise InputError(f"the codes have {code.q} and {other.q} levels")
    if same_length and code.length != other.length:
        raise InputError(f"the codes have the lengths {code.length} and {other.length}")
    # A nonlinear code over Z_q has plain levels, which suit any alphabet.
    are_extensions = code.alphabet.degree > 1 and other.alphabet.degree > 1
    if are_extensions or (isinstance(code, LinearCode) and isinstance(other, LinearCode)):
        _check_alphabets(code, other)
    return code, other


def _check_alphabets(code: Code, other: Code) -> None:
    if code.alphabet != other.alphabet:
        names = full_name(code.alphabet), full_name(other.alphabet)
        raise MixedFieldsError("the codes are over {} and {}".format(*names))


def _side_by_side(code: Code, other: Code) -> Channel:
    """The channel of both codes' cells; where each has one for any length, the first's."""
    errors = max(code.channel.errors, other.channel.errors)
    if code.channel.length is None and other.channel.length is None:
        return code.channel.with_errors(errors)
    factors = [
        (c.channel.with_errors(errors), 1 if c.channel.length else c.length) for c in (code, other)
    ]
    joined = product_channel(factors, errors)
    return of_any_length(joined) or joined


def direct_sum(code: Code, other: Code) -> Code:
    """All words (u | v), with u from the one code and v from the other.

    >>> from asymcodes import hamming_code
    >>> direct_sum(hamming_code(2, 3), hamming_code(2, 2)).parameters
    '[10,5]_2'
    """
    code, other = _pair(code, other, same_length=False)
    remark_on_lost_decoder(code, other)
    name = f"direct sum of a {code.parameters} and a {other.parameters} code"
    return with_proved_channel(summed(code, other), _side_by_side(code, other), name)


def plotkin_sum(code: Code, other: Code) -> Code:
    """All words (u | u + v), with u from the one code and v from the other.

    >>> reed_muller = plotkin_sum(LinearCode([1, 1, 1, 1], 2), LinearCode([1, 1, 1, 1], 2).dual())
    >>> reed_muller.parameters, reed_muller.minimum_distance()
    ('[8,4]_2', 4)
    """
    code, other = _pair(code, other, same_length=True)
    _check_alphabets(code, other)
    result: Code
    if isinstance(code, LinearCode) and isinstance(other, LinearCode):
        first, second = code.checks.matrix, other.checks.matrix
        checks = np.block([[first, 0 * first], [tables(code.alphabet).negative[second], second]])
        result = LinearCode(checks, code.alphabet)
    else:
        halves = (np.hsplit(words, 2) for words in listed_batches(summed(code, other), "adding to"))
        result = code_of_batches(
            (np.hstack([u, add(code.alphabet, u, v)]) for u, v in halves), code
        )
    name = f"(u | u + v) sum of a {code.parameters} and a {other.parameters} code"
    return with_proved_channel(result, _side_by_side(code, other), name)


def intersection(code: Code, other: Code) -> Code:
    """The words that are in both codes. It is linear, or a group code, if both are.

    >>> from asymcodes import hamming_code
    >>> intersection(hamming_code(2, 3), LinearCode([1] * 7, 2)).parameters
    '[7,3]_2'
    """
    code, other = _pair(code, other, same_length=True)
    mine, theirs = code.view(GroupSum), other.view(GroupSum)
    result: Code
    if isinstance(code, LinearCode) and isinstance(other, LinearCode):
        result = LinearCode(np.vstack([code.checks.matrix, other.checks.matrix]), code.alphabet)
    elif mine is not None and theirs is not None:
        elements = np.hstack([mine.elements, theirs.elements])
        result = GroupCode(
            code.q, [*mine.group, *theirs.group], elements, [*mine.residue, *theirs.residue]
        )
    else:
        smaller, larger = sorted([code, other], key=lambda each: each.rough_bits)
        shared = (
            words[larger.contains(words)] for words in listed_batches(smaller, "intersecting")
        )
        result = code_of_batches(shared, code, "the codes have no word in common")
    wanted = max(code.channel, other.channel, key=lambda channel: channel.errors)
    name = f"intersection of a {code.parameters} and a {other.parameters} code"
    return with_proved_channel(result, wanted, name)
