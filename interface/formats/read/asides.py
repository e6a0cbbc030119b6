"""Words in a title or a comment that cast doubt on how the rows are read. Each earns a remark."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import GroupSum
from asymcodes.algebra.support.errors import quoted
from asymcodes.algebra.support.integers import is_prime
from asymcodes.formats.read.facts import Facts

READ_OVER = "it was read over {code.alphabet}"
# The rows may be the transpose or the seed of the matrix, or in another notation.
_NOT_AS_THEY_STAND = re.compile(
    r"\b[GH](?:\^\{?(?:[Tt]\b|\\top)|_?[Tt]\b *:?=|'(?= *:?=))"
    r"|(?i:transpos\w*|circulant|cyclic shifts|\bcolumns of \w+ *:|\b(?:exponents|logarithms)\b)"
)
_WITH_IDENTITY = re.compile(r"[\[(] *I(?:_?\{?\w{1,3}\}?)? *\||\| *I(?:_?\{?[\w-]{1,3}\}?)? *[\])]")
_OVER = re.compile(
    r"\bover \$?(?:\\math(?:bb|bf|rm)\{?)?(?P<letter>[FZ])\}?(?:_?\{?|/)(?P<q>[0-9]{1,3})"
    r"(?![0-9^])"
)
_MODULO = re.compile(r"(?:\b|\\p)mod(?:ulo)?[ {]++([0-9]{1,9})(?![\w^*])")
_ADJECTIVES = {"binary": 2, "ternary": 3, "quaternary": 4}
_ADJECTIVE = re.compile(
    rf"(?<![\w-])({'|'.join(_ADJECTIVES)}) (?:\S++ ){{0,2}}code\b", re.IGNORECASE
)
_LENGTH = re.compile(r"\b[Ll]ength ([0-9]{1,9})(?![\w^*])")


def note_asides(text: str, where: str, facts: Facts) -> None:
    def doubt(words: str, holds: Callable[[Code], bool], instead: str) -> None:
        facts.claim(f"{where} {words}", lambda code, _: not holds(code) and instead, False)

    text = unicodedata.normalize("NFKC", text.replace("ᵀ", "^T"))
    as_they_stand = "were read as they stand"
    if _WITH_IDENTITY.search(text):
        lacking = f"the rows lack it, and {as_they_stand}"
        doubt("has an identity block", lambda _: facts.has_identity_block, lacking)
    # MatrixMarket has exponents of its own, which are read as such.
    if (cue := _NOT_AS_THEY_STAND.search(text)) and not facts.has_field_line:
        doubt(f"has {quoted(cue[0].strip())}", lambda _: False, f"the rows {as_they_stand}")
    if over := _OVER.search(text):
        is_over = partial(_is_over, int(over["q"]), over["letter"] == "F")
        doubt(f"says {quoted(over[0])}", is_over, READ_OVER)
    if adjective := _ADJECTIVE.search(text):
        q = _ADJECTIVES[adjective[1].lower()]
        doubt(f"says {quoted(adjective[0])}", lambda code: code.q == q, READ_OVER)
    if modulo := _MODULO.search(text):
        doubt(f"says modulo {modulo[1]}", partial(_is_modulo, int(modulo[1]), facts), READ_OVER)
    if length := _LENGTH.search(text):
        n = int(length[1])
        doubt(f"says length {n}", lambda c: c.length == n, "it was read at length {code.length}")


def _is_over(q: int, is_field: bool, code: Code) -> bool:
    return code.q == q and (is_prime(q) or is_field == code.alphabet.is_field)


def _is_modulo(modulus: int, facts: Facts, code: Code) -> bool:
    group_sum = code.view(GroupSum)
    moduli = [code.alphabet.characteristic] if group_sum is None else group_sum.group
    return facts.kind in ("words", "vertices") or modulus in moduli
