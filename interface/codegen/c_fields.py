"""The constants of locator fields and of binary BCH codes, for C."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.views.power_sums import BinaryBch
from asymcodes.algebra.rings.locators import LocatorField
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array
from asymcodes.codegen.c_source import CSource

_MOST_REMAINDER_BYTES = 160 << 10
_MOST_SPLIT = 64
"""Past this many errors, factoring the locator takes too much stack."""
_LEAST_SPLIT_LENGTH = 256
"""Below this length a Chien search is about as fast, and far less code."""


class Fields:
    """`codes` are all the binary BCH codes of the file, each with the errors that it must find."""

    def __init__(self, source: CSource, largest: int, codes: list[tuple[BinaryBch, int]]) -> None:
        self._source, self._codes = source, codes
        self.kind = np.dtype(np.uint16 if largest <= 1 << 16 else np.uint32)
        self._errors = max((errors for _, errors in codes), default=0)
        is_long = any(code.length >= _LEAST_SPLIT_LENGTH for code, _ in codes)
        self._splits = min(max(self._errors, 4), _MOST_SPLIT) if is_long else 0

    def field(self, field: LocatorField, stride: int = 1) -> str:
        """The name of its struct, with g^stride for its generator."""
        source, exp = self._source, _powers(field, stride)

        def make() -> str:
            log = np.zeros(len(exp) + 1, np.int64)
            log[exp] = np.arange(len(exp))
            size = f"gf{len(log)}"
            powers = source.table(f"{size}_exp", exp, "The powers of the generator.", self.kind)
            logs = source.table(f"{size}_log", log, "Their logarithms.", self.kind)
            name, members = powers.replace("_exp", ""), f"{powers}, {logs}, {len(exp)}, {field.p}"
            source.add(f"static const struct {source.use('field')} {name} = {{{members}}};")
            return name

        return source.once(("field", exp.tobytes()), make)

    def write_bch_functions(self) -> None:
        if not self._codes:
            return
        words = max(ceil_divide(code.generator.bit_length() - 1, 64) for code, _ in self._codes)
        degree = max(code.field.degree for code, _ in self._codes)
        t, splits = self._errors, self._splits
        elements = 5 * t + 4 + (splits * (splits // 2 + degree + 10) + 5 if splits else 0)
        names = {"errors": t, "words": words, "splits": splits, "degree": degree}
        text = self._source.render("binary_bch.c.j2", **names)
        self._source.add(text, 8 * (words + 1) + self.kind.itemsize * elements)

    def bch(self, stage: str, code: BinaryBch, errors: int) -> str:
        """The name of its struct."""
        source, checks = self._source, code.generator.bit_length() - 1
        exp, field = _powers(code.field, code.stride), self.field(code.field, code.stride)
        members = [f"&{field}", code.length - checks, checks, errors, self._division(stage, code)]
        values, comment = _byte_values(exp, checks, errors), "What a byte adds to each syndrome."
        members.append(source.table(f"{stage}_byte_values", values, comment, self.kind))
        if self._splits:
            halves, comment = _half_traces(code.field), "For solving quadratic equations."
            members.append(code.field.degree)
            members.append(source.table(f"{field}_half_traces", halves, comment, self.kind))
        source.add(
            f"static const struct bch code_{stage} = {{\n    {', '.join(map(str, members))}\n}};"
        )
        return f"code_{stage}"

    def _division(self, stage: str, code: BinaryBch) -> str:
        """A function for each code, as constant sizes let the remainder stay in registers."""
        source, checks = self._source, code.generator.bit_length() - 1
        words = ceil_divide(checks, 64)
        bits = next((b for b in (8, 4, 2) if (64 << b) * words <= _MOST_REMAINDER_BYTES), 1)
        remainders = _remainders(code.generator, bits)
        comment = "The remainder of each value of each slice, modulo the generator polynomial."
        text = source.render(
            "remainder.c.j2",
            function=f"remainder_{stage}",
            rows=source.table(f"{stage}_remainders", remainders, comment, np.uint64),
            message_bits=code.length - checks,
            words=words,
            slice_bits=bits,
        )
        source.add(text, 8 * (words + 1))
        return f"remainder_{stage}"


def _powers(field: LocatorField, stride: int) -> Array:
    return np.asarray(field.exp[stride * np.arange(len(field.exp)) % len(field.exp)])


def _remainders(generator: int, bits: int) -> Array:
    """[slice, value, word], flat: that of value·x^(slice·bits + checks), from the top bit on."""
    checks = generator.bit_length() - 1
    words, power = ceil_divide(checks, 64), generator ^ 1 << checks
    table = np.zeros((8, 1 << bits, words), np.uint64)
    for rows in table:
        for bit in range(bits):
            row = np.frombuffer((power << -checks % 64).to_bytes(8 * words), ">u8")
            rows[1 << bit : 2 << bit] = rows[: 1 << bit] ^ row
            power <<= 1
            power ^= generator * (power >> checks)
    return table.ravel()


def _byte_values(exp: Array, checks: int, errors: int) -> Array:
    """The last byte of a remainder is filled with zeros, which these values divide out again."""
    odd = np.arange(1, 2 * errors, 2)[:, None]
    terms = exp[odd * (np.arange(8) - -checks % 8) % len(exp)]
    table = np.zeros((errors, 2, 16), np.int64)
    for bit in range(4):
        table[..., 1 << bit : 2 << bit] = table[..., : 1 << bit] ^ terms[:, bit::4, None]
    return np.hstack([table.reshape(errors, 32), 8 * odd % len(exp)])


def _half_traces(field: LocatorField) -> Array:
    """For each bit u, a y with y² + y = u; or with u + w, where both have the trace 1."""
    elements = np.arange(len(field.log))
    solutions = np.full(len(elements), -1)
    solutions[field.multiply(elements, elements) ^ elements] = elements
    bits = 1 << np.arange(field.degree)
    odd = int(np.argmin(solutions))
    return np.asarray(solutions[np.where(solutions[bits] < 0, bits ^ odd, bits)])
