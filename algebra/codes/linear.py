"""Linear codes over GF(q) and Z_q, held by their parity checks."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.channel import without_coordinates
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.checksum import Checksum, Projection, linear_checksum
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.information import systematic_generator
from asymcodes.algebra.rings.inputs import labels_over, matrix_over, resolve_alphabet, words_over
from asymcodes.algebra.rings.linalg import Reduction, matmul, orthogonal_rows
from asymcodes.algebra.rings.words import product, word_values, words_of
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.markdown import latex_matrix
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import (
    Array,
    Levels,
    byte_array,
    frozen,
    integer,
    level_array,
    several,
)

if TYPE_CHECKING:
    from asymcodes.algebra.kernels.sums import Systematic

COMPILED_FROM = 1 << 22


class LinearCode(Code):
    """The words x with H x = 0. Rows of H may be dependent or zero.

    `alphabet` is `GF(q)`, `Zmod(q)`, or just q where that is unambiguous; a galois array brings its
    own. A message is a row of k symbols, and its codeword is `message @ generator_matrix`.

    >>> code = LinearCode([[1, 1, 1], [0, 1, 2]], 3)
    >>> code.parameters, list(code.words())
    ('[3,1]_3', [(0, 0, 0), (1, 1, 1), (2, 2, 2)])
    """

    def __init__(
        self,
        parity_check: ArrayLike,
        alphabet: Alphabet | int | None = None,
        *,
        channel: Channel | None = None,
        construction: str = "given by a parity-check matrix",
    ) -> None:
        alphabet = resolve_alphabet(alphabet, parity_check)
        self._given = frozen(matrix_over(alphabet, "the parity-check matrix", parity_check))
        super().__init__(alphabet, self._given.shape[1], channel, construction)

    @staticmethod
    def from_generator(
        generator: ArrayLike,
        alphabet: Alphabet | int | None = None,
        *,
        channel: Channel | None = None,
        construction: str = "given by a generator matrix",
    ) -> LinearCode:
        """The code spanned by the rows. Its own `generator_matrix` is the systematic one."""
        alphabet = resolve_alphabet(alphabet, generator)
        rows = matrix_over(alphabet, "the generator matrix", generator)
        checks = orthogonal_rows(alphabet, rows)
        return LinearCode(checks, alphabet, channel=channel, construction=construction)

    @property
    def _checks(self) -> Levels:
        """The parity checks as plain levels, which needs no galois."""
        return self._given

    @cached_property
    def _reduction(self) -> Reduction:
        return Reduction(self.alphabet, self._checks)

    @property
    def _radices(self) -> Array:
        return self._reduction.radices

    def _generator_rows(self, start: int = 0, stop: int | None = None) -> Levels:
        """Some rows of the generator as plain levels, so that a large one can be streamed."""
        return self._reduction.basis(start, stop)

    def _exported(self, matrix: Levels) -> Any:
        if self.alphabet.is_field:
            return matrix.view(self.alphabet.galois_field)
        # Signed and wide, so that the user's own arithmetic does not overflow.
        return matrix.astype(np.int64)

    def _count(self) -> int:
        return product(self._radices)

    @property
    def dimension(self) -> int | None:
        """k, or None for a code over Z_q that is not free, such as {0, 2} in Z_4."""
        return len(self._radices) if (self._radices == self.q).all() else None

    @property
    def message_radices(self) -> tuple[int, ...]:
        """How many values each message symbol takes: q, unless the code is not free."""
        return tuple(self._radices.tolist())

    @property
    def information_set(self) -> tuple[int, ...] | None:
        """The coordinates, from 0, that carry the message unchanged; None if there are none."""
        return tuple(self._reduction.free.tolist()) if self._reduction.is_systematic else None

    @property
    def parity_check_matrix(self) -> Any:
        """H as it was given: a galois array over a field, a numpy array over Z_q."""
        return self._exported(self._checks.copy())

    @property
    def generator_matrix(self) -> Any:
        """G, made anew each time, with the identity on `information_set`."""
        return self._exported(self._generator_rows())

    def systematic_form(self) -> tuple[Any, tuple[int, ...]]:
        """A matrix [I | P] and the coordinate order in which it generates this code.

        The order starts with `information_set`. Over a ring such as Z6 a code can have this form
        although its encoder does not use it.
        """
        found = None
        if self.information_set is not None:
            found = self._generator_rows(), np.array(self.information_set, np.intp)
        elif self.dimension is not None:
            found = systematic_generator(self.alphabet, self._checks, self.dimension)
        if found is None:
            raise InputError(f"this code over {self.alphabet} has no systematic form")
        generator, information = found
        order = np.concatenate([information, np.setdiff1d(np.arange(self.length), information)])
        return self._exported(generator.take(order, axis=1)), tuple(order.tolist())

    def dual(self) -> LinearCode:
        """The code of all words orthogonal to this one."""
        return LinearCode.from_generator(
            self._checks, self.alphabet, construction=f"dual of a {self.parameters} code"
        )

    def shorten(self, positions: int | Iterable[int]) -> LinearCode:
        """The codewords that are 0 at these positions, counted from 0, with them removed."""
        removed = {integer("a position", i, 0, self.length - 1) for i in several(positions)}
        if len(removed) == self.length:
            raise InputError("shortening at every position leaves no code")
        return LinearCode(
            np.delete(self._checks, sorted(removed), axis=1),
            self.alphabet,
            channel=without_coordinates(self.channel, sorted(removed)),
            construction=f"shortened from a {self.parameters} code",
        )

    def syndrome(self, words: ArrayLike) -> Levels:
        """H x for each word: shape (..., n) gives (..., rows of H)."""
        array = words_over(self.alphabet, "words", words, self.length)
        sums = matmul(self.alphabet, array.reshape(-1, self.length), self._checks.T)
        return sums.reshape(*array.shape[:-1], len(self._checks))

    def encode(self, messages: ArrayLike) -> Levels:
        """The codewords of messages: shape (..., k) gives (..., n). No generator is made."""
        labels = labels_over(self.alphabet, "messages", messages)
        array = byte_array("messages", labels, self._radices, len(self._radices))
        batch = array.shape[:-1]
        rows = array.reshape(int(np.prod(batch)), len(self._radices))
        return self._encode(rows).reshape(*batch, self.length)

    def _encode(self, messages: Levels) -> Levels:
        """Encode rows of uint8 whose values are yet to be checked."""
        if self._is_worth_compiling(messages):
            return self._kernel.encode(messages)
        return self._reduction.solutions(level_array("messages", messages, self._radices))

    def _messages(self, codewords: Levels) -> Levels:
        if self._is_worth_compiling(codewords):
            return self._kernel.messages(codewords)
        return self._reduction.symbols(codewords)

    def _is_worth_compiling(self, rows: Levels) -> bool:
        """Small jobs should not wait for numba to load."""
        loaded = "asymcodes.algebra.kernels.sums" in sys.modules
        enough = rows.size >= (1 << 10 if loaded else COMPILED_FROM)
        return enough and self._reduction.is_systematic and len(self._radices) > 0

    @cached_property
    def _kernel(self) -> Systematic:
        with loading:
            from asymcodes.algebra.kernels.sums import Systematic

        return Systematic(self._reduction)

    def _contains(self, words: Levels) -> Array:
        return np.asarray(~matmul(self.alphabet, words, self._checks.T).any(axis=1))

    def _unrank(self, indices: Array) -> Levels:
        return self._encode(words_of(indices, self._radices))

    def _rank(self, codewords: Levels) -> Array:
        return word_values(self._messages(codewords), self._radices)

    @cached_property
    def _independent_checks(self) -> Levels:
        return np.concatenate([self._reduction.pivot_rows, self._reduction.rest])

    @cached_property
    def _checksum(self) -> Checksum:
        return linear_checksum(self.alphabet, self._independent_checks)

    def _projection(self, positions: Sequence[int]) -> Projection:
        return Reduction(self.alphabet, self._independent_checks, positions)

    def _markdown_detail(self) -> str:
        if self.length > 32 or not 0 < len(self._checks) <= 12:
            return ""
        rows = ([self.alphabet.show(x).replace("*", "") for x in row] for row in self._checks)
        return f"$$H = {latex_matrix(rows)}$$"
