"""Files of check equations, or of a generic codeword."""

import re
from dataclasses import replace
from typing import Any

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.equations import linear_system
from asymcodes.algebra.rings.formulas.relations import relations
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_prime
from asymcodes.constructions.congruences import code_of_system
from asymcodes.formats.read import statements
from asymcodes.formats.read.facts import ALPHABET, Facts
from asymcodes.formats.read.prose import blank_comments
from asymcodes.formats.read.source import position

KINDS = "equations", "codeword"
_TITLE = re.compile(
    r"[#%] *+(?P<what>Parity equations|Generic codeword|Weight enumerator) of a "
    rf"[\[(](?P<length>[0-9]{{1,9}}),\S++ code over (?P<alphabet>{ALPHABET})"
    r"(?:.*, where (?P<name>[A-Za-z]++) is a root of (?P<polynomial>[-+^x0-9 ]++))?"
)
_UNKNOWN = r"(?<![A-Za-z])[a-z](?:_?\{?[0-9]|[₀-₉])"
_FIRST_LINE = re.compile(
    r"^(?![ \t]*+(?:[#%]|//|(?:\\begin|\\\[|\{\\allow)(?!.*(?:=|≡|equiv))))[ \t]*+\S.*",
    re.MULTILINE,
)
_REMAINDER = re.compile(
    r"^[^#%\n]*?[^\s#%][ \t]*+(%)[ \t]*+(?:[0-9]++(?![A-Za-z])|\w++ *+==)", re.MULTILINE
)
_COORDINATE = re.compile(r"[\s$&]*+([a-z])_?\{?1\}?[\s&]*+(?:=|≡|\\equiv)")


def _first_line(text: str) -> str:
    line = _FIRST_LINE.search(text, 0, 100_000)
    return "" if line is None else line[0]


def holds_formulas(text: str, facts: Facts) -> bool:
    """By the option, by our own title, or by a first line that relates numbered unknowns."""
    if facts.kind in KINDS or _TITLE.search(text, 0, 2000):
        return True
    line = _first_line(text)
    has_unknowns = len(re.findall(_UNKNOWN, line)) > 1 or "\\sum" in line
    is_relation = re.search(r"=|≡|\\equiv", line) and has_unknowns
    return (
        facts.kind is None
        and bool(is_relation)
        and "[" not in line.replace("\\[", "")
        and not re.search(r"\\begin\{(?:\w*matrix|array|tabular)", line)
        and "content:" not in text[:2000]
    )


def json_text(data: dict[str, Any], facts: Facts) -> str:
    """The lines of our JSON export."""
    lines, content = data["lines"], data.get("content", "equations")
    are_text = isinstance(lines, list) and all(isinstance(line, str) for line in lines)
    if content not in KINDS or not are_text:
        raise InputError('"lines" must be a list of equations, or of the entries of a codeword')
    facts.say("kind", content, "the file")
    return "\n".join(lines)


def _read_comment(comment: str, line: int, facts: Facts) -> None:
    title, where = _TITLE.search(comment), f"line {line}"
    if title is None:
        statements.read_comment(comment, line, facts)
        return
    if title["what"] == "Weight enumerator":
        raise InputError("this is a weight enumerator, which does not determine a code")
    facts.say("kind", "equations" if title["what"] == "Parity equations" else "codeword", where)
    facts.state_alphabet(title["alphabet"], where)
    facts.say("length", int(title["length"]), where)
    statements.read_sizes(comment, where, facts, is_binding=True)
    if title["name"]:
        facts.generator_name = title["name"]
        facts.say_modulus(where, title["polynomial"])


def _kind_of(text: str) -> str:
    """A codeword gives x1 in terms of other letters."""
    line = _first_line(text)
    start = _COORDINATE.match(line)
    letters = {name[0] for name in re.findall(_UNKNOWN, line[start.end() :])} if start else set()
    return "codeword" if start and letters and start[1] not in letters else "equations"


def _alphabet(text: str, facts: Facts) -> Alphabet:
    if facts.over is None and not is_prime(facts.q or 2):
        if any(relation.modulus for relation in relations(text)):
            facts.over = "ring"
        elif facts.kind == "equations" and re.search(r"(?<![A-Za-z])(?:a|alpha|α)(?![\w])", text):
            facts.over = "field"
    return replace(facts.alphabet(), generator_name=facts.generator_name)


def formula_code(text: str, facts: Facts) -> Code:
    if "%" in text and (found := _REMAINDER.search(text)):
        raise InputError(
            f"{position(text, found.start(1))}: % starts a comment here; write a congruence as "
            "x1 + x2 = 0 (mod 4), and a comment after #"
        )
    text = blank_comments(text, lambda comment, line: _read_comment(comment, line, facts))
    facts.kind = facts.kind or _kind_of(text)
    alphabet = _alphabet(text, facts)
    blocks = re.split(r"\n(?:[ \t]*+\n)++", text.strip())
    if facts.kind == "equations" and len(blocks) > 1 and all("\n" in block for block in blocks):
        facts.remarks.append(f"read the {len(blocks)} blocks of equations as one system")
    code: Code
    if facts.kind == "codeword":
        code = LinearCode.from_codeword(text, alphabet)
        facts.state("length", code.length, f"the codeword, which has length {code.length}")
    else:
        code = code_of_system(linear_system(text, alphabet, facts.length, None), alphabet)
    rows = len(list(relations(text))) if facts.kind == "equations" else code.length
    facts.check_claims(code, rows)
    return code
