"""Exporting a code for other systems. docs/formats.md specifies each format."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import GroupSum, PolarPlanes, Stages
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import is_command_line, option
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import choice, integer
from asymcodes.formats.files import File
from asymcodes.formats.write import dense, formulas, latex, scripts, sparse, states
from asymcodes.formats.write.listing import MAX_EXPORT_ENTRIES, Listing, make_listing
from asymcodes.formats.write.target import format_for, write_chunks

CONTENTS = (
    "parity-check",
    "generator",
    "words",
    "polynomial",
    *formulas.TITLES,
    states.QUANTUM_STATES,
)
LANGUAGES = ("c", "verilog")
WRITERS: dict[str, Callable[[Listing], Iterator[bytes]]] = {
    "text": dense.write_text,
    "csv": dense.write_csv,
    "json": dense.write_json,
    "npy": dense.write_npy,
    "mtx": sparse.write_matrix_market,
    "matrixmarket": sparse.write_matrix_market,
    "alist": sparse.write_alist,
    "latex": latex.write_latex,
    "sage": scripts.write_sage,
    "gap": scripts.write_gap,
    "magma": scripts.write_magma,
    "matlab": scripts.write_matlab,
    "octave": scripts.write_matlab,
}
_EXTENSIONS = {
    **dict.fromkeys(("", ".txt", ".dat"), "text"),
    **{f".{name}": name for name in ("csv", "json", "npy", "mtx", "alist", "sage", "gap", "magma")},
    ".tex": "latex",
    ".g": "gap",
    ".mag": "magma",
    ".m": "matlab",
    ".c": "c",
    ".sv": "verilog",
    ".v": "verilog",
}


def export(
    code: Code,
    target: File,
    *,
    what: str | None = None,
    format: str | None = None,
    limit: int | None = None,
    plane: int | None = None,
    vectors: int = 0,
) -> None:
    """Write a code's matrices, words or equations for another system, or the code as a program.

    Args:
        target: A path, which is written atomically, or a binary stream.
        what: "parity-check" (the default for a linear code), "generator", "words" (the default for
            others), "polynomial", "equations", "codeword", "enumerator", or "quantum-states" for a
            self-complementary binary 1-code.
        format: One of those in docs/formats.md. By default a path's extension picks it, and a
            stream gets text. "c" and "verilog" are in docs/firmware.md, and need a path.
        limit: Write only so many words.
        plane: Take the code of this plane of a multilevel code, counted from 0.
        vectors: With "c" or "verilog", also write a test with so many blocks.

    >>> import io
    >>> export(LinearCode([[1, 2]], 5), stream := io.BytesIO(), what="generator", format="csv")
    >>> stream.getvalue()
    b'1,2\\n'
    """
    write(as_code("code", code), target, what, format, limit, plane, vectors, "code.json")


def write(
    code: Code,
    target: File,
    what: str | None,
    format: str | None,
    limit: int | None,
    plane: int | None,
    vectors: int,
    source: str,
) -> list[Path]:
    """`source` is how a command names the code. The result is the files of any generated code."""
    if plane is not None:
        code, source = _plane_of(code, plane), f"{source} --plane {plane}"
    format = format_for(target, _EXTENSIONS) if format is None else format
    if choice("format", format, [*WRITERS, *LANGUAGES]) in LANGUAGES:
        if what is not None or limit is not None:
            raise InputError(
                f"{option('format', format)} writes a program, and takes neither what nor limit"
            )
        with loading:
            from asymcodes.codegen.files import generate
        return generate(code, target, format, vectors, source)
    if vectors:
        raise InputError(f"{option('vectors', 'N')} needs {option('format', 'c|verilog')}")
    _write_listing(code, target, what, format, limit)
    return []


def _plane_of(code: Code, plane: int) -> Code:
    if (polar := code.view(PolarPlanes)) is not None:
        checks = polar.checks(integer("plane", plane, 0, len(polar.free) - 1))
        coset = "the code file's word and cells give its coset representative"
        return LinearCode(checks, 2, construction=f"plane {plane} of a polar code; {coset}")
    stages = code.view(Stages)
    if stages is None:
        raise InputError(
            f"{option('plane', 'I')} needs a multilevel code, unlike this {code.parameters} code"
        )
    own = stages.codes[integer("plane", plane, 0, len(stages.codes) - 1)]
    if own is None:
        raise InputError(f"plane {plane} holds no message: its only word is 0")
    return own


def _ways_to_a_matrix(code: Code) -> str | None:
    """For a code that is not linear, but is made from linear ones."""
    if (polar := code.view(PolarPlanes)) is not None:
        last = len(polar.free) - 1
        planes = f"{option('plane', 'I')}, with I in 0..{last}," if last else option("plane", 0)
        return f"give {planes} for a plane's linear code"
    depth, inner = 0, code
    while not isinstance(inner, LinearCode) and inner.view(Stages) is None:
        if not hasattr(inner, "outer"):
            return None
        depth, inner = depth + 1, inner.outer
    flags = " --outer" * depth if is_command_line() else f" code{'.outer' * depth}" * (depth > 0)
    if (stages := inner.view(Stages)) is not None:
        last = len(stages.codes) - 1
        return f"give{flags} {option('plane', 'I')}, with I in 0..{last}, for a plane's BCH code"
    return (
        f"give{flags} for the {inner.parameters} linear code that it is made from"
        if depth
        else None
    )


def _check_listable(code: Code, what: str | None, limit: int | None) -> None:
    """A long code for storage has matrices or a program, where a list of its words is no help."""
    needs_linear = what not in (None, "words", "enumerator", states.QUANTUM_STATES)
    if what == "equations" and code.view(GroupSum) is not None:
        return
    is_endless = what in (None, "words") and limit is None
    is_endless &= code.rough_bits + math.log2(code.length) > math.log2(MAX_EXPORT_ENTRIES) + 1
    if (needs_linear or is_endless) and (ways := _ways_to_a_matrix(code)):
        raise InputError(
            f"this {code.parameters} code has no matrix of its own; {ways}, or "
            f"{option('format', 'c')} for its whole encoder and decoder"
            + ("" if is_command_line() else "; `save` writes a code file")
        )


def _write_listing(
    code: Code, target: File, what: str | None, format: str, limit: int | None
) -> None:
    if what is not None:
        choice("what", what, CONTENTS)
    _check_listable(code, what, limit)
    if what is None:
        what = "parity-check" if isinstance(code, LinearCode) and limit is None else "words"
    if limit is not None:
        limit = integer("limit", limit, 1, 1 << 48)
        if what != "words":
            raise InputError(f"{option('limit', 'N')} applies only to {option('what', 'words')}")
    if what == "polynomial":
        write_chunks(formulas.write_polynomial(code, format), target)
    elif what in formulas.TITLES:
        write_chunks(formulas.write_formulas(code, what, format), target)
    elif what == states.QUANTUM_STATES:
        write_chunks(states.write_states(code, format), target)
    else:
        write_chunks(WRITERS[format](make_listing(code, what, limit)), target)
