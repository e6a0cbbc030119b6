"""The variables of a file that Octave's `save` has written in its default format, text."""

import math
import re
from typing import Any

import numpy as np

from asymcodes.algebra.rings.sparse import sparse_matrix
from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.files import damage_named
from asymcodes.formats.read.grid import check_shape
from asymcodes.formats.read.matlab import Unusable, text_variable

PREAMBLE = re.compile(
    r"(?:(?:[#%].*|[ \t]*+)\n)*?(?=[#%] name: .+\n[#%] type: (?:(?:global|u?int[0-9]+|float|bool"
    r"|complex|sparse|diagonal|permutation|scalar|function) |null_|sq_|double_)*+(?:(?:matrix|cell"
    r"|string|struct|range)\n[#%] (?:rows|ndims|nnz|size|elements|base)|(?:scalar|bool|handle)\n))"
)
_VARIABLE = re.compile(rb"^[#%] name: (.+?) *\n[#%] type: (?:global )?(.+?) *$", re.MULTILINE)
_STRING = re.compile(rb"\s*+[#%] length: ([0-9]++) *\n")
_KEY = re.compile(r"^[#%] (\w+): *(\w+)", re.MULTILINE)
_NUMERIC = re.compile(r"(?:u?int[0-9]+ |float |bool )?(?:scalar|matrix)|bool|null_matrix")


@damage_named("Octave file")
def text_variables(text: str) -> dict[str, Any]:
    data, variables = text.encode(), {}
    found, nested = _VARIABLE.search(data), 0
    while found:
        name, kind, at = found[1].decode(), found[2].decode(), found.end()
        strings = []
        if kind.endswith("string"):
            # A string may hold anything, so it is measured and not searched.
            at = data.index(b"\n", at + 1)
            while length := _STRING.match(data, at):
                at = length.end() + int(length[1])
                strings.append(data[length.end() : at].decode(errors="replace"))
        found = _VARIABLE.search(data, at)
        body = data[at : found.start() if found else None].replace(b"NA", b"nan").decode("latin-1")
        keys, tokens = dict(_KEY.findall(body)), re.sub("[#%].*", "", body).split()
        if nested:
            nested -= 1
        elif kind.endswith("string"):
            variables[name] = text_variable(strings)
        else:
            variables[name] = _value(name, kind, keys, tokens)
        nested += math.prod(_shape(keys, tokens)) if kind == "cell" else int(keys.get("length", 0))
    return variables


def _shape(keys: dict[str, str], tokens: list[str]) -> list[int]:
    if "ndims" in keys:
        return list(map(int, tokens[: int(keys["ndims"])]))
    return [int(keys.get(side, keys.get("size", 1))) for side in ("rows", "columns")]


def _value(name: str, kind: str, keys: dict[str, str], tokens: list[str]) -> Any:
    is_special = re.search("^sparse|range$|diagonal|permutation", kind)
    if "complex" in kind or not (is_special or _NUMERIC.fullmatch(kind)):
        return Unusable(f"is of the type {kind:.40}")
    shape = _shape(keys, tokens)
    tokens = tokens[int(keys.get("ndims", 0)) :]
    if "int" in kind:
        numbers = np.array(tokens, np.uint64 if kind.startswith("u") else np.int64)
    else:
        numbers = np.array(tokens, float)
    if kind.endswith("range"):
        first, limit, step = numbers
        shape = [1, max(math.floor((limit - first) / step + 1e-10) + 1, 0) if step else 0]
    if 0 in shape:
        return Unusable("is empty")
    check_shape(
        shape[0], math.prod(shape[1:]), f"the variable {name:.40}", kind.startswith("sparse")
    )
    if kind.endswith("range"):
        return first + step * np.arange(shape[1])[None]
    diagonal = np.arange(min(shape))
    if kind.startswith("sparse"):
        rows, columns, values = numbers.reshape(int(keys["nnz"]), 3).T
        return sparse_matrix(values, rows - 1, columns - 1, shape)
    if "diagonal" in kind:
        return sparse_matrix(numbers, diagonal, diagonal, shape)
    if "permutation" in kind:
        by_columns = sparse_matrix(np.ones(len(numbers)), numbers - 1, diagonal, shape)
        return by_columns if keys["orient"] == "c" else by_columns.T
    if len(numbers) != math.prod(shape):
        raise InputError(f"{name:.40} has {len(numbers)} entries, not the number that it states")
    return numbers.reshape(shape, order="F" if "ndims" in keys else "C")
