"""Formulas, as text or as sympy objects, read into forms. Nothing is ever evaluated as Python."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

from asymcodes.algebra.rings.elements import Element
from asymcodes.algebra.rings.foreign import is_from
from asymcodes.algebra.rings.forms import ONE, Form, Forms, Scalars
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.validation import integer

MAX_DEPTH = 40
MAX_DIGITS = 100
MAX_SUMMED = 1 << 19
"""The most tokens that sums may stand for, once written out."""
Place: TypeAlias = Callable[[int], str]
"""From an offset in a text to words for it."""

_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<space>\s++|\\(?:left|right|quad|qquad)\b|\\[,;! ]|\{\}|[&$])"
    r"|(?P<sum>\\sum(?:\\limits)?_\{[^{}]{1,30}\}\^(?:\{[^{}]{1,30}\}|[0-9]{1,9}))"
    r"|(?P<dots>\.\.\.|[…⋯]|\\[cl]?dots[bc]?\b)"
    r"|(?P<times>\*(?!\*)|[·×⋅]|\\(?:cdot|times)\b)"
    r"|(?P<power>\*\*|\^)|(?P<raised>⁻?[⁰¹²³⁴-⁹]++)"
    r"|(?P<number>[0-9]++)"
    r"|(?P<name>(?:\\(?:alpha|beta|gamma|omega|zeta)(?![A-Za-z])|[A-Za-zα-ω]++)"
    r"(?:_?[0-9]++|_\{[0-9]++\}|[₀-₉]++|_[a-z]|_\{[a-z]\})?)"
    r"|(?P<sign>[-+−–])|(?P<over>/)|(?P<open>[({])|(?P<close>[)}])|(?P<other>(?s:.))"
)
_RANGE = re.compile(r".*?_\{ *([a-z]) *= *([0-9]+) *\}\^\{? *([0-9]+) *\}?")
_INDEXED = re.compile(r"(.+)_\{?([a-z])\}?")


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


class _Parser:
    """Recursive descent. Two factors side by side multiply, unless the second is a number."""

    def __init__(self, text: str, forms: Forms, where: Place) -> None:
        self.text, self.forms, self.where = text, forms, where
        found = (_Token(str(m.lastgroup), m[0], m.start()) for m in _TOKEN.finditer(text))
        self.tokens = [token for token in found if token.kind != "space"]
        self.tokens.append(_Token("end", "", len(text)))
        self.at = 0
        self.indices: dict[str, int] = {}
        """The values of the indices of the sums that are being written out."""
        self.summed = 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.at]

    def take(self) -> _Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def unexpected(self, wanted: str) -> InputError:
        if self.next.kind == "dots":
            return InputError(
                f"{self.where(self.next.start)}: dots are not filled in; write every term, or "
                r"a sum such as \sum_{i=1}^{10} i x_i"
            )
        found = quoted(self.next.text, 30) if self.next.text else "the end"
        return InputError(f"{self.where(self.next.start)}: expected {wanted}, not {found}")

    def named(self, start: int, work: Callable[..., Form], *operands: Any) -> Form:
        """Put the text from `start` to here in front of a refusal."""
        try:
            return work(*operands)
        except InputError as error:
            term = " ".join(self.text[start : self.next.start].split())
            raise type(error)(f"{self.where(start)}: {term:.60} {error}") from None

    def sum(self, depth: int) -> Form:
        total: Form = {}
        while True:
            self.forms.add_to(total, *self.signed_product(depth))
            if self.next.kind != "sign":
                return total

    def sign(self) -> int:
        sign = 1
        while self.next.kind == "sign":
            sign = sign if self.take().text == "+" else -sign
        return sign

    def signed_product(self, depth: int) -> tuple[Form, int]:
        if depth > MAX_DEPTH:
            raise LimitError(f"brackets may be nested {MAX_DEPTH} deep at most")
        sign, start = self.sign(), self.next.start
        product = self.power(depth)
        while self.next.kind in ("times", "over", "name", "open", "sum"):
            is_divisor = self.next.kind == "over"
            if self.next.kind in ("times", "over"):
                self.take()
                sign *= self.sign()
            factor = self.power(depth)
            if is_divisor:
                factor = self.named(start, self.forms.power, factor, -1)
            product = self.named(start, self.forms.multiply, product, factor)
        return product, sign

    def power(self, depth: int) -> Form:
        start = self.next.start
        base = self.atom(depth)
        if self.next.kind == "raised":
            exponent = self.whole(self.take().text.translate(_RAISED))
        elif self.next.kind == "power":
            self.take()
            exponent = self.exponent()
        else:
            return base
        if self.next.kind in ("power", "raised"):
            raise self.unexpected("one exponent only")
        return self.named(start, self.forms.power, base, exponent)

    def exponent(self) -> int:
        is_bracketed = self.next.kind == "open"
        if is_bracketed:
            self.take()
        sign = self.sign()
        if self.next.kind != "number" and self.next.text not in self.indices:
            raise self.unexpected("an integer as the exponent")
        value = self.whole(self.take().text) if self.next.kind == "number" else 1
        if self.next.text in self.indices and (
            is_bracketed or self.tokens[self.at - 1].kind != "number"
        ):
            value *= self.indices[self.take().text]
        if is_bracketed:
            self.close()
        return sign * value

    def whole(self, digits: str) -> int:
        if len(digits) > MAX_DIGITS:
            raise LimitError(f"a number in a formula may have {MAX_DIGITS} digits at most")
        return int(digits)

    def close(self) -> None:
        if self.next.kind != "close":
            raise self.unexpected("a closing bracket")
        self.take()

    def atom(self, depth: int) -> Form:
        if self.next.kind == "number":
            return self.forms.number(self.whole(self.take().text))
        if self.next.kind == "name":
            return self.indexed_name(self.take())
        if self.next.kind == "sum":
            return self.written_out(depth + 1)
        if self.next.kind != "open":
            raise self.unexpected("a number, a name or a bracket")
        self.take()
        inside = self.sum(depth + 1)
        self.close()
        return inside

    def written_out(self, depth: int) -> Form:
        """A sum takes in the product that follows it, which is read once for each index."""
        sign = self.take()
        found = _RANGE.fullmatch(sign.text)
        if found is None or int(found[2]) > int(found[3]) or found[1] in self.indices:
            raise InputError(
                f"{self.where(sign.start)}: a sum needs its own index, and numbers as its limits, "
                r"as in \sum_{i=1}^{10}"
            )
        total: Form = {}
        start = self.at
        for value in range(int(found[2]), int(found[3]) + 1):
            self.at, self.indices[found[1]] = start, value
            self.forms.add_to(total, *self.signed_product(depth))
            self.summed += self.at - start
            if self.summed + (int(found[3]) - value) * (self.at - start) > MAX_SUMMED:
                raise LimitError(f"{self.where(sign.start)}: this sum is too long to write out")
        del self.indices[found[1]]
        return total

    def indexed_name(self, token: _Token) -> Form:
        found = _INDEXED.fullmatch(token.text)
        if found is None:
            return self.name(plain_name(token.text))
        if found[2] not in self.indices:
            raise InputError(f"{self.where(token.start)}: no sum gives {found[2]} a value")
        return self.name(f"{plain_name(found[1])}{self.indices[found[2]]}")

    def name(self, name: str) -> Form:
        """`ax3` is a·x3, if a is the generator or an index."""
        first, rest = self.symbol(name[0]), name[1:]
        if ONE in first and re.fullmatch("[A-Za-z][0-9]*", rest):
            return self.forms.multiply(first, self.symbol(rest))
        return self.symbol(name)

    def symbol(self, name: str) -> Form:
        if name in self.indices:
            return self.forms.number(self.indices[name])
        return self.forms.symbol(name)


def plain_name(name: str) -> str:
    """`x_{12}`, `x_12` and `x₁₂` are all `x12`."""
    return re.sub(r"[\\_{}]", "", name).translate(_LOWERED)


def text_form(
    text: str, forms: Forms, where: Place = lambda offset: f"column {offset + 1}"
) -> Form:
    parser = _Parser(text, forms, where)
    form = parser.sum(0)
    if parser.next.kind != "end":
        raise parser.unexpected("+, - or *")
    return form


def form_of(value: Any, forms: Forms) -> Form:
    """Of text, an integer, an element, or a sympy expression."""
    if isinstance(value, str):
        return text_form(value, forms)
    if is_from("sympy", value):
        return _sympy_form(value.as_expr() if getattr(value, "is_Poly", False) else value, forms, 0)
    if isinstance(value, Element):
        return {ONE: forms.scalars.of_element(value)}
    if hasattr(value, "__index__"):
        return forms.number(int(value))
    raise InputError(f"a formula must be text or a sympy expression, not {quoted(value)}")


def _sympy_form(node: Any, forms: Forms, depth: int) -> Form:
    if depth > 3 * MAX_DEPTH:
        raise LimitError(f"brackets may be nested {MAX_DEPTH} deep at most")
    kind = type(node).__name__
    if kind == "Indexed" and len(node.indices) == 1 and node.indices[0].is_Integer:
        return forms.symbol(plain_name(f"{node.base}{node.indices[0]}"))
    if getattr(node, "is_Symbol", False):
        return forms.symbol(plain_name(node.name))
    if getattr(node, "is_Integer", False):
        return forms.number(int(node))
    if kind == "Sum" and (terms := _terms_of(node)) is not None:
        total: Form = {}
        for term in terms:
            forms.add_to(total, _sympy_form(term, forms, depth + 1))
        return total
    parts = (
        [_sympy_form(part, forms, depth + 1) for part in node.args]
        if kind in ("Add", "Mul")
        else []
    )
    if kind == "Pow" and node.exp.is_Integer:
        parts = [_sympy_form(node.base, forms, depth + 1)]
    try:
        return _joined(node, kind, parts, forms)
    except InputError as error:
        # Printing a huge integer would itself fail.
        is_long = any(
            abs(int(atom)) >> 300 for atom in node.atoms() if getattr(atom, "is_Integer", False)
        )
        shown = "a term" if is_long else f"{node!s:.60}"
        raise type(error)(f"{shown} {error}") from None


def _terms_of(node: Any) -> Iterator[Any] | None:
    """Those of a sympy `Sum` over one index with numbers as its limits."""
    (index, low, high), *others = node.limits
    if others or not (low.is_Integer and high.is_Integer and low <= high):
        return None
    if high - low > (MAX_SUMMED >> 3):
        raise LimitError("a sum is too long to write out")
    return (node.function.subs(index, value) for value in range(low, high + 1))


def _joined(node: Any, kind: str, parts: list[Form], forms: Forms) -> Form:
    if kind == "Constant":
        return {ONE: forms.scalars.of_element(node.element)}
    if getattr(node, "is_Rational", False):
        return forms.multiply(forms.number(node.p), forms.power(forms.number(node.q), -1))
    if not parts:
        raise InputError("is not linear" if forms.is_linear else "is not a polynomial")
    if kind == "Pow":
        return forms.power(parts[0], int(node.exp))
    result = parts[0]
    for part in parts[1:]:
        if kind == "Add":
            forms.add_to(result, part)
        else:
            result = forms.multiply(result, part)
    return result


def polynomial_coefficients(value: Any, forms: Forms, most: int) -> list[int]:
    """Lowest first, of a formula or of a polynomial of galois's or Sage's, to degree `most`."""
    alphabet = forms.scalars.alphabet
    if alphabet is not None and (is_from("galois", value) or is_from("sage", value)):
        integer(
            "the polynomial's degree",
            value.degree if is_from("galois", value) else max(value.degree(), 0),
            0,
            most,
        )
        entries = value.coeffs[::-1] if is_from("galois", value) else value.list()
        return [alphabet(entry).to_integer() for entry in entries]
    form = form_of(value, forms)
    if len(names := sorted({name for name, _ in form if name})) > 1:
        raise InputError(f"a polynomial has one variable, but this has {names[0]} and {names[1]}")
    terms = {exponent: level for (_, exponent), level in form.items() if level}
    degree = integer("the polynomial's degree", max(terms, default=0), 0, most)
    return [terms.get(exponent, 0) for exponent in range(degree + 1)]


def parse_polynomial(text: str, p: int) -> dict[int, int]:
    """The nonzero coefficients modulo p, by exponent, of a polynomial in x such as `x^2-x+2`."""
    form = text_form(text, Forms(Scalars(p), is_linear=False))
    if any(name not in ("", "x") for name, _ in form):
        raise InputError(f"{quoted(text, 60)} is not a polynomial in x")
    return {exponent: value for (_, exponent), value in form.items() if value}
