"""What one token means: an integer in any spelling, or an element of a field."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.conway import GAP_ELEMENT, gap_level, gap_order, subfield_power
from asymcodes.algebra.rings.formulas.reading import parse_polynomial
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.integers import ceil_log, is_prime, is_prime_power, parse_decimal
from asymcodes.algebra.support.validation import MAX_Q, Array
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid

MAX_DIGITS = 1 << 22
MISSING = {"nan", "na", "n/a", "null", "none", "inf", "true", "false", "..."}
PERCENT = "％"
"""Stands for a per cent sign that is a unit, and starts no comment."""

_NUMBER = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]{1,3}))?")
_PLAIN = re.compile(r"[+-]?[0-9]++(?:\.[0-9]*+)?(?:[eE][+-]?[0-9]++)?")
# A short list, so that a slip such as O for 0 is never taken for the generator.
_NAME = r"(?:\\?alpha|\\?omega|[$A-Z]\.1|z[0-9]?|[awαω])"
_TERM = rf"(?:(?:[0-9]+\*?)?{_NAME}(?:\^[0-9]+)?|[0-9]+)"
_POLYNOMIAL = re.compile(rf"-?{_TERM}(?:[+-]{_TERM}){{0,8}}")
_RESIDUE = re.compile(r"Zmod[np]ZObj\(([0-9]{1,3}),([0-9]{1,3})\)")

# Inside an entry, brackets and separators are disguised, so that splitting leaves it whole.
_COMPOUND = re.compile(
    r"Z\([0-9^]{1,5}\)|Zmod[np]ZObj\([0-9, \n]{3,80}\)|\^\{[0-9]{1,9}\}|(?<=[\w}]) [+-] (?=[\w\\$])"
)
_DISGUISE = str.maketrans("() ,{};\t|[]", "⟨⟩\0⸴\0\0⸴\0\0⟨⟩")
_REVEAL = str.maketrans("⟨⟩⸴", "(),", "\0\n")


def bind_entries(text: str) -> str:
    """Make one token each of `a + 1`, `Z(3^2)` and the like, without moving any character."""
    if not any(sign in text for sign in ("Z", "^", " + ", " - ")):
        return text
    return _COMPOUND.sub(lambda match: disguised(match[0]), text)


def disguised(text: str) -> str:
    return text.translate(_DISGUISE)


def revealed(text: str, gap: str) -> str:
    """The text before `bind_entries`, with `gap` for each space or brace that it took."""
    return text.replace("\0", gap).translate(_REVEAL)


def split_off(grid: Grid, where: slice | Array) -> tuple[Grid, list[str]]:
    """The grid less some tokens, and those as the names that they were."""
    return grid.without(where), [revealed(token, " ") for token in grid.tokens(where)]


def is_number(token: str) -> bool:
    return token == "." or _NUMBER.fullmatch(_digits(token)) is not None


def real_value(token: str) -> float:
    """nan if it is no number."""
    if _PLAIN.fullmatch(token):
        return float(token)
    if token == "." or not is_number(token):
        return math.nan
    return float(_digits(token)) / (100 if token.endswith(PERCENT) else 1)


def _digits(token: str) -> str:
    """Less a per cent sign, and the marks between groups of three digits."""
    token = token.removesuffix(PERCENT)
    return re.sub(r"(?<=[0-9])_(?=[0-9]{3})", "", token) if "_" in token else token


def is_element(token: str) -> bool:
    """Whether the token is an element written with symbols."""
    token = token.translate(_REVEAL)
    if len(token) > 200:
        return False
    polynomial = _POLYNOMIAL.fullmatch(token) and re.search(_NAME, token)
    return bool(polynomial or GAP_ELEMENT.fullmatch(token) or _RESIDUE.fullmatch(token))


def is_prose(cell: str) -> bool:
    has_word = re.search(r"[^\W\d]{2}", cell) is not None and not cell.startswith("0x")
    return has_word and cell.lower().strip("#-") not in MISSING and not is_element(cell)


def parse_integer(token: str) -> int:
    """The exact value of `3`, `-1`, `1.0`, `1.000e+00` or GAP's `.`."""
    if len(token) > MAX_DIGITS:
        raise LimitError(f"a number may have at most {MAX_DIGITS} digits")
    if token.isascii() and token.isdigit():
        return parse_decimal(token)
    if token == ".":
        return 0
    match = _NUMBER.fullmatch(token)
    if match is None:
        raise InputError(_complaint(token.translate(_REVEAL)))
    sign, whole, fraction, exponent = match.groups("")
    digits, point = whole + fraction, len(whole) + int(exponent or 0)
    if digits[max(point, 0) :].strip("0"):
        raise InputError(f"{token:.40} is not an integer")
    if exponent and (point > 15 or point > max(len(digits), 3)):
        raise InputError(f"{token:.40} has been rounded; in a spreadsheet, format cells as text")
    size = parse_decimal(digits[: max(point, 0)].ljust(max(point, 1), "0"))
    return -size if sign == "-" else size


def counts_up(tokens: Sequence[str], may_be_padded: bool = False) -> bool:
    """Whether the tokens are 0, 1, 2, ... or 1, 2, 3, ...; in a code, 00 and 01 are words."""
    if not tokens or (not may_be_padded and any(re.match("0[0-9]", t) for t in tokens[:2])):
        return False
    first = real_value(tokens[0])
    return first in (0, 1) and all(real_value(token) == first + i for i, token in enumerate(tokens))


def _complaint(token: str) -> str:
    if not token:
        return "an empty cell; write 0 if it is zero"
    if re.search(r"\.\.\.|[…⋯⋮]|\\[a-z]?dots", token):
        return f"{token:.20} stands for entries that were left out; print or paste them all"
    if token.startswith("<a"):
        return "GAP has left the entries out; print the matrix with Display"
    if re.fullmatch(r"[aαwω][0-9⁰¹²³⁴-⁹]+", token):
        return f"{quoted(token)} is not an integer; write a power of the generator as a^2"
    return f"{quoted(token)} is not an integer"


def values_of(grid: Grid, meaning: Callable[[str], int] = parse_integer) -> Array:
    """The value of each token of the vocabulary, in a type that holds them all."""
    values = []
    for number, token in enumerate(grid.vocabulary):
        try:
            values.append(meaning(token))
        except InputError as error:
            raise type(error)(f"{grid.place(grid.first(number))}: {error}") from None
    if "." in grid.vocabulary and "0" in grid.vocabulary:
        place = grid.place(grid.first(grid.vocabulary.index(".")))
        raise InputError(f"{place}: a dot means zero only in a file that never writes 0")
    size = max(map(abs, values), default=0)
    return np.array(values, np.int16 if size < 1 << 15 else np.int64 if size < 1 << 63 else object)


def state_symbols(grid: Grid, facts: Facts) -> list[str]:
    """The entries written with symbols, having recorded what they imply about the alphabet."""
    symbols = [token for token in grid.vocabulary if not token.isdigit() and is_element(token)]
    if symbols:
        facts.has_symbols = True
        token = symbols[0].translate(_REVEAL)
        place = grid.place(grid.first(grid.vocabulary.index(symbols[0])))
        if residue := _RESIDUE.fullmatch(token):
            facts.state_alphabet(f"Z{residue[2]}", place)
        elif not is_prime(facts.q or 2):
            facts.state("over", "field", f"{place}, which has the field element {token}")
    return symbols


def least_gap_field(symbols: list[str]) -> int | None:
    """The order of the smallest field that holds them, if all are in GAP's notation."""
    found = [GAP_ELEMENT.fullmatch(token.translate(_REVEAL)) for token in symbols]
    orders = {gap_order(each) if each else 0 for each in found}
    fields = (q for q in range(2, MAX_Q + 1) if is_prime_power(q))
    holding = (q for q in fields if all(_is_power(q, order) for order in orders))
    return next(holding, None) if orders else None


def _is_power(number: int, base: int) -> bool:
    return base > 1 and base ** ceil_log(base, number) == number


def element_values(grid: Grid, symbols: list[str], facts: Facts) -> Array:
    """The levels of a vocabulary that mixes integers and symbols."""
    alphabet, known = facts.alphabet(), set(symbols)
    name = next((found[0] for token in symbols if (found := re.search(_NAME, token))), "")

    def level(token: str) -> int:
        if token in known:
            return _element(token.translate(_REVEAL), name, alphabet, facts.gap_root)
        if abs(value := parse_integer(token)) >= alphabet.characteristic:
            raise InputError(f"{token:.20} is not in the prime field, yet others are symbols")
        return value % alphabet.characteristic

    return values_of(grid, level)


def _element(token: str, name: str, alphabet: Alphabet, gap_root: int | None) -> int:
    foreign = InputError(f"{token:.40} is not an element of {alphabet}")
    if residue := _RESIDUE.fullmatch(token):
        if int(residue[2]) != alphabet.q:
            raise foreign
        return int(residue[1])
    if gap := GAP_ELEMENT.fullmatch(token):
        return gap_level(alphabet, gap)
    # The generator of the alphabet itself has the level p.
    root = subfield_power(alphabet, gap_root, 1) if gap_root else alphabet.characteristic
    if root is None:
        raise foreign
    # Sage's z3 is the generator of GF(p^3).
    if alphabet.degree == 1 or (name[0] == "z" and name[1:] not in ("", str(alphabet.degree))):
        raise foreign
    if set(re.findall(_NAME, token)) != {name}:
        raise InputError(f"{token:.40} is not written in the generator {name}")
    p, table = alphabet.characteristic, tables(alphabet)
    powers, total = table.powers(root), 0
    for exponent, coefficient in parse_polynomial(token.replace(name, "x"), p).items():
        total = int(table.add[total, table.multiply[coefficient, powers[exponent % len(powers)]]])
    return total
