"""From the bytes of a file to the matrices that it holds. The content decides the format."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.formats import npy
from asymcodes.formats.read import (
    alist,
    archives,
    formulas,
    matrix_market,
    numerals,
    statements,
    structured,
    vertices,
    workbook,
)
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.parts import MAX_JOINED, Part, only_part
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.sections import Section, sections
from asymcodes.formats.read.source import decode, excerpt, line_of, normalize
from asymcodes.formats.read.text import code_table, text_grid


def plain_content(data: bytes, facts: Facts) -> Table | dict[str, Any] | str:
    """The table of a format that announces itself; or a code file's object; or free text."""
    if data.startswith(npy.MAGIC):
        return structured.array_table(structured.npy_array(data))
    text = decode(data)
    if structured.JSON_OBJECT.match(text):
        value = structured.parse_json(text)
        if "lines" in value and "rows" not in value:
            return formulas.json_text(value, facts)
        return value if value.get("format") == "asymcodes" else structured.json_table(value, facts)
    text = normalize(text)
    if "%" in text and (banner := matrix_market.BANNER.search(text, 0, 10_000)):
        return matrix_market.matrix_market_table(text, banner, facts)
    return text


def parts_of(
    data: bytes, name: str, wanted: int | str | None, facts: Facts
) -> list[Part[Table]] | dict[str, Any] | str:
    """The matrices of a file; or the object of a code file; or the text of formulas."""
    if data.startswith(archives.MAT_MAGIC):
        return _of_numbers(archives.mat_parts(data, facts), facts)
    if data.startswith(archives.ZIP_MAGIC):
        archive = archives.open_zip(data)
        if "xl/workbook.xml" in archive.namelist():
            return _sheet_parts(workbook.sheet_texts(data), wanted, facts)
        if all(member.endswith(".npy") for member in archive.namelist()):
            return _of_numbers(archives.npz_parts(archive, data, facts), facts)
    content = plain_content(data, facts)
    if isinstance(content, dict):
        return content
    if isinstance(content, Table):
        return _of_numbers(only_part(lambda: content), facts)
    if formulas.holds_formulas(content, facts):
        return content
    if name.lower().endswith(".alist"):
        grid = text_grid(strip_comments(content, facts), facts)[0]
        return only_part(partial(alist.alist_table, grid, facts))
    return _text_parts(content, wanted, facts)


def _of_numbers(parts: list[Part[Table]], facts: Facts) -> list[Part[Table]]:
    """The entries of an array may each stand for a word."""

    def read(part: Part[Table]) -> Table:
        table = part.read()
        if facts.kind == "vertices":
            return vertices.vertex_table(table, facts)
        if facts.base is None:
            return table
        if facts.base != 10:
            raise InputError(f"this file holds numbers, not digits; give {option('base', 10)}")
        width = table.values.shape[1]
        values = table.values.ravel()
        return numerals.words_table(values, lambda i: table.place(*divmod(i, width)), facts)

    return [part._replace(read=partial(read, part)) for part in parts]


def _sheet_parts(
    texts: dict[str, str], wanted: int | str | None, facts: Facts
) -> list[Part[Table]]:
    def on_sheet(title: str, part: Part[Table]) -> Part[Table]:
        return Part(lambda: f"sheet {quoted(title)} at {part.where()}", title, part.read)

    parts = []
    for title, text in texts.items():
        if sections(text):
            parts += [on_sheet(title, part) for part in _text_parts(text, wanted, facts)]
        else:
            for line in text.split("\n"):
                statements.read_prose(line, f"sheet {quoted(title)}", facts, is_binding=False)
    if not parts:
        raise InputError("no sheet of the workbook holds rows of numbers")
    return parts


def _text_parts(text: str, wanted: int | str | None, facts: Facts) -> list[Part[Table]]:
    if facts.kind == "vertices":
        return vertices.vertex_parts(text, facts)
    blocks = sections(text)
    is_untitled = not any(block.is_titled for block in blocks[1:])
    if len(blocks) < 2 or (is_untitled and _is_one_table(text, blocks, wanted, facts)):
        first_row = blocks[0].first_row if blocks else 0
        blocks = [Section(0, first_row, len(text), False, False)]

    def read(block: Section) -> Table:
        own = excerpt(text, block.start, block.stop)
        if block.start and not _polynomials_in(own).moduli:
            # What the top of the file says of the field holds for all its matrices.
            facts.moduli += _polynomials_in(text[: block.start]).moduli
        return _text_table(own, facts)

    return [Part(partial(line_of, text, b.first_row), None, partial(read, b)) for b in blocks]


def _polynomials_in(text: str) -> Facts:
    found = Facts()
    for number, line in enumerate(text.split("\n"), 1):
        statements.read_polynomials(line[: statements.LONGEST], f"line {number}", found)
    return found


def _is_one_table(text: str, blocks: list[Section], wanted: int | str | None, facts: Facts) -> bool:
    """Whether blocks with only empty lines, rules and comments between them belong together."""
    if wanted is not None:
        return wanted == "all" and len(blocks) > MAX_JOINED
    stated = Facts()
    with suppress(InputError):
        grid = text_grid(strip_comments(text, stated), stated)[0]
        if alist.looks_like_alist(grid):
            return True
        if stated.rows == len(grid.widths) and text.count("rows:") == 1:
            return True
    # Lists of words are often grouped, and pasted rows often come with a line between each two.
    is_words = "words" in (facts.kind, stated.kind) or "$BASE" in text
    if text.count("rows:") > 1 or not (is_words or all(block.is_one_line for block in blocks)):
        return False
    facts.remarks.append(
        f"read the {len(blocks)} blocks of rows as one {'list' if is_words else 'matrix'}; "
        f"{option('matrix', 'N')} takes the Nth alone"
    )
    return True


def _text_table(text: str, facts: Facts) -> Table:
    text = numerals.strip_directives(strip_comments(text, facts), facts)
    if structured.JSON_OBJECT.match(text):
        raise InputError("JSON can have neither comments nor typographic quotation marks")
    if facts.base is not None:
        return numerals.numeral_table(text, facts)
    grid, title, may_have_frame = text_grid(text, facts)
    if alist.looks_like_alist(grid):
        return alist.alist_table(grid, facts)
    return code_table(grid, title, may_have_frame, facts)
