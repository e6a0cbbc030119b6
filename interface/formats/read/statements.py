"""What titles and comments say of the rows: alphabets, polynomials and sizes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.validation import integer
from asymcodes.formats.read.asides import READ_OVER, note_asides
from asymcodes.formats.read.facts import ALPHABET, KINDS, Facts, Modulus, alphabet_of_name

_CHEAP_DISTANCE = 1 << 22
LONGEST = 1000
"""How much of a line is looked at."""

_HEADER = re.compile(r"[#%/\s]+(\w+): *+(.*)")
_OVER = re.compile(
    rf"(?:\bover |:?= *+|^\s*+)(?P<name>{ALPHABET})(?![\w(])"
    r"|Finite Field (?:in \w++ )?of size (?P<size>[0-9]{1,3}(?:\^[0-9])?)\b"
    r"|Ring of integers modulo (?P<ring>[0-9]{1,3})\b"
)
_PARAMETERS = re.compile(
    r"(?<![\w)\]])[\[(]([0-9]{1,9}), *+([0-9]{1,18})(?:, *+([0-9]{1,9})((?:\.\.|-)[0-9]++)?)?[\])]"
)
_SHAPE = re.compile(r"(?<![\w^.])([0-9]{1,9}) ?(?:x|×|by|-by-) ?([0-9]{1,9})(?![\w^.])")
_SETTING = re.compile(r"(?<![\w-])(?<!- )([nkq]) *+:?= *+([0-9]{1,9})(?! *+[\w^*/+-][0-9]|[\w^*/])")

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_VARIABLE = r"(?:\\?alpha|\\?omega|[$A-Z]\.1|[A-Za-zαωζ])(?![A-Za-z(])"
_TERM = rf"(?:(?:[0-9]{{1,3}} ?\*? ?)?{_VARIABLE}(?: ?\^ ?[0-9]{{1,3}})?|[0-9]{{1,3}})"
_POLYNOMIAL = re.compile(rf"(?<![\w^)]){_TERM}(?: ?[-+=] ?{_TERM}){{1,20}}")
_FIELD_WORDS = re.compile(
    r"(?i:(?:prim(?:itive)?|irreducible|defining|minimal|field|reduction)[ _]?poly(?:nomial)?"
    r"|\bPrimitiveP\b|\bRoots?\(|\broot of\b|\bmodul(?:us|o)\b|\bdefined by\b"
    r"|^\W*+poly(?:nomial)?\b)"
)
_OTHER_WORDS = re.compile(r"(?i:generat|check poly|enumerator|goppa poly)|\b[gh]\([xX]\)")
_LABEL = re.compile(r"\W{0,4}(0[xX][0-9a-fA-F]{1,4}|0[bB][01]{1,12}|[0-9]{1,5})\W*+$")


def claim_rows(origin: str, count: int, facts: Facts) -> None:
    facts.claim(origin, lambda _, rows: rows != count and f"it has {counted(rows, 'row')}", True)


class Parameters(NamedTuple):
    """A length and a dimension, where None is any. In round brackets the second may be a size."""

    length: int | None
    second: int | None
    may_be_size: bool = False

    def fit(self, code: Code) -> bool:
        if self.length not in (None, code.length):
            return False
        if self.second is None or (self.may_be_size and self.second == code.size):
            return True
        if isinstance(code, LinearCode):
            # Over a ring, Magma counts the generators.
            return self.second == len(code.message_radices)
        return self.second <= code.length and code.q**self.second == code.size


def claim_parameters(origin: str, choices: Sequence[Parameters], facts: Facts, binds: bool) -> None:
    instead = "its rows give a {code.parameters} code"
    facts.claim(origin, lambda code, _: not any(c.fit(code) for c in choices) and instead, binds)


def claim_distance(origin: str, distance: int, facts: Facts) -> None:
    """Never binding: the user may want to test that very claim, or mean another metric."""

    def fault(code: Code, rows: int) -> str | bool:
        if code.size < 2 or code.size**2 * code.length > _CHEAP_DISTANCE:
            return False
        found = [code.minimum_distance(metric) for metric in ("hamming", "lee", "asymmetric")]
        return distance not in found and f"the Hamming distance is {found[0]}"

    facts.claim(origin, fault, False)


def read_comment(comment: str, line: int, facts: Facts) -> None:
    """Take in a header line of our own exports, such as `# alphabet: GF(5)`, or any other."""
    if facts.is_measured:
        return
    where, comment = f"line {line}", comment[:LONGEST].strip(' \t",;')
    match = _HEADER.fullmatch(comment)
    key, value = (match[1].lower(), match[2]) if match else ("", "")
    is_count = re.fullmatch("[0-9]{1,18}", value)
    if key == "content" and value in KINDS:
        facts.say("kind", value, where)
    elif key in ("alphabet", "field") and re.fullmatch(ALPHABET, value):
        facts.state_alphabet(value, where)
    elif key in ("length", "columns") and is_count:
        facts.say("length", int(value), where)
    elif key == "rows" and is_count:
        facts.rows = int(value)
        claim_rows(f"{where} says {value} rows", int(value), facts)
    elif key == "part" and value.startswith("the first"):
        facts.remarks.append(f"the file holds only {value:.80}")
        # The line above gave the parameters of the whole code.
        facts.claims = [claim for claim in facts.claims if claim.is_binding]
    elif key == "script" and value in ("Sage", "GAP", "Magma", "MATLAB"):
        raise InputError(f"this is a {value} script, which is not read; export as text instead")
    elif key not in ("construction", "exponents"):
        read_prose(comment, where, facts, is_binding=False)


def read_prose(text: str, where: str, facts: Facts, *, is_binding: bool) -> bool:
    """Note what a line of prose states, and say whether it states anything."""
    if facts.is_measured:
        return False
    text = text[:LONGEST]
    note_asides(text, where, facts)
    if not re.search("[0-9²³⁴-⁹]", text):
        return False
    found = [read(text, where, facts, is_binding) for read in (_read_alphabets, read_sizes)]
    for letter, digits in (settings := _SETTING.findall(text)):
        state_setting(letter, int(digits), where, facts, is_binding)
    return read_polynomials(text, where, facts) or any(found) or bool(settings)


def _read_alphabets(text: str, where: str, facts: Facts, is_binding: bool) -> bool:
    names = [
        f"GF({match['size']})" if match["size"] else match["name"] or f"Z{match['ring']}"
        for match in _OVER.finditer(text)
    ]
    if len(names) != 1:
        return False
    if is_binding:
        facts.state_alphabet(names[0], where)
        return True
    try:
        stated = alphabet_of_name(names[0], where)
    except InputError:
        return False
    origin = f"{where} says {stated}"
    facts.claim(origin, lambda code, _: code.alphabet.name != stated.name and READ_OVER, False)
    return True


def read_sizes(text: str, where: str, facts: Facts, is_binding: bool) -> bool:
    found = list(_PARAMETERS.finditer(text))
    if found:
        origin = f"{where} says {found[0][0]}"
        choices = [Parameters(int(m[1]), int(m[2]), m[0].startswith("(")) for m in found]
        claim_parameters(origin, choices, facts, is_binding)
        if len(found) == 1 and found[0][3] and not found[0][4]:
            claim_distance(origin, int(found[0][3]), facts)
    if shapes := [(int(rows), int(columns)) for rows, columns in _SHAPE.findall(text)]:
        origin = "{} says {} × {}".format(where, *shapes[0])
        instead = "the rows are {rows} × {code.length}"
        facts.claim(origin, lambda c, rows: (rows, c.length) not in shapes and instead, is_binding)
    return bool(found or shapes)


def state_setting(letter: str, value: int, where: str, facts: Facts, is_binding: bool) -> None:
    """Take in the file's n, k or q."""
    origin = f"{where} says {letter} = {value}"
    if letter != "q":
        choice = Parameters(value, None) if letter == "n" else Parameters(None, value)
        claim_parameters(origin, [choice], facts, is_binding)
    elif is_binding:
        facts.state("q", integer(f"{where}: q", value, 2, 256), f"{where}, which says q = {value}")
    else:
        facts.claim(origin, lambda c, _: c.q != value and "it was read with {code.q} levels", False)


def read_polynomials(text: str, where: str, facts: Facts) -> bool:
    """Note each polynomial that could define the field; `Facts.alphabet` weighs them."""
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda match: "^" + match[0].translate(_RAISED), text)
    text = re.sub(r"[{}]|\$(?!\.1)", "", " ".join(text.split())).replace("**", "^")
    found, start = [], 0
    for match in _POLYNOMIAL.finditer(text):
        before, start = text[start : match.start()], match.end()
        if (polynomial := _in_x(match[0])) is None:
            start -= len(before) + len(match[0])
            continue
        cues = [*_FIELD_WORDS.finditer(before), *_OTHER_WORDS.finditer(before)]
        last = max(cues, key=lambda cue: cue.start(), default=None)
        if last is None or last.re is _FIELD_WORDS:
            found.append(Modulus(f"{where}, which says {match[0]}", polynomial, last is not None))
    cue = _FIELD_WORDS.search(text)
    if not found and cue and "poly" in cue[0].lower() and "conway" not in text.lower():
        label = _LABEL.match(text, cue.end())
        value = None if label is None else int(label[1], 10 if label[1].isdigit() else 0)
        found.append(Modulus(f"{where}, which states the field's polynomial", value))
    facts.moduli += found
    return any(modulus.is_named for modulus in found)


def _in_x(formula: str) -> str | None:
    """`D^3 + D + 1`, or the equation `a^3 = a + 1`, as a polynomial in x; None for other sums."""
    sides = [side for side in formula.replace(" ", "").split("=") if not side.isalpha()]
    variables = set(re.findall(_VARIABLE, "=".join(sides)))
    if len(variables) != 1 or len(sides) > 2 or not re.search(r"\^.*[-+=]|[-+=].*\^", formula):
        return None
    variable = variables.pop()
    left, *right = (side.replace(variable, "x") for side in sides)
    return left + "".join("-" + side.translate(str.maketrans("+-", "-+")) for side in right)
