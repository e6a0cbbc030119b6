"""Rows given as numbers: each is the value of a word, first cell most significant.

A. E. Brouwer's tables hold binary codes so, under the line `$BASE=16`.
"""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from asymcodes.algebra.rings.words import index_array, words_of
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import brief, ceil_log, parse_decimal
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array, check_entries, integer
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid, Table
from asymcodes.formats.read.source import blank, line_of, position
from asymcodes.formats.read.titles import strip_titles

MAX_LENGTH = 1 << 12
_DIRECTIVE = re.compile(r"^[ \t]*+\$([A-Za-z]{4}(?=[ =])|N(?= ?=))[ =]++([^$\n]*+)$", re.MULTILINE)
_NUMERAL = re.compile(r"""[^\s,;\[\](){}"']++""")
_PREFIXES = {2: "0b", 8: "0o", 16: "0x"}
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


def strip_directives(text: str, facts: Facts) -> str:
    def read(match: re.Match[str]) -> str:
        key, value = match[1].upper(), match[2].strip()
        where = line_of(text, match.start())
        if key not in ("BASE", "N") or not re.fullmatch("[0-9]{1,9}", value):
            raise InputError(
                f"{where}: {quoted(match[0].strip())} is not carried out; "
                "list all the words instead"
            )
        origin = f"{where}, which says ${key}={value}"
        if key == "N":
            facts.state("length", integer(f"{where}: $N", int(value), 1, MAX_LENGTH), origin)
        else:
            facts.state("base", integer(f"{where}: $BASE", int(value), 2, 36), origin)
            facts.kind = facts.kind or "words"
            if facts.base == 16 and facts.q is None:
                facts.state("q", 2, origin)
        return blank(match)

    return _DIRECTIVE.sub(read, text) if "$" in text else text


def numeral_table(text: str, facts: Facts) -> Table:
    base = facts.base or 10
    q, length = _word_shape(facts)
    if base <= 10:
        text = strip_titles(text, facts)[0]
    width = ceil_log(base, q**length)
    values, offsets = [], []
    for match in _NUMERAL.finditer(text):
        digits = match[0].lower().removeprefix(_PREFIXES.get(base, ""))
        if not digits or digits.strip(_DIGITS[:base]):
            where = position(text, match.start())
            raise InputError(f"{where}: {quoted(match[0])} is not a number in base {base}")
        # Some of Brouwer's files run numbers of one width together.
        step = width if base == 16 and len(digits) % width == 0 and len(digits) > 32 else None
        for start in range(0, len(digits), step or len(digits)):
            values.append(_value(digits[start : start + (step or len(digits))], base))
            offsets.append(match.start() + start)
    return words_table(np.array(values, object), lambda row: position(text, offsets[row]), facts)


def _value(digits: str, base: int) -> int:
    digits = digits.lstrip("0") or "0"
    if len(digits) > 8 * MAX_LENGTH or (base not in (2, 8, 10, 16) and len(digits) > 4000):
        raise InputError(f"a number of {len(digits)} digits is too long to be a word")
    return parse_decimal(digits) if base == 10 else int(digits, base)


def _word_shape(facts: Facts) -> tuple[int, int]:
    if facts.length is None:
        raise InputError(f"numbers do not say how long the words are; give {option('length', 'N')}")
    length = integer("the length of words given as numbers", facts.length, 1, MAX_LENGTH)
    return facts.alphabet().q, length


def words_table(values: Array, place: Callable[[int], str], facts: Facts) -> Table:
    q, length = _word_shape(facts)
    check_entries("the list of words", 8 * len(values), length)
    values, count = values.astype(object), q**length
    if (wrong := (values < 0) | (values >= count)).any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"{place(row)}: {brief(values[row])} is not the value of a word of length {length} "
            f"on {q} levels, which is in 0..{brief(count - 1)}"
        )
    return Table(words_of(index_array(values, count), [q] * length), lambda row, _: place(row))


def numeral_hint(grid: Grid, facts: Facts) -> str:
    """What to add to a refusal, if the tokens may be the values of words."""
    tokens = grid.vocabulary
    is_list = grid.widths.max() == 1 or (len(grid.widths) == 1 and max(map(len, tokens)) > 1)
    if facts.kind != "words" or not is_list or max(map(len, tokens)) > 1000:
        return ""
    prefixed = re.fullmatch("(0[xb])[0-9a-fA-F]++", tokens[0])
    if prefixed:
        base = 16 if prefixed[1] == "0x" else 2
    elif all(re.fullmatch("0|[1-9][0-9]*+", token) for token in tokens):
        base = 10
        if facts.length and max(map(int, tokens)) >= (facts.q or 2) ** min(facts.length, 4000):
            return ""
    else:
        return ""
    options = option("base", base) + ("" if facts.length else f" and {option('length', 'N')}")
    return f". If each number is the value of a word, give {options}"
