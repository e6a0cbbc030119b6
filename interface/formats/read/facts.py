"""What the flags and the file say about the rows, and whether they agree."""

import re
from typing import Any

from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_prime, is_prime_power
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, choice, integer
from asymcodes.formats.fields import check_polynomial

KINDS = ("parity-check", "generator", "words", "vertices")
ALPHABET = (
    r"(?:(?:GF|FiniteField)\((?P<base>[0-9]{1,9})(?:(?:\^|\*\*)(?P<degree>[0-9]{1,2}))?\)"
    r"|(?:Z_?|Zmod|Integers|IntegerRing|Integers mod )\(?(?P<modulus>[0-9]{1,9})\)?)"
)
_HEADER = re.compile(r"[#%/\s]+(\w+): *+(.*)")


class Facts:
    """`kind`, `q`, `over` and `length`, each None until a flag or the file states it.

    `has_flags` is false for the input of `encode` and `decode`, where no flag settles a doubt.
    """

    def __init__(
        self,
        kind: str | None = None,
        q: int | None = None,
        over: str | None = None,
        length: int | None = None,
        header: bool | None = None,
    ) -> None:
        self.kind = None if kind is None else choice("kind", kind, KINDS)
        self.q = None if q is None else integer("q", q, 2, MAX_Q)
        self.over = None if over is None else choice("over", over, ("field", "ring"))
        self.length = None if length is None else integer("length", length, 1, MAX_LENGTH)
        self.header = header
        self.has_flags = True
        self.polynomial: object = None
        self.rows: int | None = None
        self.gap_root: int | None = None
        self.remarks: list[str] = []
        self._origins = {
            "kind": f"--as {kind}",
            "q": f"--q {self.q}",
            "over": f"--over {over}",
            "length": f"--length {self.length}",
        }

    def state(self, key: str, value: Any, origin: str) -> None:
        """Record what the file says; `origin` words it, as "line 2, which says GF(5)"."""
        if getattr(self, key) is None:
            setattr(self, key, value)
            self._origins[key] = origin
        elif getattr(self, key) != value:
            mend = "; drop the flag" if self._origins[key].startswith("--") else ""
            raise InputError(f"{self._origins[key]} contradicts {origin}{mend}")

    def state_alphabet(self, name: str, where: str) -> None:
        match = re.fullmatch(ALPHABET, name)
        if match is None:
            raise InputError(f"{where}: {name!r:.40} is not an alphabet such as GF(8) or Z8")
        size = int(match["modulus"] or match["base"]) ** int(match["degree"] or 1)
        alphabet = (GF if match["base"] else Zmod)(integer(f"{where}: q", size, 2, MAX_Q))
        origin = f"{where}, which says {alphabet}"
        self.state("q", alphabet.q, origin)
        if not is_prime(alphabet.q):
            self.state("over", "field" if alphabet.is_field else "ring", origin)

    def read_comment(self, comment: str, line: int) -> None:
        """Take in a header line of our own exports, such as `# alphabet: GF(5)`."""
        match = _HEADER.fullmatch(comment.strip(' \t",;'))
        if match is None:
            return
        key, value, where = match[1].lower(), match[2], f"line {line}"
        is_count = re.fullmatch("[0-9]{1,18}", value)
        if key == "content" and value in KINDS:
            self.state("kind", value, f"{where}, which says {value}")
        elif key in ("alphabet", "field") and re.fullmatch(ALPHABET, value):
            self.state_alphabet(value, where)
        elif key == "length" and is_count:
            length = integer(f"{where}: the length", int(value), 1, MAX_LENGTH)
            self.state("length", length, f"{where}, which says length {length}")
        elif key == "rows" and is_count:
            self.rows = int(value)
        elif key == "polynomial":
            self.polynomial = value
        elif key == "part" and value.startswith("the first"):
            self.remarks.append(f"the file holds only {value:.80}")
        elif key == "script" and value in ("Sage", "GAP", "Magma", "MATLAB"):
            raise InputError(f"this is a {value} script, which is not read; export as text instead")

    def require(self, hint: str = "") -> None:
        """Name, in one message, all the flags that are still needed."""
        gaps = []
        if self.kind is None:
            gaps.append(("whether it holds words or a matrix", "--as parity-check|generator|words"))
        if self.q is None:
            gaps.append((f"how many levels there are{hint}", "--q Q"))
        elif self.kind in ("parity-check", "generator") and self._is_field_or_ring():
            gaps.append((f"whether it is over GF({self.q}) or Z{self.q}", "--over field|ring"))
        if gaps:
            causes, flags = zip(*gaps, strict=True)
            raise InputError(
                f"the file does not say {', nor '.join(causes)}; give {' and '.join(flags)}"
            )

    def _is_field_or_ring(self) -> bool:
        q = self.q or 0
        return self.over is None and is_prime_power(q) and not is_prime(q)

    def alphabet(self) -> Alphabet:
        self.require()
        alphabet = Alphabet(self.q or 0, self.over == "field")
        check_polynomial(alphabet, self.polynomial)
        return alphabet
