"""What the options and the file say about the rows, and whether they agree."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import is_prime, is_prime_power
from asymcodes.algebra.support.options import option, option_noun
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, choice, integer

KINDS = ("parity-check", "generator", "words", "vertices", "equations", "codeword")
ALPHABET = (
    r"(?:(?:GF|FiniteField)\((?P<base>[0-9]{1,9})(?:(?:\^|\*\*)(?P<degree>[0-9]{1,2}))?\)"
    r"|(?:Z_?|Zmod|Integers|IntegerRing|Integers mod )\(?(?P<modulus>[0-9]{1,9})\)?)"
)


class FileClaim(NamedTuple):
    """Something that the file says. `fault(code, rows)` is what holds instead, if anything does.

    If the claim is only a comment's, which may be about another code, a fault gets a remark and
    not a refusal.
    """

    origin: str
    fault: Callable[[Code, int], str | bool]
    is_binding: bool


class Modulus(NamedTuple):
    """A polynomial in the file: text in x, an integer label, or None if it cannot be read.

    `is_named` says that the file calls it the field's polynomial.
    """

    origin: str
    value: str | int | None
    is_named: bool = True


class Facts:
    """`kind`, `q`, `over` and `length`, each None until an option or the file states it.

    `has_options` is false for the input of `encode` and `decode`, where none settles a doubt.
    `is_measured` says that the rows are counts or chances, of which a title states nothing.
    `has_columns` adds that they are records of named columns, and never a matrix.
    """

    def __init__(
        self,
        kind: str | None = None,
        q: int | None = None,
        over: str | None = None,
        length: int | None = None,
        header: bool | None = None,
        *,
        modulus: str | None = None,
        base: int | None = None,
    ) -> None:
        self.kind = None if kind is None else choice("kind", kind, KINDS)
        self.q = None if q is None else integer("q", q, 2, MAX_Q)
        self.over = None if over is None else choice("over", over, ("field", "ring"))
        self.length = None if length is None else integer("length", length, 1, MAX_LENGTH)
        self.base = None if base is None else integer("base", base, 2, 36)
        self.header = header
        self.has_options = True
        self.is_measured = self.has_ruled_header = self.has_identity_block = False
        self.has_field_line = self.has_symbols = False
        self.given_modulus = modulus
        self.moduli: list[Modulus] = []
        self.claims: list[FileClaim] = []
        self.rows: int | None = None
        self.gap_root: int | None = None
        self.generator_name = "a"
        self.remarks: list[str] = []
        self.has_columns = False
        self.hint = ""
        """Added to any refusal."""
        self._given = {key for key in ("kind", "q", "over", "length", "base") if getattr(self, key)}
        self._origins = {key: option(key, getattr(self, key)) for key in self._given}
        if not isinstance(modulus, str | None):
            raise InputError(f"modulus must be text such as 'x^3 + x + 1', not {quoted(modulus)}")
        if modulus is not None:
            self.moduli.append(Modulus(option("modulus", modulus), modulus))
            self.state("over", "field", option("modulus", modulus))

    def state(self, key: str, value: Any, origin: str) -> None:
        """Record what the file says; `origin` words it, as "line 2, which says GF(5)"."""
        if getattr(self, key) is None:
            setattr(self, key, value)
            self._origins[key] = origin
        elif getattr(self, key) != value:
            mend = f"; drop the {option_noun()}" if key in self._given else ""
            raise InputError(f"{self._origins[key]} contradicts {origin}{mend}")

    def say(self, key: str, value: Any, where: str) -> None:
        """`state`, for a kind or a length in plain words."""
        if key == "length":
            value = integer(f"{where}: the length", value, 1, MAX_LENGTH)
        self.state(key, value, f"{where}, which says {'length ' * (key == 'length')}{value}")

    def say_modulus(self, where: str, text: str) -> None:
        self.moduli.append(Modulus(f"{where}, which says {text:.60}", text))

    def claim(self, origin: str, fault: Callable[[Code, int], str | bool], binds: bool) -> None:
        self.claims.append(FileClaim(origin, fault, binds))

    def state_alphabet(self, name: str, where: str) -> None:
        alphabet = alphabet_of_name(name, where)
        origin = f"{where}, which says {alphabet}"
        self.state("q", alphabet.q, origin)
        if not is_prime(alphabet.q):
            self.state("over", "field" if alphabet.is_field else "ring", origin)

    def require(self, hint: str = "") -> None:
        """Name, in one message, all the options that are still needed."""
        gaps, is_matrix = [], self.kind not in (None, "words", "vertices")
        if self.kind is None:
            kinds = option("kind", "parity-check|generator|words")
            gaps.append(("whether it holds words or a matrix", kinds))
        if self.q is None:
            gaps.append((f"how many levels there are{hint}", option("q", "Q")))
        elif is_matrix and self.over is None and is_prime_power(self.q) and not is_prime(self.q):
            doubt = f"whether it is over GF({self.q}) or Z{self.q}"
            gaps.append((doubt, option("over", "field|ring")))
        if gaps:
            causes, options = zip(*gaps, strict=True)
            raise InputError(
                f"the file does not say {', nor '.join(causes)}; give {' and '.join(options)}"
            )

    def alphabet(self) -> Alphabet:
        self.require()
        alphabet = Alphabet(self.q or 0, self.over == "field")
        return self._stated_field(alphabet) if alphabet.degree > 1 else alphabet

    def _stated_field(self, conway: Alphabet) -> Alphabet:
        """The field under the polynomial that the file or the option names."""
        named: dict[Alphabet, str] = {}
        for modulus in self.moduli:
            if modulus.is_named and not (modulus.value is None and self.given_modulus):
                named.setdefault(_field_by(conway, modulus), modulus.origin)
        if len(named) > 1:
            first, second, *_ = named.values()
            raise InputError(f"{first} contradicts {second}")
        if named:
            return next(iter(named))
        for modulus in self.moduli:
            try:
                field = _field_by(conway, modulus)
            except InputError:
                continue
            if field != conway:
                stated, usual = (str(each.polynomial).replace(" ", "") for each in (field, conway))
                raise InputError(
                    f"{modulus.origin}, may or may not define {conway}; if it does, give "
                    f"{option('modulus', stated)}, and else {option('modulus', usual)}"
                )
        return conway

    def check_claims(self, code: Code, rows: int) -> None:
        for origin, find_fault, is_binding in self.claims:
            if not (instead := find_fault(code, rows)):
                continue
            fault = f"{origin}, but {str(instead).format(code=code, rows=rows)}"
            if is_binding:
                raise InputError(
                    f"{fault}; the file may be cut short or misread, and else that line must be "
                    "mended or removed"
                )
            self.remarks.append(fault)


def alphabet_of_name(name: str, where: str) -> Alphabet:
    match = re.fullmatch(ALPHABET, name)
    if match is None:
        raise InputError(f"{where}: {quoted(name)} is not an alphabet such as GF(8) or Z8")
    size = int(match["modulus"] or match["base"]) ** int(match["degree"] or 1)
    return (GF if match["base"] else Zmod)(integer(f"{where}: q", size, 2, MAX_Q))


def _field_by(conway: Alphabet, modulus: Modulus) -> Alphabet:
    value, p = modulus.value, conway.characteristic
    if value is None:
        raise InputError(
            f"{modulus.origin}, which cannot be read; give it as {option('modulus', 'P')}"
        )
    try:
        if isinstance(value, str):
            return GF(conway.q, modulus=value)
        digits = [value // p**i % p for i in range(value.bit_length()) if p**i <= value]
        return GF(conway.q, modulus=digits)
    except InputError as error:
        raise InputError(f"{modulus.origin}: {error}") from None
