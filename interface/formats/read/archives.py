"""Files that hold named arrays: numpy's and scipy's .npz, and MATLAB's .mat."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, integer_array
from asymcodes.formats.read import statements
from asymcodes.formats.read.facts import Facts, Modulus
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.matlab import mat_variables
from asymcodes.formats.read.meaning import check_shape
from asymcodes.formats.read.parts import Part
from asymcodes.formats.read.source import MAX_BYTES
from asymcodes.formats.read.structured import array_table, npy_array
from asymcodes.formats.read.titles import check_name

ZIP_MAGIC = b"PK\x03\x04"
MAT_MAGIC = b"MATLAB 5.0 MAT"
_MODULUS_NAME = re.compile("(?i:modulus|(?:prim(?:itive)?|irreducible)?_?poly(?:nomial)?)")


@contextmanager
def damage_named(what: str) -> Iterator[None]:
    """Other libraries' readers raise all kinds of exception on a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"this {what} is damaged or cut short ({error!s:.80})") from None


def open_zip(data: bytes) -> zipfile.ZipFile:
    with damage_named("zip archive, such as .npz or .xlsx,"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise LimitError(f"unpacked, the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    return archive


def npz_parts(archive: zipfile.ZipFile, data: bytes, facts: Facts) -> list[Part[Table]]:
    with damage_named(".npz file"):
        return _named_parts(npz_arrays(archive, data), facts)


def npz_arrays(archive: zipfile.ZipFile, data: bytes) -> dict[str, Any]:
    names = [name.removesuffix(".npy") for name in archive.namelist()]
    with damage_named(".npz file"):
        if {"format", "shape", "data"} <= set(names):
            return {"the matrix": _scipy_matrix(archive, data)}
        return {name: npy_array(archive.read(f"{name}.npy")) for name in names}


def _scipy_matrix(archive: zipfile.ZipFile, data: bytes) -> Any:
    with loading:
        from scipy import sparse

    shape = npy_array(archive.read("shape.npy")).tolist()
    check_shape([1, *shape][-2], shape[-1], "the sparse matrix")
    # Each header must agree with its data before scipy makes room for it.
    for name in set(archive.namelist()) - {"format.npy"}:
        npy_array(archive.read(name))
    return sparse.load_npz(io.BytesIO(data))


def mat_parts(data: bytes, facts: Facts) -> list[Part[Table]]:
    with damage_named("MAT-file"):
        variables = dict(mat_variables(data))
    return _named_parts(variables, facts)


def _named_parts(variables: dict[str, Any], facts: Facts) -> list[Part[Table]]:
    """The matrices, having taken in the variables that describe them."""
    matrices = {}
    for name, value in variables.items():
        where = f"the variable {name:.40}"
        is_scalar = hasattr(value, "shape") and np.prod(value.shape) == 1 and len(variables) > 1
        if _MODULUS_NAME.fullmatch(name):
            # Systems differ on the order of coefficients, so only an integer label is clear.
            label = _number(where, value) if is_scalar else None
            facts.moduli.append(Modulus(f"{where}, which states the field's polynomial", label))
        elif isinstance(value, str):
            statements.read_prose(value, where, facts, is_binding=False)
        elif value is None:
            facts.remarks.append(f"skipped {where}, which is no plain matrix")
        elif is_scalar and name in ("n", "k", "q"):
            statements.state_setting(name, _number(where, value), where, facts, is_binding=True)
        elif is_scalar:
            facts.remarks.append(f"skipped {where}, which is one number")
        else:
            matrices[name] = value
    if not matrices:
        raise InputError("the file holds no plain matrix; of a gf array H, save double(H.x)")

    def read(name: str) -> Table:
        check_name(f"{name} =", facts)
        return array_table(_dense(matrices[name]))

    return [Part(partial(str, f"{name:.40}"), name, partial(read, name)) for name in matrices]


def _number(where: str, value: Any) -> int:
    return int(integer_array(where, _dense(value)).item())


def _dense(matrix: Any) -> Array:
    if isinstance(matrix, np.ndarray):
        return integer_array("the array", matrix)
    with damage_named("sparse matrix"):
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        entries = matrix.reshape(-1, matrix.shape[-1]).tocoo()
    # Entries at one place add up. Past this size any value is out of range alike.
    values = np.clip(integer_array("the matrix", entries.data).astype(object), -999, 999)
    places = entries.row.astype(np.int64) * entries.shape[1] + entries.col
    distinct, which = np.unique(places, return_inverse=True)
    dense = np.zeros(entries.shape, np.int16)
    dense.flat[distinct] = np.clip(np.bincount(which, values.astype(float)), -999, 999)
    return dense
