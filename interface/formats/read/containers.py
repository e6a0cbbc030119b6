"""From the bytes of a file to the labelled tables that it holds. The content decides the format."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.record import parse_json
from asymcodes.formats import npy
from asymcodes.formats.read import (
    alist,
    archives,
    formulas,
    matlab,
    matrix_market,
    numerals,
    octave,
    quasi_cyclic,
    statements,
    structured,
    vertices,
    workbook,
)
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Part, Sheet, Table
from asymcodes.formats.read.parts import MAX_JOINED
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.sections import Section, sections, square_sections
from asymcodes.formats.read.source import decode, excerpt, line_of, normalize
from asymcodes.formats.read.spelling import plain_measurements
from asymcodes.formats.read.text import column_sheet, text_grid, text_sheet

ALLOCATION = "asymcodes allocation"
Content = list[Part] | dict[str, Any] | str


def declared_content(data: bytes, wanted: int | str | None, facts: Facts) -> Content:
    """The tables of a format that announces itself; or a code file's object; or other text."""
    if data.startswith(npy.MAGIC):
        return _only(lambda: structured.array_table(structured.npy_array(data)))
    if data.startswith(archives.MAT_MAGIC):
        return archives.variable_parts(matlab.mat_variables(data), wanted, facts)
    if data.startswith(archives.ZIP_MAGIC):
        archive = archives.open_zip(data)
        if workbook.INDEX in archive.namelist():
            return _sheet_parts(workbook.sheet_texts(archive, data), wanted, facts)
        if all(member.endswith(".npy") for member in archive.namelist()):
            return archives.variable_parts(archives.npz_file(archive, data), wanted, facts)
    text = decode(data)
    if structured.JSON_OBJECT.match(text):
        return _json_content(parse_json(text), wanted, facts)
    text = normalize(text)
    if "%" in text and (banner := matrix_market.BANNER.search(text, 0, 10_000)):
        return _only(partial(matrix_market.matrix_market_table, text, banner, facts))
    if preamble := octave.PREAMBLE.match(text):
        strip_comments(preamble[0], facts)
        return archives.variable_parts(octave.text_variables(text), wanted, facts)
    return text


def content_of(data: bytes, name: str, wanted: int | str | None, facts: Facts) -> Content:
    """The tables of any file; or a code file's object; or the text of formulas."""
    content = declared_content(data, wanted, facts)
    if not isinstance(content, str):
        return content
    if facts.is_measured:
        return _text_parts(content, wanted, facts)
    if formulas.holds_formulas(content, facts):
        return content
    extension = name.lower().removesuffix(".gz").rpartition(".")[2]
    if extension == "alist":
        grid = text_grid(strip_comments(content, facts), facts)[0]
        return _only(partial(alist.alist_table, grid, facts), is_final=True)
    table = quasi_cyclic.expanded_table(content, extension == "qc", facts)
    if table := table or numerals.literal_table(content, facts):
        return _only(lambda: table, is_final=True)
    return _text_parts(content, wanted, facts)


def _only(read: Callable[[], Table], is_final: bool = False) -> list[Part]:
    return [Part(lambda: "the file", None, lambda: Sheet(read(), is_final=is_final))]


def _json_content(data: dict[str, Any], wanted: int | str | None, facts: Facts) -> Content:
    if data.get("format") == ALLOCATION and not facts.is_measured:
        raise InputError(
            "this is an allocation of levels, not a code; a design for these measured cells "
            "makes one: `asymcodes design --measured FILE`, or `design_measured`"
        )
    if data.get("format") in ("asymcodes", ALLOCATION):
        return data
    if facts.is_measured:
        if sheet := structured.frame_sheet(data):
            return [Part(lambda: "the file", None, lambda: sheet)]
        return archives.variable_parts(structured.json_variables(data), wanted, facts)
    structured.state_keys(data, facts)
    if "lines" in data and "rows" not in data:
        return formulas.json_text(data, facts)
    return _only(partial(structured.json_table, data, facts))


def _sheet_parts(texts: dict[str, str], wanted: int | str | None, facts: Facts) -> list[Part]:
    def on_sheet(title: str, part: Part) -> Part:
        return Part(lambda: f"sheet {quoted(title)} at {part.where()}", title, part.read)

    parts = []
    for title, text in texts.items():
        if re.search("[0-9],|,[0-9]", text) if facts.is_measured else sections(text):
            parts += [on_sheet(title, part) for part in _text_parts(text, wanted, facts)]
        else:
            for line in text.split("\n"):
                statements.read_prose(line, f"sheet {quoted(title)}", facts, is_binding=False)
    if not parts:
        raise InputError("no sheet of the workbook holds rows of numbers")
    return parts


def _text_parts(text: str, wanted: int | str | None, facts: Facts) -> list[Part]:
    if facts.kind == "vertices":
        return vertices.vertex_parts(text, facts)
    if facts.has_columns:
        return [Part(lambda: "line 1", None, partial(column_sheet, text, facts))]
    if facts.is_measured:
        text = plain_measurements(text, facts)
    blocks = sections(numerals.as_digits(text, facts))
    first_row = blocks[0].first_row if blocks else 0
    if facts.is_measured:
        blocks = square_sections(text, blocks)
    if len(blocks) < 2 or _is_one_table(text, blocks, wanted, facts):
        blocks = [Section(0, first_row, len(text), False, False)]

    def read(block: Section) -> Sheet:
        own = excerpt(text, block.start, block.stop)
        if block.start and not _polynomials_in(own).moduli:
            # What the top of the file says of the field holds for all its matrices.
            facts.moduli += _polynomials_in(text[: block.start]).moduli
        return _text_sheet(own, facts)

    return [Part(partial(line_of, text, b.first_row), None, partial(read, b)) for b in blocks]


def _polynomials_in(text: str) -> Facts:
    found = Facts()
    for number, line in enumerate(text.split("\n"), 1):
        statements.read_polynomials(line[: statements.LONGEST], f"line {number}", found)
    return found


def _is_one_table(text: str, blocks: list[Section], wanted: int | str | None, facts: Facts) -> bool:
    """Whether the blocks belong together, which takes at least that no title parts them."""
    if facts.is_measured or any(block.is_titled for block in blocks[1:]):
        return False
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


def _text_sheet(text: str, facts: Facts) -> Sheet:
    text = numerals.strip_directives(strip_comments(text, facts), facts)
    if structured.JSON_OBJECT.match(text):
        raise InputError("JSON can have neither comments nor typographic quotation marks")
    if facts.base is not None:
        return Sheet(numerals.numeral_table(text, facts), is_final=True)
    grid, title, may_have_frame = text_grid(text, facts)
    if not facts.is_measured and alist.looks_like_alist(grid):
        return Sheet(alist.alist_table(grid, facts), is_final=True)
    return text_sheet(grid, title, may_have_frame, facts)
