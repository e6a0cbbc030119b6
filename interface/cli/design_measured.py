"""What `asymcodes design --measured` prints."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import click

from asymcodes.algebra.analysis.failure import (
    bound_text,
    cautions,
    failure_scope,
    failure_text,
    further_assumptions,
    is_average,
    used_levels,
)
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.codes.payload import stored_bits
from asymcodes.algebra.decoding.failure.conditions import checked_conditions
from asymcodes.algebra.support.integers import counted, is_power_of_two
from asymcodes.cli import summary
from asymcodes.cli.display import print_json, print_table, status_line
from asymcodes.cli.targets import TargetOptions
from asymcodes.constructions.design.measured import (
    MeasuredCandidate,
    MeasuredDesign,
    design_measured,
)
from asymcodes.constructions.design.measured.polar import POLAR
from asymcodes.constructions.gray_bch import GRAY_BCH

_WORTH_SAYING = 0.05
"""The share of the check bits that a larger sample must save."""


def recommend(
    noises: list[Noise],
    target: TargetOptions,
    stuck: float,
    worst_data: bool,
    output: str | None,
    as_json: bool,
) -> int:
    with status_line() as show:
        show("designing")
        result = design_measured(noises, stuck=stuck, worst_data=worst_data, **target.keywords())
        show("designing for a larger sample")
        tenfold = result.with_tenfold_sample()
    confidence = 0.95 if target.confidence is None else target.confidence
    if all(noise.counts is None for noise in noises):
        confidence = 0
    keys = _json(result, tenfold) | {"target": result.target, "confidence": confidence}
    is_polar = any(each.name == POLAR for each in result.candidates[:1])
    q, rates = noises[0].q, _rates(noises, confidence, is_polar)
    if result.code is None:
        advice = _advice(result, min(n.capacity() for n in noises), target, rates, confidence)
        if as_json:
            print_json(keys | {"length": target.length, "q": q, "size": None, "advice": advice})
        else:
            click.echo(advice)
        return 1
    best = result.candidates[0]
    conditions = [checked_conditions(each, confidence, stuck, worst_data) for each in noises]
    if stuck:
        rates += f"; {100 * stuck:.3g}% of the cells are stuck, and marked as erased for decoding"
    rows = [
        ("Failure", _failure(best)),
        ("Assumes", f"cells that err independently, at {rates}{further_assumptions(best.code)}"),
        ("Errors", _load(result)),
        *_unused(best),
        *_gain(result, q),
        *_sample(best, tenfold),
        *(("Caution", text) for text in cautions(best.code, conditions)),
    ]
    if any(n.rise_share > n.drop_share and n.targets is None for n in noises):
        rows.append(("Note", "most errors are rises; if they should be drops, see --transpose"))
    table = partial(_print_candidates, result)
    return summary.present(
        best.code, output, as_json, rows=rows, keys=keys, rivals=False, print_above=table
    )


def _json(result: MeasuredDesign, tenfold: MeasuredDesign | None) -> dict[str, Any]:
    def entry(c: MeasuredCandidate) -> dict[str, Any]:
        capacity_bits = result.capacity_bits * c.code.length / result.candidates[0].code.length
        return (
            summary.code_json(c.code)
            | {"name": c.name, "encodes": True, "systematic": c.code.encoder.is_systematic}
            | {"redundant_bits": c.redundant_bits, "gap_bits": c.redundant_bits - capacity_bits}
            | {"failure": c.failure, "failure_is_average": is_average(c.code)}
        )

    candidates = list(map(entry, result.candidates))
    best, most = candidates[0] if candidates else {}, result.correctable_errors
    return {
        "candidates": candidates,
        "failure": best.get("failure"),
        "failure_is_average": best.get("failure_is_average"),
        "redundant_bits": best.get("redundant_bits"),
        "capacity_bits": result.capacity_bits,
        "normal_approximation_bits": result.normal_approximation_bits,
        "gray_bch_bits": result.gray_bch_bits,
        "reachable": None if result.nearest is None else result.nearest.failure,
        "levels": None if result.code is None else used_levels(result.code).tolist(),
        "typical_errors": result.typical_errors,
        "correctable_errors": None if most == math.inf else most,
        "tenfold_sample": entry(tenfold.candidates[0]) if tenfold and tenfold.code else None,
    }


def _print_candidates(result: MeasuredDesign) -> None:
    code = result.candidates[0].code
    has_cells = code.data_bits is not None
    rows = [
        [
            "*" if c.code is code else "",
            c.name,
            *[str(c.code.length)] * has_cells,
            f"{c.redundant_bits:.0f}",
            f"{c.code.rate:.4f}",
            f"{bound_text(c.failure)} {failure_scope(c.code)}",
        ]
        for c in result.candidates
    ]
    head = ["", "Construction", *[">Cells"] * has_cells, ">Check bits", ">Rate", "Failure at most"]
    print_table(head, rows)
    limits = {
        "Capacity limit": result.capacity_bits,
        "Normal approximation": result.normal_approximation_bits,
    }
    for name, bits in limits.items():
        if bits is not None:
            rate = 1 - bits / (code.length * math.log2(code.q))
            click.echo(f"{name}: {bits:.0f} check bits, rate {rate:.4f}")
    click.echo()


def _failure(best: MeasuredCandidate) -> str:
    text = failure_text(best.code, best.failure)
    if not best.failure:
        return text
    bits = stored_bits(best.code)
    return (
        f"{text}; UBER at most {bound_text(best.failure / bits)}, for {counted(bits, 'data bit')}"
    )


def _rates(noises: list[Noise], confidence: float, is_drawn: bool) -> str:
    sizes = [int(noise.counts.sum()) for noise in noises if noise.counts is not None]
    worst = f", for the worst of the {len(noises)} files" * (len(noises) > 1)
    if not sizes:
        return f"the given probabilities{worst}"
    cells = counted(min(sizes), "cell") + " or more" * (len(set(sizes)) > 1)
    if confidence == 0:
        return f"exactly the rates seen in {cells}{worst}"
    if is_drawn:
        return (
            f"the rates that {100 * confidence:.10g}% of the posterior allows, from {cells}{worst}"
        )
    limits = f"the {100 * confidence:.10g}% upper confidence limits"
    return f"{limits} of the rates seen in {cells}{worst}"


def _load(result: MeasuredDesign) -> str:
    typical, most = result.typical_errors or 0, result.correctable_errors or 0
    if not typical:
        return "none was measured on the levels in use"
    count = f"{typical:.2g}" if typical < 10 else f"{typical:.0f}"
    copes = "any number" if most == math.inf else f"about {math.floor(most + 1e-6)}"
    return f"a typical block has {count} misread cells, and the code copes with {copes} such errors"


def _unused(best: MeasuredCandidate) -> list[tuple[str, str]]:
    unused = sorted(set(range(best.code.q)) - set(used_levels(best.code).tolist()))
    noun = "levels {} are" if len(unused) > 1 else "level {} is"
    text = f"{noun.format(', '.join(map(str, unused)))} never written, but may be read"
    return [("Unused", text)] if unused else []


def _gain(result: MeasuredDesign, q: int) -> list[tuple[str, str]]:
    best = result.candidates[0]
    gray = next((each for each in result.candidates if each.name == GRAY_BCH), None)
    if not is_power_of_two(q) or gray is best:
        return []
    if gray is None:
        return [(GRAY_BCH, "is not shown to meet this failure rate")]
    if gain := gray.code.length - best.code.length:
        return [(GRAY_BCH, f"takes {counted(gray.code.length, 'cell')}; this takes {gain} fewer")]
    if best.code.data_bits is not None:
        return [
            (GRAY_BCH, f"loses at most {bound_text(gray.failure)} of the blocks in these cells")
        ]
    bits = round(gray.redundant_bits)
    fewer = f"{bits - best.redundant_bits:.0f} fewer"
    return [(GRAY_BCH, f"takes {counted(bits, 'check bit')}; this takes {fewer}")]


def _sample(best: MeasuredCandidate, tenfold: MeasuredDesign | None) -> list[tuple[str, str]]:
    if tenfold is None or tenfold.code is None:
        return []
    other = tenfold.candidates[0]
    bits, cells = best.redundant_bits - other.redundant_bits, best.code.length - other.code.length
    if best.code.data_bits is not None and not cells and other.failure < best.failure / 10:
        gain = f"bring the failure bound down to {bound_text(other.failure)}"
    elif bits > _WORTH_SAYING * best.redundant_bits:
        gain = f"save {counted(cells, 'cell') if cells else counted(round(bits), 'check bit')}"
    else:
        return []
    text = "the size of the sample, and not only the cells, sets this cost: measuring ten times"
    return [("Sample", f"{text} as many would {gain}, if their rates stay the same")]


def _advice(
    result: MeasuredDesign, capacity: float, target: TargetOptions, rates: str, confidence: float
) -> str:
    size = "" if target.length is None else f" on {counted(target.length, 'cell')}"
    size += "" if target.bits is None else f" for {counted(target.bits, 'data bit')}"
    if result.target is not None:
        aim = f"at most {result.target:g} of its blocks"
    else:
        aim = "less than all blocks" if target.uber is None else f"at most {target.uber:g} a bit"
    lines = [
        f"None of our codes{size} is shown to lose {aim}, at {rates}.",
        f"The cells' capacity is {capacity:.4f} bits each.",
    ]
    if (nearest := result.nearest) is not None:
        lines.append(
            f"Reachable: --failure {bound_text(nearest.failure)}, with {nearest.name} at rate "
            f"{nearest.code.rate:.4f}, {failure_scope(nearest.code)}."
        )
    elif target.length is not None:
        lines.append("No failure rate below 1 is reachable at this length.")
    if capacity > 1e-3 and target.length is not None:
        lines.append("Longer blocks help" + (", as do more measurements." if confidence else "."))
    return "\n".join(lines)
