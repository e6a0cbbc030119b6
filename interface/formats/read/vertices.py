"""An independent-set solver's answer: vertex v is the word whose value is v - 1."""

import re

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.words import index_array, words_of
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import check_entries, integer
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.meaning import listed_code
from asymcodes.formats.read.source import blank

MAX_VERTEX_LENGTH = 1 << 12
_MARKS = re.compile(r"^(?:[cs](?![^ \t\n]).*|v(?=[ \t]))", re.MULTILINE)


def strip_solver_marks(text: str) -> str:
    """In DIMACS solutions, `c` starts a comment, `s` the summary and `v` a line of vertices."""
    return _MARKS.sub(blank, text)


def vertex_code(table: Table, facts: Facts) -> Code:
    if facts.length is None:
        raise InputError("vertex numbers do not say how long the words are; give --length N")
    length = integer("the length of words given as vertices", facts.length, 1, MAX_VERTEX_LENGTH)
    alphabet = Alphabet(facts.q or 2, facts.over == "field")
    numbers, count = table.values.ravel(), alphabet.q**length
    tokens = np.arange(len(numbers))
    if len(numbers) == count and set(numbers.tolist()) <= {0, 1}:
        # Some solvers answer with a 0 or a 1 for every vertex.
        tokens = np.flatnonzero(numbers)
        numbers = tokens + 1

    def place(row: int, column: int = 0) -> str:
        return table.place(*divmod(int(tokens[row]), table.values.shape[1]))

    check_entries("the list of words", 8 * len(numbers), length)
    numbers = numbers.astype(object)
    if (wrong := (numbers < 1) | (numbers > count)).any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"{place(row)}: there is no vertex {brief(numbers[row])}; words of length {length} "
            f"on {alphabet.q} levels are numbered 1..{brief(count)}"
        )
    words = words_of(index_array(numbers - 1, count), [alphabet.q] * length)
    return listed_code(Table(words, place), alphabet, "an independent set, given by its vertices")
