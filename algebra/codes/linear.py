"""Linear codes over GF(q) and Z_q, held by their parity checks."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, Encoders, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder, LinearEncoder
from asymcodes.algebra.codes.encoders.linear import GivenGenerator, RowReduction
from asymcodes.algebra.codes.views import Checksummed, FoundSums, ParityChecks
from asymcodes.algebra.codes.views.sparse_checks import SparseChecks, checks_of
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.bch_bound import generator_of
from asymcodes.algebra.rings.foreign import is_from
from asymcodes.algebra.rings.information import systematic_generator
from asymcodes.algebra.rings.inputs import labels_over, matrix_over, resolve_alphabet, words_over
from asymcodes.algebra.rings.linalg import orthogonal_rows
from asymcodes.algebra.rings.sparse import from_slices, slices_of
from asymcodes.algebra.rings.words import product
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.markdown import latex_matrix
from asymcodes.algebra.support.record import JsonObject
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, Levels, byte_array, integer

if TYPE_CHECKING:
    from asymcodes.algebra.rings.polynomial_rings import Polynomial


class LinearCode(Code, kind="linear"):
    """The words x with H x = 0, for the `parity_check` matrix H of shape (checks, n).

    Rows of H may be dependent or zero, and H may be one of scipy's sparse matrices.
    `alphabet` is `GF(q)`, `Zmod(q)`, or just q where that is
    unambiguous; elements, and arrays of galois or Sage, bring their own. A message is a row of k
    symbols, and its codeword is `message @ generator_matrix`.

    >>> code = LinearCode([[1, 1, 1], [0, 1, 2]], 3)
    >>> code.parameters, list(code.words())
    ('[3,1]_3', [(0, 0, 0), (1, 1, 1), (2, 2, 2)])
    """

    encoder: LinearEncoder
    _least_remarked = 2
    """The fewest symmetric errors that are worth the remark of `take_remark`."""

    def __init__(
        self,
        parity_check: ArrayLike,
        alphabet: Alphabet | int | None = None,
        *,
        channel: Channel | None = None,
        construction: str = "given by a parity-check matrix",
    ) -> None:
        if is_from("sage", parity_check) and hasattr(parity_check, "parity_check_matrix"):
            parity_check = parity_check.parity_check_matrix()
        alphabet = resolve_alphabet(alphabet, parity_check)
        self.checks = checks_of(alphabet, parity_check)
        super().__init__(alphabet, self.checks.length, channel, construction)

    @staticmethod
    def from_generator(
        generator: ArrayLike,
        alphabet: Alphabet | int | None = None,
        *,
        channel: Channel | None = None,
        construction: str = "given by a generator matrix",
        keep: bool = False,
    ) -> LinearCode:
        """The code spanned by the rows of the `generator` matrix G, of shape (k, n).

        With `keep`, the codeword of m is m·G for this G. Without it `generator_matrix` is the
        systematic one, and if that differs from a G of independent rows, the first use of a message
        gives a warning.

        >>> LinearCode.from_generator([[1, 1, 0], [0, 1, 1]], 2, keep=True).encode([1, 1]).tolist()
        [1, 0, 1]
        """
        if is_from("sage", generator) and hasattr(generator, "generator_matrix"):
            generator = generator.generator_matrix()
        alphabet = resolve_alphabet(alphabet, generator)
        rows = matrix_over(alphabet, "the generator matrix", generator)
        code = span_of(alphabet, rows, construction).relabelled(channel)
        if keep:
            return code.with_encoder(GivenGenerator.name, JsonObject({"generator": rows}))
        code.__dict__["encoder"] = RowReduction(code.checks, expected=rows)
        return code

    @staticmethod
    def from_equations(
        equations: Any,
        alphabet: Alphabet | int,
        *,
        length: int | None = None,
        variables: Sequence[Any] | None = None,
        channel: Channel | None = None,
    ) -> LinearCode:
        """The solutions of homogeneous linear `equations`, given as text or sympy objects.

        The unknowns are x1, x2, ... under any one letter, or else the `variables` in order.
        `length` adds coordinates that no equation names. Integers are taken modulo the
        characteristic.

        >>> LinearCode.from_equations("x1 + x2 + x3 = 0; x2 = x3", 3).parity_check_matrix.tolist()
        [[1, 1, 1], [0, 1, 2]]
        """
        with loading:
            from asymcodes.algebra.rings.equations import linear_system, parity_checks

        alphabet = resolve_alphabet(alphabet)
        system = linear_system(equations, alphabet, length, variables)
        checks, syndrome = parity_checks(system, alphabet)
        if syndrome.any():
            raise InputError(
                f"{system.places[np.flatnonzero(syndrome)[0]]} has a constant term, so the words "
                "are no linear code; use congruence_code, or the coset of a linear code"
            )
        return LinearCode(checks, alphabet, channel=channel, construction="given by equations")

    @staticmethod
    def from_codeword(
        row: Any, alphabet: Alphabet | int, *, channel: Channel | None = None
    ) -> LinearCode:
        """The code of a generic codeword: a `row` of linear forms, as text or sympy objects.

        If the message symbols are independent, `encode` follows the formula, taking them in order.

        >>> LinearCode.from_codeword("(m1 + m2, m1, m2)", 5).encode([1, 3]).tolist()
        [4, 1, 3]
        """
        with loading:
            from asymcodes.algebra.rings.equations import generator_rows

        alphabet = resolve_alphabet(alphabet)
        rows = generator_rows(row, alphabet)
        code = span_of(alphabet, rows, "given by a generic codeword").relabelled(channel)
        if np.array_equal(rows, code.encoder.generator_rows()):
            return code
        try:
            return code.with_encoder(GivenGenerator.name, JsonObject({"generator": rows}))
        except InputError:
            warnings.warn(
                "the message symbols are dependent, so `encode` takes others", stacklevel=2
            )
            return code

    @staticmethod
    def from_polynomial(
        polynomial: Any,
        length: int,
        alphabet: Alphabet | int | None = None,
        twist: object = 1,
        *,
        channel: Channel | None = None,
    ) -> LinearCode:
        """The cyclic or constacyclic code of a generator `polynomial` that divides x^n - twist.

        It is text, a list of levels with the constant term first, or a polynomial of sympy, galois
        or Sage. Cell i holds the coefficient of x^i, as in Sage and GAP. An integer `twist` is a
        level. A length below the polynomial's period gives the shortened code, as for a CRC. The
        `alphabet` is by default that of the polynomial's coefficients, if they have one.

        As for any code, the default channel is one asymmetric error. For the code's full strength
        give `channel=symmetric_channel(q, t)`.

        >>> LinearCode.from_polynomial("x^3 + x + 1", 7, 2).parameters
        '[7,4]_2'
        """
        with loading:
            from asymcodes.algebra.rings import cyclic

        carried = cyclic.coefficients_of(polynomial) if alphabet is None else None
        alphabet = resolve_alphabet(alphabet, carried)
        n = integer("length", length, 1, MAX_LENGTH)
        coefficients = cyclic.polynomial_over(alphabet, polynomial, n)
        if isinstance(twist, str):
            twist = alphabet(twist)
        level = int(matrix_over(alphabet, "twist", [twist])[0, 0])
        checks, name = cyclic.polynomial_code(alphabet, coefficients, n, level)
        code = LinearCode(checks, alphabet, channel=channel, construction=name)
        code.__dict__["_least_remarked"] = 1
        return code

    def take_remark(self, channel: Channel) -> int:
        """The first time that its default channel is used: the least strength to remark on."""
        if channel is not self._default_channel:
            return 0
        self.__dict__["_default_channel"] = None
        return self._least_remarked

    def generator_polynomial(self) -> Polynomial:
        """The monic generator of a cyclic, constacyclic or shortened cyclic code.

        Cell i holds the coefficient of x^i, as for `from_polynomial`. For the other order, which
        galois and `bch_code` use, take its `.reverse().monic()`.

        >>> LinearCode([1, 1, 1], 2).generator_polynomial()
        x + 1
        """
        ring = self.alphabet["y" if self.alphabet.generator_name == "x" else "x"]
        if self.size in (1, self.q**self.length):
            return ring.one() if self.size > 1 else ring.gen() ** self.length - ring.one()
        levels = self.checks.generator
        # The second try says so if the matrix is too large.
        if levels is None and (levels := generator_of(self.checks.reduction)) is None:
            raise InputError(
                f"this {self.parameters} code is not cyclic, constacyclic or shortened cyclic "
                "in this order of cells"
                + ("" if self.alphabet.is_field else ", or has no single monic generator")
            )
        return ring(list(map(self.alphabet.from_integer, levels.tolist()))).monic()

    @property
    def format_version(self) -> int:
        return 3 if isinstance(self.checks, SparseChecks) else super().format_version

    def definition(self) -> dict[str, Any]:
        if isinstance(self.checks, SparseChecks):
            return {"ones": slices_of(self.checks.rows)}
        return {"parity_check": self.checks.matrix}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        record = stored.record
        if stored.version >= 3 and "ones" in record.data:
            rows = from_slices(record.name("ones"), record.get("ones", list), stored.length)
            return cls(rows, stored.alphabet)
        if not record.get("parity_check", list):
            return cls(np.zeros((0, stored.length), np.uint8), stored.alphabet)
        return cls(record.array("parity_check", 2), stored.alphabet)

    def _views(self) -> Views:
        return {
            ParityChecks: lambda: self.checks,
            Checksummed: lambda: self.checks,
            FoundSums: lambda: FoundSums.of(self.checks),
        }

    def _original_encoder(self) -> Encoder:
        return RowReduction(self.checks)

    def _other_encoders(self) -> Encoders:
        return {GivenGenerator.name: self._given_generator}

    def _given_generator(self, parameters: JsonObject) -> GivenGenerator:
        rows = np.zeros((0, self.length), np.uint8)
        if self.size > 1 or parameters.array("generator").size:
            rows = matrix_over(self.alphabet, "the generator", parameters.array("generator", 2))
        return GivenGenerator(self.checks, rows)

    def _exported(self, matrix: Levels) -> Any:
        if self.alphabet.is_field:
            return matrix.view(self.alphabet.galois_field)
        # Signed and wide, so that the user's own arithmetic does not overflow.
        return matrix.astype(np.int64)

    def _count(self) -> int:
        return product(self.checks.radices)

    @property
    def dimension(self) -> int | None:
        """k, or None for a code over Z_q that is not free, such as {0, 2} in Z_4."""
        radices = self.checks.radices
        return len(radices) if (radices == self.q).all() else None

    @property
    def message_radices(self) -> tuple[int, ...]:
        """How many values each message symbol takes: q, unless the code is not free."""
        return tuple(self.encoder.radices.tolist())

    @property
    def information_set(self) -> tuple[int, ...] | None:
        """The coordinates, from 0, that carry the message unchanged; None if there are none."""
        positions = self.encoder.information_set
        return None if positions is None else tuple(positions.tolist())

    @property
    def parity_check_matrix(self) -> Any:
        """H as it was given: a galois array over a field, a numpy array over Z_q."""
        return self._exported(self.checks.matrix.copy())

    @property
    def generator_matrix(self) -> Any:
        """The matrix G of `encode`, of shape (k, n), with the identity on `information_set`.

        It is computed on each use.
        """
        return self._exported(self.encoder.generator_rows())

    def systematic_form(self) -> tuple[Any, tuple[int, ...]]:
        """A matrix [I | P] and the coordinate order in which it generates this code.

        The order starts with `information_set`. Over a ring such as Z6 a code can have this form
        although its encoder does not use it.
        """
        found = None
        if (positions := self.encoder.information_set) is not None:
            found = self.encoder.generator_rows(), positions
        elif self.checks.reduction.is_systematic:
            found = self.checks.reduction.basis(), self.checks.reduction.free
        elif self.dimension is not None:
            found = systematic_generator(self.alphabet, self.checks.matrix, self.dimension)
        if found is None:
            raise InputError(f"this code over {self.alphabet} has no systematic form")
        generator, information = found
        order = np.concatenate([information, np.setdiff1d(np.arange(self.length), information)])
        return self._exported(generator.take(order, axis=1)), tuple(order.tolist())

    def dual(self) -> LinearCode:
        """The code of all words orthogonal to this one."""
        return span_of(self.alphabet, self.checks.matrix, f"dual of a {self.parameters} code")

    if TYPE_CHECKING:

        def shorten(self, positions: int | Iterable[int]) -> LinearCode: ...
        def puncture(self, positions: int | Iterable[int]) -> LinearCode: ...
        def extend(self) -> LinearCode: ...

    def syndrome(self, words: ArrayLike) -> Levels:
        """H x for each of the `words`: shape (..., n) gives (..., rows of H)."""
        array = words_over(self.alphabet, "words", words, self.length)
        sums = self.checks.syndromes(array.reshape(-1, self.length))
        return sums.reshape(*array.shape[:-1], self.checks.height)

    def encode(self, messages: ArrayLike) -> Levels:
        """The codewords of `messages`: shape (..., k) gives (..., n). G itself is never built."""
        labels = labels_over(self.alphabet, "messages", messages)
        radices = self.encoder.radices
        array = byte_array("messages", labels, radices, len(radices))
        batch = array.shape[:-1]
        words = self.encoder.encode(array.reshape(math.prod(batch), len(radices)))
        self.encoder.remark()
        return words.reshape(*batch, self.length)

    def _messages(self, codewords: Levels) -> Levels:
        return self.encoder.messages(codewords)

    def _contains(self, words: Levels) -> Array:
        return np.asarray(~self.checks.syndromes(words).any(axis=1))

    def _markdown_detail(self) -> str:
        if self.length > 32 or not 0 < self.checks.height <= 12:
            return ""
        rows = ([self.alphabet.show(x).replace("*", "") for x in row] for row in self.checks.matrix)
        return f"$$H = {latex_matrix(rows)}$$"


def span_of(alphabet: Alphabet, rows: Levels, construction: str) -> LinearCode:
    """The code that these rows of levels generate."""
    return LinearCode(orthogonal_rows(alphabet, rows), alphabet, construction=construction)
