"""A code's equations, generic codeword or weight enumerator."""

import json
from collections.abc import Iterator

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.threads import loading
from asymcodes.formats.write.latex import gathered

TITLES = {
    "equations": "Parity equations",
    "codeword": "Generic codeword",
    "enumerator": "Weight enumerator",
}


def write_polynomial(code: Code, format: str) -> Iterator[bytes]:
    if format != "text" or not isinstance(code, LinearCode):
        raise InputError(f"{option('what', 'polynomial')} is text, and needs a linear cyclic code")
    polynomial, alphabet = code.generator_polynomial(), code.alphabet
    lines = [f"Generator polynomial of a {code.parameters} code over {alphabet}"]
    if alphabet.polynomial is not None:
        lines[0] += f", where {alphabet.generator_name} is a root of {alphabet.polynomial}"
    lines.append(f"With the highest power in cell 0 it is {polynomial.reverse().monic()}")
    lines.append("With the constant term in cell 0, as `build cyclic` takes it:")
    yield "".join([*(f"# {line}\n" for line in lines), f"{polynomial}\n"]).encode()


def write_formulas(code: Code, what: str, format: str) -> Iterator[bytes]:
    if format not in ("text", "latex", "json"):
        raise InputError(
            f"{option('what', what)} is written as text, latex or json, not as {format}"
        )
    with loading:
        from asymcodes.algebra.analysis.symbolic import formula_lines

    alphabet = code.alphabet
    lines = formula_lines(code, what, format == "latex")
    if format == "json":
        data = {"content": what, "alphabet": alphabet.name, "q": code.q}
        data |= {"polynomial": alphabet.polynomial, "length": code.length, "lines": lines}
        if alphabet.degree > 1 and alphabet.generator_name != "a":
            data["generator_name"] = alphabet.generator_name
        yield json.dumps(data, indent=1).encode() + b"\n"
        return
    title = f"{TITLES[what]} of a {code.parameters} code over {alphabet}"
    if alphabet.polynomial is not None and what != "enumerator":
        title += f", where {alphabet.generator_name} is a root of {alphabet.polynomial}"
    if format == "latex" and lines:
        lines = gathered(lines)
    mark = "%" if format == "latex" else "#"
    yield "".join(f"{line}\n" for line in [f"{mark} {title}", *lines]).encode()
