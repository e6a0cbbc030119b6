"""A C source file as it is put together: its tables, shared functions and stages."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.support.validation import Array
from asymcodes.codegen.text import WIDTH, environment

_FRAME_BYTES = 96
"""What a function may take on the stack besides its arrays."""


class CTable(NamedTuple):
    comment: str
    declaration: str
    values: str
    size: int


class CSource:
    """Templates call `table`, `lookup`, `position` and `use`, so only what is used gets written."""

    def __init__(self, **names: Any) -> None:
        calls = {"table": self.table, "lookup": self.lookup, "position": self.position}
        self._templates = environment(use=self.use, numbers=numbers, **calls, **names)
        self.tables: dict[str, CTable] = {}
        self.helpers: dict[str, str] = {}
        self.stages: list[str] = []
        self.stack = 0
        self._made: dict[object, str] = {}

    def render(self, template: str, **names: Any) -> str:
        return self._templates.get_template(template).render(**names)

    def macro(self, template: str, macro: str, *arguments: Any, **names: Any) -> str:
        module = self._templates.get_template(template).module
        return str(getattr(module, macro)(*arguments, **names))

    def add(self, text: str, arrays: int = 0) -> None:
        """Some functions, whose local `arrays` take so many bytes."""
        self.stages.append(text.strip())
        self.stack += arrays + _FRAME_BYTES * text.count("\n{\n")

    def once(self, key: object, make: Callable[[], str]) -> str:
        """The name of something that several stages may share."""
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

    def use(self, helper: str) -> str:
        if helper not in self.helpers:
            # The helpers that this one uses get their places first.
            text = self.macro("helpers.c.j2", helper).strip()
            self.helpers[helper] = text
            self.stack += _FRAME_BYTES
        return helper

    def table(self, name: str, values: Any, comment: str = "", kind: Any = None) -> str:
        """The name of a constant array, by default of the smallest unsigned type."""
        array = np.asarray(values)
        array = array.astype(kind or np.min_scalar_type(int(array.max(initial=0))))

        def make() -> str:
            unique = name if name not in self.tables else f"{name}{len(self.tables)}"
            shape = "".join(f"[{size}]" for size in array.shape)
            declaration = f"static const {array.dtype}_t {unique}{shape}"
            self.tables[unique] = CTable(comment, declaration, numbers(array, 4), array.nbytes)
            return unique

        return self.once((array.dtype, array.shape, array.tobytes()), make)

    def lookup(self, name: str, values: Array, comment: str = "", index: str = "i") -> str:
        """An expression for `values[index]`, which needs no table if all are the same."""
        if values.min() == values.max():
            return str(values[0])
        return f"{self.table(name, values, comment)}[{index}]"

    def position(self, name: str, places: Array, comment: str) -> str:
        """An expression for `places[i]`, which needs no table if they follow one another."""
        if (np.diff(places) != 1).any():
            return f"{self.table(name, places, comment)}[i]"
        return f"{places[0]} + i" if places[:1].any() else "i"


def numbers(array: Array, indent: int) -> str:
    """The inside of an initializer, with braces for each further dimension."""
    suffix = "u" if array.dtype.itemsize > 2 else ""
    spell = "{:#018x}u".format if array.dtype.itemsize == 8 else f"{{}}{suffix}".format

    def inside(rows: Any) -> str:
        is_flat = not isinstance(rows[0], list)
        return ", ".join(map(spell, rows) if is_flat else (f"{{{inside(row)}}}" for row in rows))

    margin = " " * indent
    return textwrap.fill(
        inside(array.tolist()), WIDTH, initial_indent=margin, subsequent_indent=margin
    )
