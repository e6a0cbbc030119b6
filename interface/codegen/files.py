"""Writing generated code: several files, all or none."""

from __future__ import annotations

import os
import shlex
from contextlib import ExitStack
from pathlib import Path

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.payload import sector_bits
from asymcodes.algebra.decoding.layers import layers_of
from asymcodes.algebra.proof import require_correcting
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import integer
from asymcodes.codegen.c import c_files
from asymcodes.codegen.text import MARK, identifier
from asymcodes.codegen.verilog import verilog_files
from asymcodes.formats.files import File, writing

MAX_VECTOR_CELLS = 1 << 21
MAX_VECTORS = 10_000
_EXTENSIONS = {"c": (".c",), "verilog": (".sv", ".v")}
_NAMES = {"c": "C", "verilog": "Verilog"}


def generate(code: Code, target: File, format: str, vectors: int, source: str) -> list[Path]:
    """`source` is how a command would name the code. The result is the files written."""
    path = _checked_path(target, format)
    name = identifier(path.stem)
    integer("vectors", vectors, 0, min(MAX_VECTORS, max(MAX_VECTOR_CELLS // code.length, 4)))
    if code.size < 2:
        raise InputError(f"a code with {counted(code.size, 'word')} can carry no data")
    require_correcting(code, code.channel)
    command = f"asymcodes export {source} --format {format} -o {shlex.quote(path.name)}"
    command += f" --vectors {vectors}" * (vectors > 0)
    code.encoder.remark()
    try:
        if code.channel.shared_cell is None:
            raise LimitError("its channel is not the same in every cell")
        write = c_files if format == "c" else verilog_files
        texts = write(code, layers_of(code, code.channel), name, vectors, command)
    except LimitError as error:
        raise LimitError(
            f"no {_NAMES[format]} is generated for this {code.parameters} code: {error}. "
            + _advice(code, format)
        ) from None
    paths = {path.with_name(name + end.replace(".sv", path.suffix)): t for end, t in texts.items()}
    for other in paths.keys() - {path}:
        _check_ours(other)
    with ExitStack() as stack:
        for each, text in paths.items():
            stack.enter_context(writing(each)).write(text.encode("ascii"))
    return list(paths)


def _checked_path(target: File, format: str) -> Path:
    extensions = _EXTENSIONS[format]
    if not isinstance(target, str | os.PathLike) or Path(target).suffix not in extensions:
        raise InputError(
            f"{option('format', format)} takes its names from the output file, which must end in "
            f"{' or '.join(extensions)}, such as ecc{extensions[0]}"
        )
    return Path(target)


def _check_ours(path: Path) -> None:
    """The user did not name this file, so may not expect it to be replaced."""
    if path.is_file():
        with path.open("rb") as stream:
            if MARK.encode() not in stream.read(200):
                raise InputError(f"{path} would be replaced, but was not generated; move it away")


def _advice(code: Code, format: str) -> str:
    q, n, errors = code.q, code.length, max(code.channel.errors, 1)
    if format == "c":
        bits = sector_bits(code)
        return (
            f"`asymcodes design --q {q} --data-bits {bits} --errors {errors}` gives one that has it"
        )
    advice = f"`asymcodes build coset --q {q} --length {n}` gives one for one error"
    if q & (q - 1) == 0:
        family = "bch --q 2" if q == 2 else f"gray --q {q}"
        advice += f", and `asymcodes build {family} --length {n} --errors {errors}` for more"
    return advice + "; or give --format c"
