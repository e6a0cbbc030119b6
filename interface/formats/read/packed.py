"""Words written as digits side by side, such as `0011, 1100`."""

from dataclasses import replace

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid, Table


def packed_table(grid: Grid, facts: Facts) -> Table | None:
    """The rows, if the tokens are packed digits; None if each token is one entry."""
    grid = _without_full_stop(grid)
    joined = "".join(grid.vocabulary)
    sizes = np.fromiter(map(len, grid.vocabulary), np.int64)
    if sizes.max() < 2 or facts.length == 1:
        return None
    if not (joined.isascii() and joined.isdigit() and sizes.min()):
        _refuse_damaged_word(grid)
        return None
    if not _is_packed(grid, sizes, facts):
        return None
    lengths = sizes[grid.ids]
    if _lines_are_rows(grid, lengths, facts):
        lengths = np.add.reduceat(lengths, grid.starts)
        firsts = grid.starts
    else:
        firsts = np.arange(len(lengths))
    if (lengths != lengths[0]).any():
        raise _unequal(grid, lengths, firsts)
    digits = np.frombuffer("".join(grid.tokens(slice(None))).encode(), np.uint8) - np.uint8(48)

    def place(row: int, column: int) -> str:
        return f"{grid.place(int(firsts[row]))}, digit {column + 1}"

    return Table(digits.reshape(len(lengths), -1), place)


def _without_full_stop(grid: Grid) -> Grid:
    """A list in a paper ends its sentence."""
    *others, last = grid.vocabulary
    ends_sentence = (
        len(last) > 2 and last[-1] == "." and grid.first(len(others)) + 1 == len(grid.ids)
    )
    if ends_sentence and all(map(str.isdigit, others)):
        return replace(grid, vocabulary=[*others, last[:-1]])
    return grid


def _refuse_damaged_word(grid: Grid) -> None:
    """Among words of digits, 0011 must not become eleven because a neighbour is 1100.0."""
    if any(len(token) > 1 and token[0] == "0" and token.isdigit() for token in grid.vocabulary):
        for number, token in enumerate(grid.vocabulary):
            if not (token.isascii() and token.isdigit()):
                place = grid.place(grid.first(number))
                raise InputError(f"{place}: {quoted(token)} is not a word of digits")


def _is_packed(grid: Grid, sizes: Array, facts: Facts) -> bool:
    if grid.is_rectangular and facts.length == grid.widths[0]:
        # Four words of length four to a line are words only if they cannot be levels.
        is_square = facts.length == sizes.min() == sizes.max()
        return bool(
            is_square and (sizes[0] > 3 or max(map(int, grid.vocabulary)) >= (facts.q or 256))
        )
    if facts.length == sizes.min() == sizes.max() or sizes.min() > 3:
        return True
    has_padding = any(len(token) > 1 and token[0] == "0" for token in grid.vocabulary)
    is_column = grid.widths.max() == 1
    if facts.q is None or facts.q <= 10:
        # A few long tokens among single digits are levels out of range.
        return bool(is_column or has_padding or 2 * (sizes[grid.ids] > 1).sum() > len(grid.ids))
    if sizes.max() > 3 or max(map(int, grid.vocabulary)) >= facts.q:
        return bool(is_column or (has_padding and sizes.min() == sizes.max()))
    if is_column and facts.length is None:
        raise InputError(
            f"{grid.place(grid.first(int(np.argmax(sizes))))}: this could be one level or packed "
            f"digits; give {option('length', 1)} or {option('length', sizes.max())}"
        )
    return bool(is_column)


def _lines_are_rows(grid: Grid, lengths: Array, facts: Facts) -> bool:
    """Whether the tokens of a line are the blocks of one row, as in `100 011`, or a row each."""
    totals = np.add.reduceat(lengths, grid.starts)
    if grid.widths.max() == 1 or (totals != totals[0]).any():
        return False
    if facts.length is not None:
        return bool(facts.length == totals[0])
    is_words, has_lines = facts.kind == "words", len(totals) > 1
    if (lengths != lengths[0]).any() and (is_words and not has_lines):
        return False
    doubt = (
        f"each group of digits could be a row ({option('length', lengths[0])}), "
        f"or each line ({option('length', totals[0])})"
    )
    if (lengths != lengths[0]).any():
        raise InputError(
            f"{grid.place(0)}: entries have several digits; give a larger {option('q', 'Q')}, "
            f"or {option('length', totals[0])} if each line is one row of packed digits"
        )
    if not is_words and (has_lines or grid.delimiter == " "):
        raise InputError(f"{grid.place(0)}: {doubt}; give one of these")
    if has_lines and grid.delimiter != ",":
        facts.remarks.append(f"{doubt}; read each group as a word")
    return False


def _unequal(grid: Grid, lengths: Array, firsts: Array) -> InputError:
    if not any(len(token) > 1 and token[0] == "0" for token in grid.vocabulary):
        row = int(np.argmax(lengths < lengths.max()))
        return InputError(
            f"{grid.place(int(firsts[row]))}: the words have unequal lengths, as when a "
            "spreadsheet has stripped their leading zeros; format the cells as text"
        )
    usual = int(np.argmax(np.bincount(lengths)))
    row = int(np.argmax(lengths != usual))
    return InputError(
        f"{grid.place(int(firsts[row]))}: words of unequal length; "
        f"this one has length {lengths[row]}, and others have {usual}"
    )
