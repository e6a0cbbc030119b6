"""One statement of the paper beside our own result."""

from dataclasses import dataclass
from typing import Literal

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.correction import verify

Status = Literal["agrees", "exceeds", "misprint", "caveat", "cited", "DISAGREES"]


@dataclass(frozen=True)
class Claim:
    name: str
    printed: str
    ours: str
    status: Status
    evidence: str = ""


def equal(name: str, printed: object, ours: object) -> Claim:
    return Claim(name, str(printed), str(ours), "agrees" if printed == ours else "DISAGREES")


def at_least(name: str, printed: float, ours: float, form: str = "") -> Claim:
    """For a figure that depends on a choice or a search, where more is no disagreement."""
    status: Status = "agrees" if ours == printed else "exceeds" if ours > printed else "DISAGREES"
    return Claim(name, format(printed, form), format(ours, form), status)


def known_flaw(
    kind: Status, name: str, printed: str, ours: str, confirmed: bool, evidence: str
) -> Claim:
    """A misprint or a caveat counts as known only if our computation bears it out."""
    return Claim(name, printed, ours, kind if confirmed else "DISAGREES", evidence)


def proved(code: Code, size_only: bool = False) -> str:
    """A code's parameters, marked if it does not correct its channel."""
    return (str(code.size) if size_only else code.parameters) + ("" if verify(code) else ", fails")


def same_words(name: str, printed: str, code: Code) -> Claim:
    listing = set(printed.split())
    ours = {"".join(map(str, word)) for word in code.words()}
    if listing == ours and verify(code):
        return Claim(name, f"{len(listing)} words", "the same words", "agrees")
    evidence = f"differing words: {' '.join(sorted(listing ^ ours)) or 'none'}; {verify(code)}"
    return Claim(name, f"{len(listing)} words", f"{len(ours)} words", "DISAGREES", evidence)
