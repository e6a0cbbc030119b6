"""What the top of a generated file says of its code."""

from __future__ import annotations

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import PowerSums, Whitening
from asymcodes.algebra.codes.views.power_sums import binary_number
from asymcodes.algebra.decoding.layers import Blocks, Core, Cyclic, Layer, Mapped, Planes, Polar
from asymcodes.algebra.decoding.methods.ring_sums import RingLocator
from asymcodes.algebra.decoding.patching import PatchPlan
from asymcodes.algebra.rings.locators import LocatorField
from asymcodes.algebra.rings.polynomials import conway_polynomial, polynomial_text
from asymcodes.algebra.support.integers import ceil_log, counted

Rows = list[tuple[str, str]]


def code_rows(code: Code, layer: Layer) -> Rows:
    rows = [
        ("Code", f"{code.parameters}: {counted(code.length, 'cell')} of {code.q} levels"),
        ("Made", code.construction),
        ("Corrects", _strength(code, layer)),
    ]
    if code.alphabet.degree > 1:
        rows.append(("Levels", f"those of {code.alphabet}, modulo {code.alphabet.polynomial}"))
    if code.reads is not None and code.reads.thresholds is not None:
        cuts = ", ".join(map(str, code.reads.thresholds))
        rows.append(("Reads", f"a soft reading is how many of these a cell reaches: {cuts}"))
        hard = ", ".join(map(str, code.reads.hard_thresholds()))
        rows.append(("Hard", f"the level changes at {hard}"))
    return rows + _polynomials(layer, "Generator")


def _strength(code: Code, layer: Layer) -> str:
    if isinstance(layer, Polar):
        return (
            f"{code.channel} for certain; it takes what successive cancellation finds, unless the "
            f"errors cost over {layer.planes.most_errors}. Stuck cells can mislead it unnoticed"
        )
    if not isinstance(layer, Planes):
        return str(code.channel)
    strengths = [_errors(plane.core) for plane in layer.planes if plane.dimension]
    return (
        f"{code.channel}; and up to {', '.join(map(str, strengths))} wrong decisions in its planes"
    )


def _errors(core: Core | None) -> int:
    return core.guess.most if core is not None and isinstance(core.guess, Cyclic) else 0


def _polynomials(layer: Layer, label: str) -> Rows:
    if isinstance(layer, Polar):
        return []
    if isinstance(layer, Mapped | Blocks):
        return _polynomials(layer.inner, label)
    if isinstance(layer, Planes):
        cores = ((index, plane.core) for index, plane in enumerate(layer.planes))
        return [row for i, core in cores if core for row in _polynomials(core, f"Plane {i}")]
    if isinstance(layer.guess, Cyclic):
        return [(label, cyclic_text(layer.guess.sums))]
    if isinstance(layer.guess, PatchPlan) and isinstance(ring := layer.guess.locate, RingLocator):
        powers = ", ".join(f"{j} modulo {modulus}" for j, modulus in ring.moduli)
        return [
            ("Sums", f"of the powers {powers}, in the Galois ring over {_field(ring.ring.field)}")
        ]
    return []


def cyclic_text(sums: PowerSums) -> str:
    q = sums.alphabet.q
    if q == 2:
        polynomial = f"{binary_number(sums.generator):#x}, with a bit for each term"
    else:
        polynomial = "the levels " + " ".join(map(str, sums.generator.tolist()))
    exponent = "j" if sums.stride == 1 else f"{sums.stride} j"
    exponent += f" + {sums.offset}" * (sums.offset > 0)
    return (
        f"[{sums.length},{sums.length - sums.checks}] over GF({q}), the message first and the "
        f"highest term first: {polynomial}. Its roots include g^({exponent}) for "
        f"j = 1..{sums.powers} in {_field(sums.field)}"
    )


def _field(field: LocatorField) -> str:
    degree = ceil_log(field.p, len(field.log))
    polynomial = polynomial_text(conway_polynomial(field.p, degree))
    return f"GF({field.p}^{degree}), where g is a root of {polynomial}"


def order_text(code: Code, data_bits: int) -> str:
    text = f"{counted(data_bits, 'data bit')}, from the highest bit of the first byte on"
    if data_bits % 8:
        text += f"; the low {counted(-data_bits % 8, 'bit')} of the last byte are no data"
    if code.view(Whitening) is not None:
        text += ", scrambled by the sector's number"
    return text + ". Cell 0 comes first, and the cells are those of: asymcodes encode --raw"
