"""Power sums over a field: Berlekamp-Massey and Forney for BCH codes, or Newton's identities."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.codes.encoder import LinearEncoder
from asymcodes.algebra.codes.views import FoundSums, ParityChecks, PowerSums
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.decoding.errata import Alternant
from asymcodes.algebra.decoding.method import Corrector, ErasureGuess, Method
from asymcodes.algebra.decoding.packed import BchPlan, flip_outcomes, leading_cells
from asymcodes.algebra.decoding.patching import PatchPlan
from asymcodes.algebra.proof.strategies.power_sums import ByPowerSums
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.locators import LocatorField
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels

if TYPE_CHECKING:
    from asymcodes.algebra.kernels.binary_bch import Divider
    from asymcodes.algebra.kernels.fields import Sieve
    from asymcodes.algebra.kernels.symbols import SymbolTables


@dataclass(frozen=True)
class PowerSumLocator:
    """Finds errors from a word's values at the roots g^(offset + stride·j) of `field`, from j = 1.

    The checksum starts with some of them, each as `width` digits. `sources[j - 1]` is (i, power):
    the j-th value is that power of the i-th of those. With the `argument` "bch" there are at most
    `most` errors of any value, and with "down" or "up" at most so many steps in that direction.
    """

    field: LocatorField
    q: int
    length: int
    offset: int
    stride: int
    width: int
    sources: Array
    argument: str
    most: int

    @cached_property
    def _sieve(self) -> Sieve:
        return kernels.fields.make_sieve(self.field.tables, self.most, self.length, self.stride)

    def __call__(self, sums: Array, words: Levels, changes: Array, counts: Array) -> None:
        locators = kernels.locators
        mode = {"bch": locators.BCH, "down": locators.DOWN, "up": locators.UP}[self.argument]
        shape = self.q, mode, self.most, self.offset, self.width
        tables = self.field.tables, self._sieve, shape, self.sources
        locators.from_power_sums(*tables, sums, words, changes, counts)


@dataclass(frozen=True)
class SymbolPlan:
    """The multiples of `generator` over `alphabet`, which is GF(2^k), with the highest term first.

    It has the roots g^(offset + stride·j) of `field`, for j = 1..powers. Up to `most` errors are
    corrected, at a `cost[sent, received]` within the `budget`.
    """

    alphabet: Alphabet
    generator: Levels
    length: int
    field: LocatorField
    offset: int
    stride: int
    powers: int
    most: int
    cost: Array
    budget: int

    @cached_property
    def _tables(self) -> tuple[Divider, SymbolTables]:
        field, symbols = self.field.tables, kernels.symbols
        sieve = kernels.fields.make_sieve(field, self.most, self.length, self.stride)
        exponents = (self.offset + self.stride * np.arange(self.powers + 1)) % field.period
        divider = symbols.make_divider(self.generator, tables(self.alphabet).multiply, self.length)
        return divider, symbols.SymbolTables(
            field, sieve, exponents, self.offset, self.most, np.array(self.cost), self.budget
        )

    @cached_property
    def _whole(self) -> Corrector:
        return kernels.symbols.symbol_corrector(*self._tables, self.length)

    def __call__(self, received: Levels) -> tuple[Levels, Array]:
        return self._whole(received)

    def to_messages(self, encoder: LinearEncoder) -> Corrector | None:
        cells = leading_cells(encoder)
        return None if cells is None else kernels.symbols.symbol_corrector(*self._tables, cells)


class PowerSumDecoding(Method[PowerSums]):
    name = "power sums"
    needs: ClassVar[type] = PowerSums
    inputs = ("levels", "erasures")

    @cached_property
    def _proof(self) -> ByPowerSums:
        return ByPowerSums(self.code, self.channel, self.view)

    def cost(self, words: int) -> float:
        errors, length = self._proof.argument[1], self.code.length
        if self.view.is_packed:
            return words * (300 + length * (1 + errors / 64) / 2)
        if self._has_byte_symbols:
            return words * (400 + length + self.view.checks * (length / 64 + self.view.powers))
        return words * (400 + 4 * length * (1 + errors))

    @property
    def _has_byte_symbols(self) -> bool:
        return self.code.alphabet.characteristic == 2 and self.view.checks < self.code.length

    def corrector(self) -> Corrector:
        argument, most = self._proof.argument
        view, cost, budget = self.view, self.cell.cost, self.channel.errors
        if view.is_packed:
            return BchPlan(view.bch, 1, view.length, flip_outcomes(self.cell), budget)
        run = view.offset, view.stride
        if self._has_byte_symbols:
            code = view.alphabet, view.generator, view.length, view.field
            return SymbolPlan(*code, *run, view.powers, most, cost, budget)
        measured, sources = _without_conjugates(view)
        rows, width = view.rows(measured), view.degree * view.alphabet.degree
        if not view.is_fixed_by(measured):
            checks = self.code.view(ParityChecks)
            assert checks is not None
            rows = np.vstack([rows, checks.independent])
        locate = PowerSumLocator(
            view.field, self.code.q, view.length, *run, width, sources, argument, most
        )
        return PatchPlan(linear_checksum(view.alphabet, rows), cost, budget, most, locate)

    def erasure_cost(self) -> int | None:
        # No error costs less than 1, so the budget bounds the cells in error.
        return 1 if 2 * self.channel.errors <= self.view.powers else None

    def erasure_guess(self) -> ErasureGuess:
        view, numbers = self.view, np.arange(self.code.length)[::-1]
        exp = view.field.exp
        locators = exp[view.stride * numbers % len(exp)]
        multipliers = exp[(view.offset + view.stride) * numbers % len(exp)]
        return Alternant(view.field, self.code.q, view.powers, locators, multipliers).guess


class FoundSumDecoding(PowerSumDecoding):
    needs = FoundSums


def _without_conjugates(sums: PowerSums) -> tuple[Array, Array]:
    """The exponents of the roots whose values are needed, and a `PowerSumLocator`'s sources."""
    q, period = sums.alphabet.q, len(sums.field.exp)
    measured: list[int] = []
    sources: dict[int, tuple[int, int]] = {}
    for exponent in sums.exponents.tolist():
        if exponent not in sources:
            for power in (q**i for i in range(sums.degree)):
                sources.setdefault(exponent * power % period, (len(measured), power))
            measured.append(exponent)
    return np.array(measured), np.array([sources[each] for each in sums.exponents.tolist()])
