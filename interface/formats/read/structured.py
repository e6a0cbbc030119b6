"""JSON objects and numpy's .npy files."""

import io
import json
import math
import re
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.record import json_integers
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, choice, integer, integer_array
from asymcodes.formats import npy
from asymcodes.formats.read.facts import KINDS, Facts, Modulus
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.meaning import check_shape
from asymcodes.formats.read.statements import state_setting

_POLYNOMIAL_KEYS = {"polynomial", "modulus", "irreducible_poly", "primitive_poly", "prim_poly"}
_SETTINGS = {"n": "n", "k": "k", "dimension": "k"}
JSON_OBJECT = re.compile(r"""\s*+\{\s*+(?:"(?:[^\W\d]|[^"]*+"\s*+:)|"?\Z)""")


def parse_json(text: str) -> dict[str, Any]:
    try:
        data: dict[str, Any] = json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        cause = "the JSON is cut short" if is_cut and error.msg != "Extra data" else "invalid JSON"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: {cause} ({error.msg})"
        ) from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError("the JSON has a number of thousands of digits") from None
    return data


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the JSON has the key {quoted(key)} twice")
        data[key] = value
    return data


def json_table(data: dict[str, Any], facts: Facts) -> Table:
    """The object that `export` writes; only `rows` is required."""
    if not isinstance(data.get("rows"), list):
        raise InputError(
            'this JSON is neither a code file, with "format": "asymcodes", '
            'nor a matrix or word list, with a list "rows"'
        )
    if "content" in data:
        kind = choice('"content"', data["content"], KINDS)
        facts.state("kind", kind, f'"content", which says {kind}')
    if "alphabet" in data:
        facts.state_alphabet(str(data["alphabet"]), '"alphabet"')
    if isinstance(data.get("field"), str):
        facts.state_alphabet(data["field"], '"field"')
    for key, low, high in (("q", 2, 256), ("length", 1, MAX_LENGTH)):
        if key in data:
            value = integer(f'"{key}"', data[key], low, high)
            facts.state(key, value, f'"{key}", which says {value}')
    if data.get("part"):
        facts.remarks.append(f"the file holds only {data['part']!s:.80}")
    for key in _POLYNOMIAL_KEYS & data.keys():
        if (value := data[key]) is not None:
            stated = value if type(value) in (str, int) else None
            facts.moduli.append(Modulus(f'"{key}", which says {value!s:.60}', stated))
    for key in _SETTINGS.keys() & data.keys():
        if data[key] is not None:
            number = integer(f'"{key}"', data[key], 0)
            state_setting(_SETTINGS[key], number, f'"{key}"', facts, is_binding=True)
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


def npy_array(data: bytes) -> Array:
    stream = io.BytesIO(data)
    if stream.read(len(npy.MAGIC)) != npy.MAGIC:
        raise InputError("an array in this file is not in the .npy format")
    header = npy.read_header(stream)
    if len(header.shape) == 2:
        check_shape(header.shape[0], header.shape[1], "the .npy header")
    expected = math.prod(header.shape) * header.dtype.itemsize
    found = len(data) - stream.tell()
    if expected != found:
        cause = "is cut short" if found < expected else "goes on after its array"
        raise InputError(f"this .npy file {cause}: it has {found} bytes of data, not {expected}")
    array: Array = header.array(memoryview(data)[stream.tell() :], header.shape)
    return array.astype(float) if array.dtype == "f2" else array


def array_table(array: Array) -> Table:
    if array.ndim not in (1, 2):
        raise InputError(f"the array has {array.ndim} axes; a matrix has two")
    values = np.atleast_2d(integer_array("the array", array))
    return Table(values, lambda row, column: f"row {row + 1}, entry {column + 1}")
