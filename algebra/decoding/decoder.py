"""The decoder that users hold."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, shaped
from asymcodes.algebra.codes.encoder import LinearEncoder, rank_fast
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.decoding.choice import erasure_guess, set_up
from asymcodes.algebra.decoding.method import Corrector, ErasureGuess
from asymcodes.algebra.decoding.strength import remark_on_other_channel, remark_on_stronger_channel
from asymcodes.algebra.proof import require_correcting
from asymcodes.algebra.rings.inputs import labels_over
from asymcodes.algebra.rings.words import index_array
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import (
    Array,
    Levels,
    byte_array,
    frozen,
    integer_array,
    level_array,
)


@runtime_checkable
class MessageCorrector(Protocol):
    """A corrector that may be able to give messages at once, which saves a pass over memory."""

    def to_messages(self, encoder: LinearEncoder) -> Corrector | None: ...


class DecodeResult:
    """The decoder's output for received words of shape (..., n).

    `codewords` has that shape. `messages` has shape (..., k) for a linear code, and (...) for any
    other. `errors`, int64 of shape (...), is the cost of the errors corrected, or -1 for a decoding
    failure. After a failure `codewords` holds the word as it was received, with 0 in erased cells,
    and `messages` holds -1 for a nonlinear code and the uncorrected symbols for a linear one. The
    arrays are read-only, as one of `codewords` and `messages` is computed from the other on first
    use.
    """

    def __init__(
        self,
        words: Callable[[], Levels],
        messages: Callable[[], Array],
        errors: Array,
        batch: tuple[int, ...],
    ) -> None:
        errors = errors.astype(np.int64, copy=False)
        self._words, self._messages, self._errors, self._batch = words, messages, errors, batch
        self.errors: Any = shaped(frozen(errors), batch)

    @cached_property
    def codewords(self) -> Any:
        return shaped(frozen(self._words()), self._batch)

    @cached_property
    def messages(self) -> Any:
        return shaped(frozen(self._messages()), self._batch)

    def __getstate__(self) -> dict[str, Any]:
        names = "codewords", "messages", "errors", "_errors"
        return {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        corrected = int((self._errors > 0).sum())
        failed = int((self._errors < 0).sum())
        return f"<decoded {len(self._errors)}: {corrected} corrected, {failed} failed>"


class Decoder:
    """A bounded-distance decoder for `channel`, by default the one that the code was designed for.

    A success is always a codeword from which the channel can produce the received word. If the code
    does not correct the channel, `NotCorrectingError` gives the witness. A multilevel code on its
    own channel goes further: multistage decoding succeeds whenever the code of each bit plane does.
    A polar code goes further too, by successive cancellation.

    >>> from asymcodes import coset_code
    >>> result = Decoder(coset_code(3, 5)).decode([[0, 0, 0, 2, 1], [2, 2, 2, 2, 2]])
    >>> result.codewords[0].tolist(), result.errors.tolist()
    ([0, 0, 0, 2, 2], [1, -1])
    """

    def __init__(self, code: Code, channel: Channel | None = None) -> None:
        code = as_code("code", code)
        self.code = code
        self.channel = code.channel if channel is None else channel
        require_correcting(code, self.channel)
        self._method, self._correct = set_up(code, self.channel, may_go_beyond=True)
        remark_on_stronger_channel(code, self.channel)
        remark_on_other_channel(code, self.channel)
        self._to_messages: Corrector | None = None
        if isinstance(self._correct, MessageCorrector) and isinstance(code, LinearCode):
            self._to_messages = self._correct.to_messages(code.encoder)

    def decode(self, received: ArrayLike, erasures: ArrayLike | None = None) -> DecodeResult:
        """Decode the `received` words, of shape (..., n), to a `DecodeResult`. uint8 is fastest.

        `erasures` is a boolean array of the same shape, true where a cell could not be read. The
        number that `received` holds there is ignored, and costs nothing in `errors`.
        docs/encoding.md says how many erasures each code can take.

        A code that has `reads` also takes its soft readings, in each word that has an entry above
        q - 1; and an array of floats as analog values. `errors` counts from their hard decisions.
        """
        code, erased = self.code, None
        if erasures is not None:
            received, erased = _without_erased(code, received, erasures)
        if code.reads is not None or (erased is not None and erased.any()):
            return self._in_parts(_readings(code, received, erased), erased)
        labels = labels_over(code.alphabet, "received", received)
        array = byte_array("received", labels, code.q, code.length)
        rows, batch = array.reshape(-1, code.length), array.shape[:-1]
        if self._to_messages is None:
            words, errors = self._correct(rows)
            return DecodeResult(
                lambda: words, lambda: _messages(code, words, errors), errors, batch
            )
        messages, errors = self._to_messages(rows)
        (failed,) = (errors < 0).nonzero()
        unchanged = rows.take(failed, axis=0)

        def codewords() -> Levels:
            assert isinstance(code, LinearCode)
            words = code.encoder.encode(messages)
            words[failed] = unchanged
            return words

        def remarked() -> Levels:
            code.encoder.remark()
            return messages

        return DecodeResult(codewords, remarked, errors, batch)

    @cached_property
    def _erasure_guess(self) -> ErasureGuess:
        try:
            return erasure_guess(self.code, self.channel)
        except LimitError as error:
            raise InputError(str(error)) from None

    def _in_parts(self, array: Levels, erased: Array | None) -> DecodeResult:
        """Rows with erasures, and those of soft readings, each go their own way."""
        code, rows = self.code, array.reshape(-1, self.code.length)
        masks = None if erased is None else erased.reshape(rows.shape)
        if code.reads is None:
            words, is_soft = rows.copy(), np.zeros(len(rows), bool)
        else:
            words, is_soft = code.reads.levels_of(rows, code.q)
        is_partial = np.zeros(len(rows), bool) if masks is None else masks.any(axis=1)
        errors, kinds = np.empty(len(rows), np.int64), 2 * is_soft + is_partial
        for kind in np.unique(kinds).tolist():
            own = slice(None) if (kinds == kind).all() else kinds == kind
            mask = masks[own] if masks is not None and kind % 2 else None
            words[own], errors[own] = self._part(words[own], rows[own] if kind > 1 else None, mask)
        return DecodeResult(
            lambda: words, lambda: _messages(code, words, errors), errors, array.shape[:-1]
        )

    def _part(
        self, levels: Levels, soft: Levels | None, erased: Array | None
    ) -> tuple[Levels, Array]:
        guess = None if soft is None else self._method.soft_guess(soft, erased)
        if erased is not None:
            levels = levels * ~erased
            guesses, found = guess or self._erasure_guess(levels, erased)
            guess = guesses, found & self.code.contains(guesses)
        if guess is None:
            return self._correct(levels)
        guesses, found = guess
        seen = levels if erased is None else np.where(erased, guesses, levels)
        costs = self._method.prices.of(guesses, seen, found)
        guesses[costs < 0] = levels[costs < 0]
        return guesses, costs

    def __reduce__(self) -> tuple[object, ...]:
        return Decoder, (self.code, self.channel)

    def __repr__(self) -> str:
        return f"<decoder of the {self.code.parameters} code for {self.channel}>"


def as_decoder(code: Code | Decoder, channel: Channel | None) -> Decoder:
    """For a function that takes a decoder, or else a code and perhaps a channel."""
    if not isinstance(code, Decoder):
        return Decoder(code, channel)
    if channel is None:
        return code
    code.code.check_channel(channel)
    if channel != code.channel:
        raise InputError(f"the decoder is for {code.channel}, so channel cannot be {channel}")
    return code


def _without_erased(code: Code, received: Any, erasures: ArrayLike) -> tuple[Array, Array]:
    """The received words with 0 in their erased cells, and the mask."""
    array = received if code.reads is None else _array(received)
    # An array of floats may hold nan in its erased cells.
    if type(array) is not np.ndarray or array.dtype.kind != "f":
        array = integer_array("received", labels_over(code.alphabet, "received", received))
    try:
        erased = np.asarray(erasures)
    except ValueError:
        raise InputError("erasures has rows of unequal length") from None
    if erased.dtype != bool or erased.shape != array.shape:
        raise InputError(
            f"erasures must be booleans of received's shape, {array.shape}, "
            f"not {erased.dtype} of shape {erased.shape}"
        )
    return np.where(erased, 0, array), erased


def _array(received: ArrayLike) -> Array:
    try:
        return np.asanyarray(received)
    except ValueError:
        raise InputError("the rows of received have unequal lengths") from None


def _readings(code: Code, received: ArrayLike, erased: Array | None) -> Levels:
    """Levels or soft readings, checked."""
    if (reads := code.reads) is None:
        return level_array("received", received, code.q, code.length)
    array = _array(received)
    if (readings := reads.readings_of(array)) is not array:
        # The value 0 may be a high reading.
        received = readings if erased is None else readings * ~erased
    name = "received" if reads.thresholds is None else "received, unless it is analog floats,"
    return level_array(name, received, len(reads.decisions), code.length)


def _messages(code: Code, words: Levels, errors: Array) -> Array:
    code.encoder.remark()
    if isinstance(code, LinearCode):
        return code.encoder.messages(words)
    if errors.min(initial=0) >= 0:
        return index_array(rank_fast(code.encoder, words), code.size)
    messages = index_array(np.full(len(words), -1), code.size)
    good = errors >= 0
    messages[good] = index_array(rank_fast(code.encoder, words[good]), code.size)
    return messages
