"""A solver's answer for the confusion graph: vertex v is the word whose value is v - 1."""

import re
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import check_entries
from asymcodes.formats.read.entries import values_of
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Part, Sheet, Table
from asymcodes.formats.read.numerals import word_shape, words_table
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.source import blank, excerpt, line_of
from asymcodes.formats.read.text import text_grid

# In DIMACS solutions, `c` starts a comment, `s` the summary and `v` a line of vertices.
_MARKS = re.compile(r"^(?:c(?![^ \t\n]).*|v(?=[ \t]))", re.MULTILINE)
_SUMMARY = re.compile(
    r"^(?:s(?![^ \t\n])(?P<words>.*)|size=(?P<size>[0-9]{1,9}), weight=[0-9]++:)", re.MULTILINE
)
_COVER = re.compile(r"^.{0,200}?vertex[ _-]?cover.*", re.IGNORECASE | re.MULTILINE)
_SETS = {"is", "mis", "mwis", "ind", "cqu", "clq", "clique"}
_COVERS = {"vc", "mvc"}
_STATUSES = {"optimum", "optimal", "satisfiable", "feasible", "found"}


@dataclass
class _Summary:
    """What a solution says of itself."""

    where: str = ""
    is_cover: bool = False
    vertices: int | None = None
    size: int | None = None


def vertex_parts(text: str, facts: Facts) -> list[Part]:
    """One part for each solution, as cliquer can list several."""
    starts = [match.start() for match in _SUMMARY.finditer(text) if re.search("[0-9]", match[0])]
    edges = pairwise([0, *starts[1:], len(text)])

    def read(start: int, stop: int) -> Sheet:
        return Sheet(_solution_table(excerpt(text, start, stop), facts), is_final=True)

    return [
        Part(partial(line_of, text, first), None, partial(read, start, stop))
        for first, (start, stop) in zip(starts or [0], edges, strict=True)
    ]


def _solution_table(text: str, facts: Facts) -> Table:
    summary = _Summary()
    if "over" in text and (cover := _COVER.search(text)):
        text = _read_cover_line(text, cover, summary, facts)
    text = _MARKS.sub(blank, strip_comments(text, facts))
    text = _SUMMARY.sub(lambda match: _read_summary(match, summary), text)
    grid = text_grid(text, facts)[0]
    numbers = Table(values_of(grid)[grid.ids, None], lambda row, column: grid.place(row))
    return vertex_table(numbers, facts, summary)


def _read_cover_line(text: str, line: re.Match[str], summary: _Summary, facts: Facts) -> str:
    where = line_of(text, line.start())
    if re.match(r"\s*+(?:c\s|[#%/])", line[0]):
        # Some solvers report the size of the cover, and then list the rest.
        if not re.search(r"^s +m?vc\b", text, re.MULTILINE):
            facts.remarks.append(
                f"{where} speaks of a vertex cover, but the vertices were read as the code; "
                "a cover needs the line `s vc VERTICES SIZE`"
            )
        return text
    if re.search("[0-9]", line[0]):
        return text
    summary.where, summary.is_cover = where, True
    return text[: line.start()] + blank(line) + text[line.end() :]


def _read_summary(match: re.Match[str], summary: _Summary) -> str:
    where = line_of(match.string, match.start())
    words = (match["words"] or match["size"] or "").lower().split()
    numbers = [int(word) for word in words if re.fullmatch("[0-9]{1,18}", word)]
    names = {word for word in words if not word.isdigit()}
    if not names <= (_SETS | _COVERS | _STATUSES) or len(numbers) > 2:
        raise InputError(
            f"{where}: {quoted(match[0].strip())} announces neither an independent set (`s is`) "
            "nor a vertex cover (`s vc`)"
        )
    summary.is_cover = summary.is_cover or bool(names & _COVERS)
    if numbers or names & _COVERS:
        summary.where = where
        summary.vertices, summary.size = [None, None, *numbers][-2:]
    return blank(match)


def vertex_table(table: Table, facts: Facts, summary: _Summary | None = None) -> Table:
    """The words of the vertices that a table lists."""
    summary = summary or _Summary()
    facts.q = facts.q or 2
    q, length = word_shape(facts)
    numbers, count = table.values.ravel(), q**length
    tokens = np.arange(len(numbers))
    if len(numbers) == count and set(numbers.tolist()) <= {0, 1}:
        # Some solvers answer with a 0 or a 1 for every vertex.
        tokens = np.flatnonzero(numbers)
        numbers = tokens + 1

    def place(row: int) -> str:
        return table.place(*divmod(int(tokens[row]), table.values.shape[1]))

    numbers = numbers.astype(object)
    words = f"words of length {length} on {q} levels"
    complaint = f"there is no vertex {{}}; {words} are numbered 1..{brief(count)}"
    Table(numbers[:, None], lambda row, _: place(row)).check_range(1, count, complaint)
    if summary.vertices not in (None, count):
        raise InputError(
            f"{summary.where} says {summary.vertices} vertices, "
            f"but there are {brief(count)} {words}"
        )
    if summary.size not in (None, len(numbers)):
        raise InputError(
            f"{summary.where} says that {summary.size} vertices follow, but {len(numbers)} do"
        )
    if not summary.is_cover:
        return words_table(numbers - 1, place, facts)
    facts.remarks.append(f"{summary.where} announces a vertex cover, so the code is all the rest")
    check_entries("the list of words", 8 * (count - len(numbers)), length)
    others = np.setdiff1d(np.arange(count), numbers.astype(np.int64) - 1)
    if len(others) + len(numbers) != count:
        raise InputError("the vertex cover names a vertex twice")
    return words_table(others, lambda row: summary.where, facts)
