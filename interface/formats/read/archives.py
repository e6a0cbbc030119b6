"""Files that hold named arrays, such as .npz and .mat, and the tables among their variables."""

import io
import re
import zipfile
from functools import partial
from typing import Any

import numpy as np

from asymcodes.algebra.rings.sparse import dense
from asymcodes.algebra.support import libraries
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.validation import integer_array
from asymcodes.formats.files import MAX_BYTES, damage_named
from asymcodes.formats.read import statements
from asymcodes.formats.read.facts import Facts, Modulus
from asymcodes.formats.read.grid import Part, Sheet, check_shape
from asymcodes.formats.read.matlab import Digits, Unusable, text_variable
from asymcodes.formats.read.structured import array_table, npy_array
from asymcodes.formats.read.titles import check_name

ZIP_MAGIC = b"PK\x03\x04"
MAT_MAGIC = b"MATLAB 5.0 MAT"
_MODULUS_NAME = re.compile("(?i:modulus|(?:prim(?:itive)?|irreducible)?_?poly(?:nomial)?)")


def open_zip(data: bytes) -> zipfile.ZipFile:
    with damage_named("zip archive, such as .npz or .xlsx,"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise LimitError(f"unpacked, the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    return archive


def npz_file(archive: zipfile.ZipFile, data: bytes) -> dict[str, Any]:
    names = [name.removesuffix(".npy") for name in archive.namelist()]
    with damage_named(".npz file"):
        if {"format", "shape", "data"} <= set(names):
            return {"the matrix": _scipy_matrix(archive, data)}
        return {name: _npz_variable(archive.read(f"{name}.npy")) for name in names}


def _npz_variable(data: bytes) -> Any:
    kind = re.search(rb"'descr': *(?:'[<>|]?([A-Za-z])|\[)", data[:200])
    if kind is None or kind[1] in (b"b", b"i", b"u", b"f"):
        return npy_array(data)
    if kind[1] in (b"U", b"S"):
        return text_variable(npy_array(data, "US").astype(str).ravel().tolist())
    return Unusable("holds objects or complex values, not numbers")


def _scipy_matrix(archive: zipfile.ZipFile, data: bytes) -> Any:
    shape = npy_array(archive.read("shape.npy")).tolist()
    check_shape([1, *shape][-2], shape[-1], "the sparse matrix", is_sparse=True)
    # Each header must agree with its data before scipy makes room for it.
    for name in set(archive.namelist()) - {"format.npy"}:
        npy_array(archive.read(name))
    return libraries.sparse.load_npz(io.BytesIO(data))


def variable_parts(variables: dict[str, Any], wanted: int | str | None, facts: Facts) -> list[Part]:
    """The tables among the variables. Digits as text give way to numbers, unless `wanted`."""
    arrays = {name: value for name, value in variables.items() if hasattr(value, "shape")}
    texts = {n: Unusable("is text") for n, v in arrays.items() if type(v) is Digits and n != wanted}
    if facts.is_measured or any(np.prod(arrays[n].shape) > 1 for n in arrays.keys() - texts):
        variables, arrays = variables | texts, {n: v for n, v in arrays.items() if n not in texts}
    if facts.is_measured:
        vectors = {n: v for n, v in arrays.items() if np.prod(v.shape) == max((1, *v.shape)) > 1}
        arrays = {n: v for n, v in arrays.items() if v.ndim > 1 and min(v.shape) > 1}
        if not arrays and len(vectors) > 1 and len({v.shape for v in vectors.values()}) == 1:
            table = array_table(np.column_stack([dense(v).ravel() for v in vectors.values()]))
            return [Part(lambda: "the file", None, lambda: Sheet(table, list(vectors)))]
    else:
        described = [name for name in variables if _describes(name, variables, facts)]
        arrays = {name: value for name, value in arrays.items() if name not in described}
    if not arrays:
        others = [f"{n:.40} {v.reason}" for n, v in variables.items() if isinstance(v, Unusable)]
        why = f" ({', '.join(others[:3])})" if others else ""
        hint = "" if facts.is_measured else "; of a gf array H, save double(H.x)"
        raise InputError(f"the file holds no plain matrix{why}{hint}")

    def read(name: str) -> Sheet:
        check_name(f"{name} =", facts)
        return Sheet(array_table(arrays[name]))

    return [Part(partial(str, f"{name:.40}"), name, partial(read, name)) for name in arrays]


def _describes(name: str, variables: dict[str, Any], facts: Facts) -> bool:
    """Take in a variable that stands beside the matrix; False for a matrix."""
    where, value = f"the variable {name:.40}", variables[name]
    is_scalar = hasattr(value, "shape") and np.prod(value.shape) == 1 and len(variables) > 1
    if _MODULUS_NAME.fullmatch(name):
        # Systems differ on the order of coefficients, so only an integer label is clear.
        label = _number(where, value) if is_scalar else None
        facts.moduli.append(Modulus(f"{where}, which states the field's polynomial", label))
    elif isinstance(value, str):
        statements.read_prose(value, where, facts, is_binding=False)
    elif isinstance(value, Unusable):
        facts.remarks.append(f"skipped {where}, which {value.reason}")
    elif is_scalar and name in ("n", "k", "q"):
        statements.state_setting(name, _number(where, value), where, facts, is_binding=True)
    elif is_scalar:
        facts.remarks.append(f"skipped {where}, which is one number")
    else:
        return False
    return True


def _number(where: str, value: Any) -> int:
    return int(integer_array(where, dense(value)).item())
