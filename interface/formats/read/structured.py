"""JSON objects and numpy's .npy files."""

import io
import math
import re
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.record import json_integers
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, choice, integer
from asymcodes.formats import npy
from asymcodes.formats.read.facts import KINDS, Facts, Modulus
from asymcodes.formats.read.grid import Sheet, Table, check_shape
from asymcodes.formats.read.statements import state_setting

_POLYNOMIAL_KEYS = {"polynomial", "modulus", "irreducible_poly", "primitive_poly", "prim_poly"}
_SETTINGS = {"n": "n", "k": "k", "dimension": "k"}
JSON_OBJECT = re.compile(r"""\s*+\{\s*+(?:"(?:[^\W\d]|[^"]*+"\s*+:)|"?\Z)""")


def state_keys(data: dict[str, Any], facts: Facts) -> None:
    """Take in what stands beside the rows or the formulas, as `export` writes it."""
    if "content" in data:
        facts.say("kind", choice('"content"', data["content"], KINDS), '"content"')
    given = {key: value for key, value in data.items() if value is not None}
    if "alphabet" in given:
        facts.state_alphabet(str(data["alphabet"]), '"alphabet"')
    if isinstance(data.get("field"), str):
        facts.state_alphabet(data["field"], '"field"')
    for key, low, high in (("q", 2, 256), ("length", 1, MAX_LENGTH)):
        if key in given:
            value = integer(f'"{key}"', data[key], low, high)
            facts.state(key, value, f'"{key}", which says {value}')
    if data.get("part"):
        facts.remarks.append(f"the file holds only {data['part']!s:.80}")
    for key in _POLYNOMIAL_KEYS & given.keys():
        stated = data[key] if type(data[key]) in (str, int) else None
        facts.moduli.append(Modulus(f'"{key}", which says {data[key]!s:.60}', stated))
    for key in _SETTINGS.keys() & given.keys():
        number = integer(f'"{key}"', data[key], 0)
        state_setting(_SETTINGS[key], number, f'"{key}"', facts, is_binding=True)
    facts.generator_name = str(data.get("generator_name", "a"))


def json_variables(data: dict[str, Any]) -> dict[str, Array]:
    """The lists of numbers. What `asymcodes noise --json` prints has its matrix twice."""
    arrays = {}
    for name, value in data.items():
        if isinstance(value, list) and value and not isinstance(value[0], str):
            try:
                arrays[name] = np.array(value)
            except ValueError:
                raise InputError(f'"{name:.40}" has rows of unequal length') from None
    if "counts" in arrays:
        arrays.pop("probabilities", None)
    return arrays


def frame_sheet(data: dict[str, Any]) -> Sheet | None:
    """A data frame that pandas has saved with orient="split"; None for another object."""
    array = json_variables(data).get("data") if "columns" in data else None
    if array is None:
        return None
    rows, columns = data.get("index", []), data["columns"]
    are_lists = isinstance(rows, list) and isinstance(columns, list) and array.ndim == 2
    if not are_lists or len(columns) != array.shape[1] or len(rows) not in (0, len(array)):
        raise InputError('"index" and "columns" must name the rows and columns of "data"')
    return Sheet(array_table(array), list(map(str, columns)), list(map(str, rows)))


def json_table(data: dict[str, Any], facts: Facts) -> Table:
    if not isinstance(data.get("rows"), list):
        raise InputError(
            'this JSON is neither a code file, with "format": "asymcodes", '
            'nor a matrix or word list, with a list "rows"'
        )
    rows = data["rows"]
    if not rows:
        return array_table(np.zeros((0, facts.length or 0), np.uint8))
    if all(isinstance(row, str) for row in rows):
        rows = [_digits(row, number) for number, row in enumerate(rows, 1)]
    return array_table(json_integers('"rows"', rows))


def _digits(row: str, number: int) -> list[int]:
    """A row as a string: of packed digits, or of levels between spaces or commas."""
    entries = re.split("[ ,]++", row.strip()) if re.search("[ ,]", row.strip()) else row.strip()
    if not all(re.fullmatch("-?[0-9]{1,9}", entry) for entry in entries):
        raise InputError(f"row {number}: {quoted(row)} is not a string of digits")
    return list(map(int, entries))


def npy_array(data: bytes, kinds: str = "biuf") -> Array:
    stream = io.BytesIO(data)
    if stream.read(len(npy.MAGIC)) != npy.MAGIC:
        raise InputError("an array in this file is not in the .npy format")
    header = npy.read_header(stream, kinds)
    if len(header.shape) == 2:
        check_shape(header.shape[0], header.shape[1], "the .npy header")
    expected = math.prod(header.shape) * header.dtype.itemsize
    found = len(data) - stream.tell()
    if expected != found:
        cause = "is cut short" if found < expected else "goes on after its array"
        raise InputError(f"this .npy file {cause}: it has {found} bytes of data, not {expected}")
    array: Array = header.array(memoryview(data)[stream.tell() :], header.shape)
    return array.astype(float) if array.dtype == "f2" else array


def array_table(array: Any) -> Table:
    return Table(array, lambda row, column: f"row {row + 1}, entry {column + 1}")
