"""Lines of entries with spaces, tabs, commas or semicolons between them."""

import re
from collections.abc import Iterator

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.read.grid import Grid
from asymcodes.formats.read.source import JOINED, blank, position

_QUOTED = re.compile(r"""=?"[^"\n;\t]*+"|'[\w.+-]++'|\$[0-9]++\$|(?<![^\s,;])'(?=[0-9])""")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=0)")
_DECIMAL_CELLS = re.compile(r"(?:[\s;]*+-?[0-9]++(?:,0++(?:[eE][+-][0-9]++)?)?(?![^\s;]))*+[\s;]*+")
_INNER = {mark: re.compile(rf"{mark}(?<=[^{mark}]{mark})[ \t{mark}]*+[^\s,;]") for mark in ";,\t"}
# Not after a colon: pandas calls a column "Unnamed: 0".
_SPACED = re.compile(r"[^\s,;:] ++[^\s,;]")
COLUMNS = re.compile(r"^ *+Columns? [0-9]++(?: (?:through|and) [0-9]++)?:? *+$", re.MULTILINE)


def unquote(text: str) -> str:
    if not any(mark in text for mark in "\"'$"):
        return text
    return _QUOTED.sub(lambda match: re.sub("[=\"'$]", " ", match[0]), text)


def cells(line: str, delimiter: str) -> list[str]:
    """The cells of one row, less the empty ones at its end."""
    if delimiter == " ":
        return line.split()
    line = line.rstrip(" \t,;")
    return list(map(str.strip, line.split(delimiter))) if line else []


def split_rows(
    text: str, row_end: str, delimiter: str, start: int = 0, stop: int | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Each row's offset and cells. A row ends with its line, or with `row_end`."""
    for line in text[start:stop].replace(row_end, "\n").split("\n"):
        yield start, cells(line.rstrip(" \t,;" + JOINED), delimiter)
        start += len(line) + 1


def delimited_grid(text: str) -> Grid:
    if (grid := digit_grid(text)) is not None:
        return grid
    text = unquote(text).replace("|", " ")
    if COLUMNS.search(text):
        return _column_blocks(text)
    marks = [mark for mark in ";,\t" if mark in text and _INNER[mark].search(text)]
    if "," in marks and len(marks) > 1 and _DECIMAL_CELLS.fullmatch(text):
        if "\n" not in text.strip():
            raise InputError("the commas could be decimal commas; put each row on its own line")
        text = _DECIMAL_COMMA.sub(".", text)
        marks.remove(",")
    if " " in text and _SPACED.search(text):
        marks = [*(mark for mark in marks if mark != "\t"), " "]
    elif marks[1:] and marks[-1] == "\t":
        marks = marks[:-1] if not re.search(r"[^\s,;]\t++[^\s,;]", text) else [*marks[:-1], " "]
    # Of two separators the stronger ends a row, as in "1 0; 0 1".
    row_end, delimiter = ["\n", *(marks or " ")][-2:]
    return Grid.of(text, split_rows(text, row_end, delimiter), delimiter)


def digit_grid(text: str) -> Grid | None:
    """The same grid at numpy's speed, if all lines are alike and all entries are one digit."""
    body = text.lstrip()
    start, size = len(text) - len(body), body.find("\n") + 1
    if size < 4 or size % 2 or len(body) % size or body[1] not in " ,;\t" or not body.isascii():
        return None
    lines = np.frombuffer(body.encode(), np.uint8).reshape(-1, size)
    digits = lines[:, ::2] - np.uint8(ord("0"))
    gaps = np.frombuffer((body[1] * (size // 2 - 1) + "\n").encode(), np.uint8)
    if "\t" in text[:start] or digits.max() > 9 or (lines[:, 1::2] != gaps).any():
        return None
    vocabulary = [digit for digit in "0123456789" if digit in body]
    numbers = np.cumsum([digit in vocabulary for digit in "0123456789"]) - 1
    ids = numbers.astype(np.uint8)[digits.ravel()]
    widths = np.full(len(lines), size // 2)
    return Grid(vocabulary, ids, widths, lambda index: position(text, start + 2 * index), body[1])


def _column_blocks(text: str) -> Grid:
    """A wide matrix as MATLAB and Octave show it, in blocks under "Columns 21 through 30"."""
    headings = list(COLUMNS.finditer(text))
    text = COLUMNS.sub(blank, text)
    grid = Grid.of(text, split_rows(text, "\n", " "))
    heights, rest = divmod(len(grid.widths), len(headings))
    widths = grid.widths[:: heights or 1]
    if rest or not heights or not np.array_equal(grid.widths, np.repeat(widths, heights)):
        raise InputError("the blocks of columns do not fit together")
    for heading, before in zip(headings, (np.cumsum(widths) - widths).tolist(), strict=True):
        if re.findall("[0-9]+", heading[0])[0] != str(before + 1):
            raise InputError(f"{position(text, heading.end())}: column {before + 1} should follow")
    blocks = np.split(np.arange(len(grid.ids)), np.cumsum(widths * heights)[:-1])
    order = np.hstack([block.reshape(heights, -1) for block in blocks]).ravel()
    row_widths = np.full(heights, widths.sum())
    return Grid(grid.vocabulary, grid.ids[order], row_widths, lambda i: grid.place(int(order[i])))
