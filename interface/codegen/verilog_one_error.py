"""The combinational encoder and decoder of a code for one error."""

from __future__ import annotations

import itertools
from collections import defaultdict
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoders.linear import ParityPlan
from asymcodes.algebra.codes.payload import sector_bits
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.layers import Layer, matrix_plan
from asymcodes.algebra.rings.words import index_array, word_values, words_of
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.codegen.description import Rows
from asymcodes.codegen.vectors import damaged, kind_of
from asymcodes.codegen.verilog_text import Module, bits_for, constant, joined, packed
from asymcodes.codegen.verilog_units import Shape, Unit, units_of

MAX_ERROR_KINDS = 1 << 16
"""Cells, times the changes that one of them can make."""
_ZERO = "'0"


def is_small(code: Code) -> bool:
    cost = code.channel.cells[0].cost
    return code.length * int(((cost > 0) & (cost <= code.channel.errors)).sum()) <= MAX_ERROR_KINDS


def circuit(code: Code, layer: Layer, vectors: int) -> tuple[dict[str, Any], Rows]:
    """What the templates need, and the rows for the top of the file."""
    if not is_small(code):
        raise LimitError(f"its cells can make more than {MAX_ERROR_KINDS} different errors")
    made = _Circuit(code, layer)
    names = {
        "encoder": made.encoder(),
        "decoder": made.decoder(),
        "data_width": made.data_width,
        "cells_width": made.width * code.length,
        "vectors": made.vectors(vectors),
    }
    order = f"cell i is cells[{made.width}*i +: {made.width}]. "
    if is_power_of_two(code.q):
        order += (
            f"data has {made.data_width} bits, the first highest, as in: asymcodes encode --raw"
        )
    else:
        order += (
            f"data has the message's {len(made.radices)} symbols in {made.width} bits each, the "
            f"first highest. They must be below {' or '.join(map(str, np.unique(made.radices)))}"
        )
    return names, [("Order", order)]


class _Circuit:
    def __init__(self, code: Code, layer: Layer) -> None:
        self.code, self.radices, self.width = code, layer.radices, bits_for(code.q - 1)
        self.core, self.units = units_of(code, layer)
        plan = matrix_plan(self.core.code)
        if not isinstance(plan, ParityPlan) or not len(plan.pivots):
            raise LimitError("it is not made from an [n, k] code with a systematic encoder")
        self.plan, self.p = plan, int(plan.parity.moduli[0])
        self.digit_width, self.symbol_width = bits_for(self.p - 1), bits_for(self.core.code.q - 1)
        self.degree, self._free = plan.parity.digits.shape[1], set(plan.free.tolist())
        self._errors_of: dict[str, dict[tuple[int, ...], dict[int, int]]] = {}
        is_binary = is_power_of_two(code.q)
        if is_binary and (self.radices & (self.radices - 1)).any():
            raise LimitError("its messages are no strings of bits")
        self.widths = [bits_for(r - 1) if is_binary else self.width for r in self.radices.tolist()]
        self.padding = sum(self.widths) - sector_bits(code) if is_binary and code.data_bits else 0
        self.data_width = sum(self.widths) - self.padding

    @cached_property
    def _columns(self) -> Array:
        """[position, digit]: what one more of it adds to the syndrome."""
        rank = len(self.plan.parity.moduli)
        columns = np.zeros((self.core.length, self.degree, rank), np.int64)
        columns[self.plan.free] = self.plan.parity.basis
        columns[self.plan.pivots] = -np.eye(rank, dtype=np.int64).reshape(-1, self.degree, rank)
        return columns

    def _unit_width(self, shape: Shape) -> int:
        return self.width * int(shape.words.shape[1])

    def _values(self, shape: Shape) -> list[int]:
        """Each word as it stands in the port."""
        return [packed(word, itertools.repeat(self.width)) for word in shape.words.tolist()]

    def _slice(self, unit: Unit) -> str:
        low = self.width * unit.first
        return f"cells[{low + self._unit_width(unit.shape) - 1}:{low}]"

    def _digit(self, symbol: str, index: int) -> str:
        if self.degree == 1:
            return symbol
        if self.p == 2:
            return f"{symbol}[{index}]"
        width = self.symbol_width
        return f"{self.digit_width}'({symbol} / {width}'d{self.p**index} % {width}'d{self.p})"

    def _sum(self, terms: list[tuple[int, str]]) -> str:
        """Of digits times their coefficients, modulo p."""
        by_factor = defaultdict(list)
        for factor, digit in terms:
            if factor % self.p:
                by_factor[factor % self.p].append(digit)
        if not by_factor:
            return constant(0, self.digit_width)
        if self.p == 2:
            return " ^ ".join(by_factor[1])
        # A power of two is reduced by the width alone.
        is_exact = is_power_of_two(self.p)
        most = sum(factor * len(digits) for factor, digits in by_factor.items()) << self.digit_width
        width, sums = self.digit_width if is_exact else bits_for(most), []
        for factor, digits in sorted(by_factor.items()):
            total = " + ".join(digits if is_exact else (f"{width}'({digit})" for digit in digits))
            sums.append(total if factor == 1 else f"{width}'d{factor} * ({total})")
        total = " + ".join(sums)
        return total if is_exact else f"{self.digit_width}'(({total}) % {width}'d{self.p})"

    def _parity_terms(self, symbols: list[str], component: int) -> list[tuple[int, str]]:
        factors = self.plan.parity.basis[:, :, component].tolist()
        rows = zip(self.plan.free.tolist(), factors, strict=True)
        return [(f, self._digit(symbols[at], d)) for at, row in rows for d, f in enumerate(row)]

    def encoder(self) -> Module:
        module, symbols = Module(), [""] * self.core.length
        module.stage("The symbols of the message.")
        source, message, high = "data", [], sum(self.widths)
        if self.padding:
            source = module.wire("message", high, f"{{data, {self.padding}'b0}}")
        for index, width in enumerate(self.widths):
            own = self.symbol_width if index < len(self.plan.free) else width
            value = f"{source}[{high - 1}:{high - width}]"
            message.append(
                module.wire(f"m{index}", own, value if own == width else f"{own}'({value})")
            )
            high -= width
        for at, name in zip(self.plan.free.tolist(), message, strict=False):
            symbols[at] = name
        module.stage(f"The check symbols, from sums modulo {self.p}.")
        for index, at in enumerate(self.plan.pivots.tolist()):
            components = range(index * self.degree, (index + 1) * self.degree)
            digits = [self._sum(self._parity_terms(symbols, each)) for each in components]
            symbols[at] = module.wire(f"check{index}", self.symbol_width, self._symbol(digits))
        module.stage("The cells.")
        places = iter(list(zip(message, self.widths, strict=True))[len(self.plan.free) :])
        for unit in self.units:
            parts = [(symbols[at], self.symbol_width) for at in unit.positions]
            parts += [next(places)] if unit.shape.places.any() else []
            module.add(f"assign {self._slice(unit)} = {self._written(module, unit.shape, parts)};")
        return module

    def _symbol(self, digits: list[str]) -> str:
        if self.degree == 1 or self.p == 2:
            return joined(digits[::-1])
        width = self.symbol_width
        return " + ".join(
            f"{width}'d{self.p**d} * {width}'({each})" for d, each in enumerate(digits)
        )

    def _written(self, module: Module, shape: Shape, parts: list[tuple[str, int]]) -> str:
        """A unit, from its symbols and its place."""
        names, widths = zip(*parts, strict=True)
        if shape.is_plain:
            return str(names[0])
        keys = np.column_stack([shape.symbols, shape.places])[:, : len(parts)].tolist()
        table = {
            packed(k[::-1], widths[::-1]): v for k, v in zip(keys, self._values(shape), strict=True)
        }
        comment = (
            "The levels for these symbols" + " and this place" * bool(shape.places.any()) + "."
        )
        sizes = sum(widths), self._unit_width(shape)
        return f"{module.lookup(f'{shape.name}_of', comment, sizes, table, _ZERO)}({joined(names)})"

    def _read(self, module: Module, unit: Unit, value: str, column: int, width: int) -> str:
        """One of a unit's symbols; or with the column -1, its place."""
        shape = unit.shape
        if shape.is_plain:
            return value
        entries = shape.places if column < 0 else shape.symbols[:, column]
        what = "place" if column < 0 else "symbol" + str(column) * (len(unit.positions) > 1)
        table = dict(zip(self._values(shape), entries.tolist(), strict=True))
        sizes, comment = (
            (self._unit_width(shape), width),
            f"The {what} that these levels stand for.",
        )
        return f"{module.lookup(f'{what}_of_{shape.name}', comment, sizes, table, _ZERO)}({value})"

    def _errors(self, shape: Shape) -> dict[tuple[int, ...], dict[int, int]]:
        """By what an error adds to the digits of the symbols: each unit read, and that written."""
        if shape.name in self._errors_of:
            return self._errors_of[shape.name]
        cost, values = self.code.channel.cells[0].cost, self._values(shape)
        digits = self.plan.parity.digits[shape.symbols].reshape(len(values), -1)
        costs = cost[shape.words[:, None], shape.words].sum(axis=2)
        found = self._errors_of[shape.name] = defaultdict(dict)
        for sent, read in np.argwhere((costs > 0) & (costs <= self.code.channel.errors)).tolist():
            found[tuple(((digits[read] - digits[sent]) % self.p).tolist())][values[read]] = values[
                sent
            ]
        return found

    def decoder(self) -> Module:
        module, symbols = Module(), [""] * self.core.length
        module.stage("What was read.")
        read = [
            module.wire(f"r{index}", self._unit_width(unit.shape), self._slice(unit))
            for index, unit in enumerate(self.units)
        ]
        for unit, name in zip(self.units, read, strict=True):
            for column, at in enumerate(unit.positions):
                value = self._read(module, unit, name, column, self.symbol_width)
                symbols[at] = (
                    name if value == name else module.wire(f"x{at}", self.symbol_width, value)
                )
        module.stage(
            f"The syndrome: each check as computed, less that which was read, modulo {self.p}."
        )
        parts = []
        for component in range(len(self.plan.parity.moduli)):
            index, digit = divmod(component, self.degree)
            own = -1, self._digit(symbols[self.plan.pivots[index]], digit)
            total = self._sum([*self._parity_terms(symbols, component), own])
            parts.append(module.wire(f"s{component}", self.digit_width, total))
        module.wire("syndrome", len(parts) * self.digit_width, joined(parts[::-1]))
        self._outputs(module, self._correct(module, read))
        return module

    def _undoing(self, module: Module, unit: Unit) -> dict[int, list[str]]:
        """For each syndrome that an error in this unit gives, the functions that undo one."""
        width, found = self._unit_width(unit.shape), defaultdict(list)
        columns = self._columns[list(unit.positions)].reshape(-1, self._columns.shape[2])
        comment = "The levels before one kind of error, below a bit for whether it can be."
        for number, (change, table) in enumerate(self._errors(unit.shape).items()):
            name = f"undo{number}_{unit.shape.name}"
            if name not in module.functions:
                flagged = {key: value | 1 << width for key, value in table.items()}
                module.lookup(name, comment, (width, width + 1), flagged, "{1'b0, x}")
            found[packed(change @ columns % self.p, itertools.repeat(self.digit_width))].append(
                name
            )
        return found

    def _correct(self, module: Module, read: list[str]) -> list[str]:
        """The result has a bit for each unit, which says that the error was there."""
        module.stage("Undo the error that has this syndrome. The top bit says that it was here.")
        flags, syndrome_width = [], self._columns.shape[2] * self.digit_width
        for index, (unit, name) in enumerate(zip(self.units, read, strict=True)):
            has_data = unit.shape.places.any() or not self._free.isdisjoint(unit.positions)
            same, choices = f"{{1'b0, {name}}}", []
            for key, functions in self._undoing(module, unit).items():
                for function in functions:
                    test = f"syndrome == {constant(key, syndrome_width)}"
                    # Over a ring, two errors of one unit can share a syndrome.
                    if len(functions) > 1 or not has_data:
                        test += f" && {function}({name}) != {same}"
                    choices.append(f"{test} ? {function}({name}) : " if has_data else test)
            if has_data:
                width = self._unit_width(unit.shape)
                module.wire(f"fixed{index}", width + 1, "".join(choices) + same)
                flags.append(f"fixed{index}[{width}]")
            else:
                flags.append(module.wire(f"is_in{index}", 0, " || ".join(choices)))
        return flags

    def _outputs(self, module: Module, flags: list[str]) -> None:
        module.stage("The message, and the verdict.")
        symbols, places = [""] * self.core.length, []
        widths = iter(self.widths[len(self.plan.free) :])
        for index, unit in enumerate(self.units):
            value = f"fixed{index}[{self._unit_width(unit.shape) - 1}:0]"
            for column, at in enumerate(unit.positions):
                if at in self._free:
                    symbols[at] = self._read(module, unit, value, column, self.symbol_width)
            if unit.shape.places.any():
                places.append(self._read(module, unit, value, -1, next(widths)))
        parts = [symbols[at] for at in self.plan.free.tolist()]
        if self.widths[0] != self.symbol_width:
            parts = [f"{self.widths[0]}'({part})" for part in parts]
        total = sum(self.widths)
        module.wire("message", total, joined(parts + places))
        module.wire("is_found", 0, f"|{joined(flags)}")
        faults = ["(syndrome != '0 && !is_found)"]
        if self.padding:
            faults.append(f"message[{self.padding - 1}:0] != '0")
        if not is_power_of_two(self.code.q):
            for low in range(0, self.width * self.code.length, self.width):
                faults.append(f"cells[{low + self.width - 1}:{low}] >= {self.width}'d{self.code.q}")
        module.add(f"assign data = message[{total - 1}:{self.padding}];")
        module.add(f"assign failed = {' || '.join(faults)};")
        module.add("assign corrected = is_found && !failed;")

    def vectors(self, count: int) -> list[dict[str, Any]]:
        code, rng, found = self.code, np.random.default_rng(0), []
        decoder, total = Decoder(code), sum(self.widths)

        def cells(levels: Levels) -> str:
            return constant(
                packed(levels.tolist(), itertools.repeat(self.width)), self.width * len(levels)
            )

        def message_of(word: Levels) -> int:
            (symbols,) = words_of(code.encoder.rank(word[None]), self.radices)
            return packed(symbols[::-1].tolist(), self.widths[::-1])

        for index in range(count):
            (number,) = word_values(rng.integers(self.radices)[None], self.radices).tolist()
            (word,) = code.encoder.unrank(
                index_array(np.array([number >> self.padding << self.padding], object), code.size)
            )
            received = damaged(decoder, word, index, rng)
            result = decoder.decode(received)
            message = message_of(result.codewords) if result.errors >= 0 else 0
            errors = -1 if message % (1 << self.padding) else result.errors
            data, decoded = (
                constant(m >> self.padding, total - self.padding)
                for m in (message_of(word), message)
            )
            found.append(
                {"kind": kind_of(errors, data == decoded), "result": errors, "data": data}
                | {"decoded": decoded, "cells": cells(word), "received": cells(received)}
            )
        return found
