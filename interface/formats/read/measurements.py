"""A table of measurements from any file: its numbers, and the names of its rows and columns."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import MAX_Q
from asymcodes.formats import npy
from asymcodes.formats.read import archives, latex, matrix_market, structured, workbook
from asymcodes.formats.read.brackets import is_bracketed
from asymcodes.formats.read.delimited import COLUMNS
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.matlab import mat_variables
from asymcodes.formats.read.parts import Part, chosen_part
from asymcodes.formats.read.prose import blank_comments
from asymcodes.formats.read.sections import sections
from asymcodes.formats.read.source import decode, excerpt, line_of, normalize
from asymcodes.formats.read.tallies import (
    Measurements,
    Row,
    from_array,
    from_frame,
    from_rows,
    is_value,
)
from asymcodes.formats.read.text import text_grid

_NOT_A_ROW = re.compile(r"[-=+|:\s,;]*+|sep=.")
_ROWS_ON_ONE_LINE = re.compile(r"[^;\n\[{]++;[^\n\[{]++")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．", "0123456789.")


def read_measurements(data: bytes, wanted: int | str | None, facts: Facts) -> Measurements:
    """`wanted` picks one of several tables."""
    return chosen_part(_parts(data, facts), wanted, "table").read()


def _parts(data: bytes, facts: Facts) -> list[Part[Measurements]]:
    if data.startswith(npy.MAGIC):
        return _named({"the array": structured.npy_array(data)})
    if data.startswith(archives.MAT_MAGIC):
        with archives.damage_named("MAT-file"):
            return _named(dict(mat_variables(data)))
    if data.startswith(archives.ZIP_MAGIC):
        archive = archives.open_zip(data)
        if "xl/workbook.xml" in archive.namelist():
            sheets = workbook.sheet_texts(data).items()
            return [
                part._replace(name=title, where=partial(str, f"sheet {quoted(title)}"))
                for title, text in sheets
                if re.search("[0-9],|,[0-9]", text)
                for part in _text_parts(text, facts)
            ]
        if all(member.endswith(".npy") for member in archive.namelist()):
            return _named(archives.npz_arrays(archive, data))
    text = decode(data)
    if structured.JSON_OBJECT.match(text):
        return _json_parts(structured.parse_json(text))
    text = normalize(text)
    if matrix_market.BANNER.search(text, 0, 10_000):
        return _named({"the matrix": _matrix_market(text)})
    return _text_parts(text, facts)


def _named(variables: dict[str, Any]) -> list[Part[Measurements]]:
    """Each matrix; or one table, if the variables are its columns."""
    shapes = {name: getattr(value, "shape", ()) for name, value in variables.items()}
    columns = [
        name for name, shape in shapes.items() if np.prod(shape) == max(shape, default=0) > 1
    ]
    matrices = [name for name, shape in shapes.items() if len(shape) > 1 and name not in columns]
    matrices = [name for name in matrices if min(shapes[name]) > 1]
    if not matrices and len(columns) > 1 and len({shapes[name] for name in columns}) == 1:
        table = np.column_stack([np.ravel(variables[name]) for name in columns])
        return [Part(lambda: "the file", None, partial(from_array, table, columns))]
    if not matrices:
        raise InputError("the file holds no table of numbers")
    return [
        Part(partial(str, f"{name:.40}"), name, partial(_of_matrix, variables[name]))
        for name in matrices
    ]


def _of_matrix(matrix: Any) -> Measurements:
    if isinstance(matrix, np.ndarray):
        return from_array(matrix)
    _check_square(*matrix.shape)
    with archives.damage_named("sparse matrix"):
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        return from_array(matrix.toarray())


def _check_square(rows: int, columns: int) -> None:
    if max(rows, columns) > MAX_Q:
        raise LimitError(f"the matrix is {rows} × {columns}; the limit is {MAX_Q} levels")


def _matrix_market(text: str) -> Any:
    with loading:
        from scipy.io import mminfo, mmread

    data = text[text.lower().index("%matrixmarket") :].encode()
    with archives.damage_named("MatrixMarket file"):
        rows, columns, entries = mminfo(io.BytesIO(b"%" + data))[:3]
        if entries > len(data):
            raise InputError(f"the file is cut short: it announces {entries} entries")
        if columns > 3:
            _check_square(rows, columns)
        return mmread(io.BytesIO(b"%" + data))


def _json_parts(data: dict[str, Any]) -> list[Part[Measurements]]:
    if data.get("format") == "asymcodes":
        raise InputError("this is a code file, not a table of measured cells")
    arrays = {}
    for name, value in data.items():
        if isinstance(value, list) and value and not isinstance(value[0], str):
            try:
                arrays[name] = np.array(value)
            except ValueError:
                raise InputError(f'"{name:.40}" has rows of unequal length') from None
    if "columns" in data and "data" in arrays:
        # A data frame that pandas has saved with orient="split".
        return [Part(lambda: "the file", None, partial(_frame, arrays["data"], data))]
    # What `asymcodes noise --json` prints has both.
    if "counts" in arrays:
        arrays.pop("probabilities", None)
    return _named(arrays)


def _frame(array: Any, data: dict[str, Any]) -> Measurements:
    rows, columns = data.get("index", []), data["columns"]
    are_lists = isinstance(rows, list) and isinstance(columns, list) and array.ndim == 2
    if not are_lists or len(columns) != array.shape[1] or len(rows) not in (0, len(array)):
        raise InputError('"index" and "columns" must name the rows and columns of "data"')
    return from_frame(array, columns, rows)


def _text_parts(text: str, facts: Facts) -> list[Part[Measurements]]:
    bare = blank_comments(_hide_percent(text))
    if _ROWS_ON_ONE_LINE.fullmatch(bare.strip()):
        bare = bare.replace(bare.strip(), f"[{bare.strip()}]")
    is_pasted = "[" in bare or "{" in bare or "\\\\" in bare or COLUMNS.search(bare)
    if not (is_pasted and _is_structured(bare)):
        return [
            Part(partial(_first_line, rows), None, partial(from_rows, rows, facts))
            for rows in _tables(_delimited_rows(bare))
        ]

    def read(own: str) -> Measurements:
        grid = text_grid(own, facts)[0]
        spans = zip(grid.starts.tolist(), grid.widths.tolist(), strict=True)
        rows = [
            Row(number, grid.tokens(slice(start, start + width)))
            for number, (start, width) in enumerate(spans, 1)
        ]
        return from_rows(rows, facts, "row")

    return [
        Part(
            partial(line_of, bare, b.first_row), None, partial(read, excerpt(bare, b.start, b.stop))
        )
        for b in sections(bare)
    ]


def _tables(rows: list[Row]) -> list[list[Row]]:
    """Each with its titles, if gaps or words part the rows into several squares; else all."""
    runs: list[list[int]] = []
    for index, row in enumerate(rows):
        if sum(map(is_value, row.cells)) > 1:
            if not runs or rows[runs[-1][-1]].number < row.number - 1:
                runs.append([])
            runs[-1].append(index)
    runs = [run for run in runs if len(run) > 1]
    widths = [sum(map(is_value, rows[run[-1]].cells)) for run in runs]
    if len(runs) < 2 or any(abs(len(run) - w) > 1 for run, w in zip(runs, widths, strict=True)):
        return [rows]
    edges = [0, *(run[-1] + 1 for run in runs[:-1]), len(rows)]
    return [rows[start:stop] for start, stop in pairwise(edges)]


def _first_line(rows: list[Row]) -> str:
    return f"line {rows[0].number}"


def _hide_percent(text: str) -> str:
    """After a number the sign is a unit, where elsewhere it starts a comment."""
    return re.sub(r"(?<=[0-9]) ?\\?%(?=[\s,;\"|&\\]|\Z)(?! *+[^\W\d])", "e-2", text)


def _is_structured(text: str) -> bool:
    if latex.BEGIN.search(text) or latex.BARE.match(text) or COLUMNS.search(text):
        return True
    lines = (line.rpartition("=")[2] if "dtype" not in line else line for line in text.split("\n"))
    return any(
        is_bracketed(line) and re.search(r"[\[{]\s*+(?:[-0-9.\[{]|$)", line) for line in lines
    )


def _delimited_rows(text: str) -> list[Row]:
    lines = text.split("\n")
    numeric = [line for line in lines[:2000] if len(re.findall("[0-9]++", line)) > 1]
    sample = "\n".join(numeric[len(numeric) // 2 :])
    delimiter = next((mark for mark in "\t;|," if mark in sample), " ")
    split: Callable[[list[str]], Iterable[list[str]]] = partial(map, str.split)
    if delimiter != " ":
        split = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        # Line by line, so that a stray quotation mark cannot swallow the rest.
        for number, line in enumerate(lines, 1):
            if not _NOT_A_ROW.fullmatch(line):
                line = line.strip().strip("|") if delimiter == "|" else line
                rows.append(
                    Row(number, [_plain(cell, delimiter) for cell in next(iter(split([line])))])
                )
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    return rows


def _plain(cell: str, delimiter: str) -> str:
    if cell.isascii() and cell.isdigit():
        return cell
    cell = cell.translate(_FULL_WIDTH).strip(" \t\"'$=")
    if re.fullmatch(r"[1-9][0-9]{0,2}(?:[ '][0-9]{3})++", cell):
        return re.sub("[ ']", "", cell)
    if re.fullmatch(r"[1-9][0-9]{0,2}(?:,[0-9]{3})++", cell) and delimiter == ",":
        return cell.replace(",", "")
    return cell.replace(",", ".") if is_value(cell.replace(",", ".")) else cell
