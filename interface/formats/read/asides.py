"""Words in a title or a comment that cast doubt on how the rows are read. Each earns a remark."""

from __future__ import annotations

import re
import unicodedata

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import GroupSum
from asymcodes.algebra.support.errors import quoted
from asymcodes.formats.read.facts import Claim, Facts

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
    text = unicodedata.normalize("NFKC", text.replace("ᵀ", "^T"))
    if _WITH_IDENTITY.search(text):
        _claim_identity(where, facts)
    # MatrixMarket has exponents of its own, which are read as such.
    if (cue := _NOT_AS_THEY_STAND.search(text)) and not facts.has_field_line:
        facts.claims.append(
            Claim(f"{where} has {quoted(cue[0].strip())}", _as_they_stand, is_binding=False)
        )
    if over := _OVER.search(text):
        _claim_levels(over[0], int(over["q"]), over["letter"] == "F", where, facts)
    if adjective := _ADJECTIVE.search(text):
        _claim_levels(adjective[0], _ADJECTIVES[adjective[1].lower()], None, where, facts)
    if modulo := _MODULO.search(text):
        _claim_modulus(int(modulo[1]), where, facts)
    if length := _LENGTH.search(text):
        _claim_length(int(length[1]), where, facts)


def _as_they_stand(code: Code, rows: int) -> str:
    return "the rows were read as they stand"


def _claim_identity(where: str, facts: Facts) -> None:
    def fault(code: Code, rows: int) -> str | None:
        return None if facts.has_identity_block else "the rows lack it, and were read as they stand"

    facts.claims.append(Claim(f"{where} has an identity block", fault, is_binding=False))


def _claim_levels(words: str, q: int, is_field: bool | None, where: str, facts: Facts) -> None:
    def fault(code: Code, rows: int) -> str | None:
        alphabet = code.alphabet
        is_prime_field = alphabet.is_field and alphabet.degree == 1
        fits = code.q == q and (is_prime_field or is_field in (None, alphabet.is_field))
        return None if fits else f"it was read over {alphabet}"

    facts.claims.append(Claim(f"{where} says {quoted(words)}", fault, is_binding=False))


def _claim_modulus(modulus: int, where: str, facts: Facts) -> None:
    def fault(code: Code, rows: int) -> str | None:
        group_sum = code.view(GroupSum)
        moduli = [code.alphabet.characteristic] if group_sum is None else group_sum.group
        is_about_words = facts.kind in ("words", "vertices")
        return None if is_about_words or modulus in moduli else f"it was read over {code.alphabet}"

    facts.claims.append(Claim(f"{where} says modulo {modulus}", fault, is_binding=False))


def _claim_length(length: int, where: str, facts: Facts) -> None:
    def fault(code: Code, rows: int) -> str | None:
        return None if code.length == length else f"it was read at length {code.length}"

    facts.claims.append(Claim(f"{where} says length {length}", fault, is_binding=False))
