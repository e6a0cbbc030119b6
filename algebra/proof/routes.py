"""`verify`: choosing a route to a proof, and checking what it finds."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.balls import mean_ball_size
from asymcodes.algebra.codes.base import Code, check_code
from asymcodes.algebra.codes.group import GroupCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.power_sum import PowerSumCode
from asymcodes.algebra.proof.graph import graph_witness
from asymcodes.algebra.proof.listing import ball_witness
from asymcodes.algebra.proof.outer import outer_proof
from asymcodes.algebra.proof.pairs import pair_witness
from asymcodes.algebra.proof.syndromes import syndrome_witness
from asymcodes.algebra.proof.verdict import NotCorrectingError, Verdict, Witness
from asymcodes.algebra.support.errors import LimitError, UndecidedError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.validation import choice


def _power_sums(code: Code, channel: Channel) -> str:
    guarantee = code._guarantee(channel) if isinstance(code, PowerSumCode) else None
    if guarantee is None:
        raise LimitError("no argument from power sums covers this code and channel")
    if guarantee == "bch":
        return "the BCH bound on its power sums"
    return "by Newton's identities, its power sums determine the errors"


# Each route gives a witness or the reason why there is none, or raises LimitError.
_ROUTES: dict[str, Callable[[Code, Channel], Witness | str]] = {
    "graph": lambda code, channel: (
        graph_witness(code, channel)
        or f"the confusion graph of its {counted(code.size, 'word')} has no edge"
    ),
    "balls": lambda code, channel: (
        ball_witness(code, channel)
        or f"the error balls of its {counted(code.size, 'word')} are disjoint"
    ),
    "pairs": lambda code, channel: (
        pair_witness(code, channel) or f"no two of its {counted(code.size, 'word')} can meet"
    ),
    "syndromes": lambda code, channel: (
        syndrome_witness(code, channel) or "the syndrome tells every possible error apart"
    ),
    "outer": lambda code, channel: outer_proof(code, channel, verify),
    "power-sums": _power_sums,
}
METHODS = tuple(_ROUTES)


def listing_methods(code: Code, channel: Channel) -> list[str]:
    """The two routes that work on any code small enough to list, the cheaper first."""
    ball = mean_ball_size(channel, code.length)
    return ["pairs", "balls"] if code.size * code.length < 8 * ball else ["balls", "pairs"]


def _methods(code: Code, channel: Channel) -> list[str]:
    methods = ["power-sums"] * isinstance(code, PowerSumCode)
    if code._repetition is not None:
        methods.append("outer")
    else:
        methods += ["syndromes"] * isinstance(code, LinearCode | GroupCode)
        methods += ["outer"] * (code._concatenation is not None)
    return methods


def _run(method: str, code: Code, channel: Channel) -> Verdict:
    found = _ROUTES[method](code, channel)
    if isinstance(found, str):
        return Verdict(True, method, None, channel, found)
    first, second = found.codewords
    real = np.all(channel.can_produce(found.codewords, found.received))
    if not (real and first != second and first in code and second in code):
        raise AssertionError(f"the route {method!r} made a false witness: {found}")
    return Verdict(False, method, found, channel, str(found))


def _first_verdict(code: Code, channel: Channel) -> Verdict:
    obstacles = []

    def attempts(methods: list[str]) -> Verdict | None:
        for method in methods:
            try:
                return _run(method, code, channel)
            except LimitError as error:
                obstacles.append(str(error))
        return None

    # Structure first: the size alone can be costly to compute.
    verdict = attempts(_methods(code, channel))
    if verdict is None:
        tiny = code.size <= 256 and code.size * mean_ball_size(channel, code.length) <= 4096
        verdict = attempts(["graph"] * tiny + listing_methods(code, channel))
    if verdict is None:
        raise UndecidedError(f"cannot decide whether the code corrects {channel}: {obstacles[0]}")
    return verdict


def _failure_with_fewer_errors(code: Code, channel: Channel) -> Verdict | None:
    """A code that fails with fewer errors fails with more, and that may be within reach."""
    for errors in range(1, min(channel.errors, 64)):
        try:
            verdict = _first_verdict(code, channel.with_errors(errors))
        except LimitError:
            break
        if not verdict:
            return Verdict(False, verdict.method, verdict.witness, channel, verdict.reason)
    return None


def verify(code: Code, channel: Channel | None = None, *, method: str | None = None) -> Verdict:
    """Decide whether no received word can come from two codewords.

    The channel defaults to the one that the code was made for. `method` forces a route: "graph",
    "balls", "pairs", "syndromes", "outer" or "power-sums". If neither a proof nor a witness is
    within reach, `UndecidedError` is raised.

    >>> from asymcodes import ListedCode
    >>> verify(ListedCode(["000", "011", "101"], 2))
    <does not correct 1 asymmetric error: 011 and 101 can both be received as 001>
    """
    check_code("code", code)
    channel = code.channel if channel is None else channel
    code.check_channel(channel)
    if method is not None:
        try:
            return _run(choice("method", method, METHODS), code, channel)
        except LimitError as error:
            raise UndecidedError(f"the method {method!r} cannot decide this: {error}") from None
    try:
        return _first_verdict(code, channel)
    except UndecidedError:
        if (verdict := _failure_with_fewer_errors(code, channel)) is None:
            raise
        return verdict


def require_correcting(code: Code, channel: Channel, name: str = "the code") -> Verdict:
    """The proof that the code corrects the channel, or `NotCorrectingError` with the witness."""
    verdict = verify(code, channel)
    if verdict.witness is not None:
        raise NotCorrectingError(f"{name} does not correct {channel}", verdict.witness)
    return verdict
