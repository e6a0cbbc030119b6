"""Scripts that define the matrix, and where the system can hold it the code `C`."""

import warnings
from collections.abc import Iterator, Sequence

from asymcodes.algebra.rings.alphabet import Alphabet, modulus_of
from asymcodes.algebra.rings.conway import conway_logarithms
from asymcodes.formats.rows import NUMERALS
from asymcodes.formats.write.listing import Listing


def _names(alphabet: Alphabet, generator: str, zero: str) -> Sequence[str]:
    """These systems reduce an integer modulo p, so other elements are written as powers."""
    if alphabet.degree == 1:
        return NUMERALS
    return [zero if e < 0 else f"{generator}^{e}" for e in conway_logarithms(alphabet)]


def write_sage(listing: Listing) -> Iterator[bytes]:
    code, name = listing.code, listing.letter
    ring = f"GF({code.q})" if code.alphabet.is_field else f"Zmod({code.q})"
    opening = "["
    if code.alphabet.degree > 1:
        modulus = list(modulus_of(code.alphabet))
        ring = f'GF({code.q}, "{code.alphabet.generator_name}", modulus={modulus})'
        opening = "[[F.from_integer(i) for i in row] for row in ["
    yield listing.header("#", "Sage")
    yield f"F = {ring}\n{name} = matrix(F, {listing.count}, {code.length}, {opening}\n".encode()
    yield from listing.spelled(NUMERALS, "    [", ", ", "]", ",")
    yield b"]])\n" if code.alphabet.degree > 1 else b"])\n"
    if listing.content == "words" or not code.alphabet.is_field:
        yield b"# No C: a LinearCode in Sage needs a field, and a generator or parity checks.\n"
    else:
        # Not every distribution of Sage has this name in scope.
        yield b"from sage.coding.linear_code import LinearCode\n"
        yield f"C = LinearCode({name}){'.dual_code()' if name == 'H' else ''}\n".encode()


def write_gap(listing: Listing) -> Iterator[bytes]:
    listing = listing.nonempty()
    code, name = listing.code, listing.letter
    ring = f"GF({code.q})" if code.alphabet.is_field else f"Integers mod {code.q}"
    names = _names(code.alphabet, f"Z({code.q})", f"0*Z({code.q})")
    yield listing.header("#", "GAP")
    yield f"F := {ring};;\n{name} := [\n".encode()
    yield from listing.spelled(names, "  [", ", ", "]", ",")
    yield b"];;\n" if code.alphabet.degree > 1 else b"] * One(F);;\n"
    if not code.alphabet.is_field or not listing.count:
        why = (
            "it has no words"
            if code.alphabet.is_field
            else f"GUAVA has no codes over {code.alphabet}"
        )
        yield f"# The code C is not defined, as {why}.\nUnbind(C);\n".encode()
        warnings.warn(f"the script defines {name} but no code C, as {why}", stacklevel=1)
    else:
        yield f'LoadPackage("guava", false);;\nC := {_guava_code(listing)};;\n'.encode()


def _guava_code(listing: Listing) -> str:
    if listing.content == "words":
        return "ElementsCode(W, F)"
    # GUAVA's constructors fail on a matrix that leaves no word but zero, or no check.
    if listing.code.dimension == 0:
        return f"NullCode({listing.code.length}, F)"
    if listing.code.dimension == listing.code.length:
        return f"WholeSpaceCode({listing.code.length}, F)"
    return "CheckMatCode(H, F)" if listing.content == "parity-check" else "GeneratorMatCode(G, F)"


def write_magma(listing: Listing) -> Iterator[bytes]:
    listing = listing.nonempty()
    code, name = listing.code, listing.letter
    ring = f"GF({code.q})" if code.alphabet.is_field else f"IntegerRing({code.q})"
    yield listing.header("//", "Magma")
    yield f"F := {ring};\n{name} := Matrix(F, {listing.count}, {code.length}, [F |\n".encode()
    yield from listing.spelled(_names(code.alphabet, "F.1", "0"), "  ", ", ", "", ",")
    yield b"]);\n"
    yield {
        "H": b"C := Dual(LinearCode(H));\n",
        "G": b"C := LinearCode(G);\n",
        "W": b"// No C: Magma has no type for a list of words.\n",
    }[name]


def write_matlab(listing: Listing) -> Iterator[bytes]:
    code, name, field = listing.code, listing.letter, listing.code.alphabet
    lines = [f"q = {code.q};"]
    if field.degree > 1:
        p, coefficients = field.characteristic, list(modulus_of(field))
        meaning = f"the base-{p} digits of an entry are its coefficients modulo {field.polynomial}"
        warnings.warn(
            f"plain MATLAB has no {field.name}, so {name} holds labels: {meaning}", stacklevel=4
        )
        lines += [f"% Arithmetic is not modulo q: {meaning}.", f"p = {p};"]
        lines += [f"modulus = {coefficients};  % lowest coefficient first"]
    lines += [f"{name} = [" if listing.count else f"{name} = zeros(0, {code.length});"]
    yield listing.header("%", "MATLAB") + "".join(f"{line}\n" for line in lines).encode()
    if listing.count:
        yield from listing.spelled(NUMERALS, "  ", " ", "", ";")
        yield b"];\n"
