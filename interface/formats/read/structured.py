"""JSON objects and numpy's .npy files."""

import io
import json
import math
import re
import warnings
from tokenize import TokenError
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, choice, integer, integer_array
from asymcodes.formats.code_file.record import json_integers
from asymcodes.formats.read.facts import KINDS, Facts
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.meaning import check_shape

NPY_MAGIC = b"\x93NUMPY"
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
            raise InputError(f"the JSON has the key {key!r:.40} twice")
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
    for key, low, high in (("q", 2, 256), ("length", 1, MAX_LENGTH)):
        if key in data:
            value = integer(f'"{key}"', data[key], low, high)
            facts.state(key, value, f'"{key}", which says {value}')
    if data.get("part"):
        facts.remarks.append(f"the file holds only {data['part']!s:.80}")
    facts.polynomial = data.get("polynomial")
    if not data["rows"]:
        return _array_table(np.zeros((0, facts.length or 0), np.uint8))
    return _array_table(json_integers('"rows"', data["rows"]))


def npy_table(data: bytes) -> Table:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            if np.lib.format.read_magic(stream) == (1, 0):
                shape, is_fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, is_fortran, dtype = np.lib.format.read_array_header_2_0(stream)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
        raise InputError("the header of this .npy file is damaged") from None
    if dtype.kind not in "biuf":
        raise InputError(f"this .npy file holds {dtype.name}, not numbers")
    if len(shape) not in (1, 2):
        raise InputError(f"this .npy file has {len(shape)} axes; a matrix has two")
    check_shape((1, *shape)[-2], shape[-1], "the .npy header")
    expected, found = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if expected != found:
        cause = "is cut short" if found < expected else "goes on after its array"
        raise InputError(f"this .npy file {cause}: it has {found} bytes of data, not {expected}")
    array = np.frombuffer(data, dtype, offset=stream.tell())
    array = array.reshape(shape, order="F" if is_fortran else "C")
    return _array_table(integer_array("the array", array.astype(float) if dtype == "f2" else array))


def _array_table(array: Array) -> Table:
    if array.ndim not in (1, 2):
        raise InputError(f"the rows have {array.ndim} axes; a matrix has two")
    return Table(np.atleast_2d(array), lambda row, column: f"row {row + 1}, entry {column + 1}")
