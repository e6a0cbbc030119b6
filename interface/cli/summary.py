"""The one-screen summary of a code, as text and as JSON."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import click
import numpy as np

from asymcodes.algebra.channels import symmetric_channel
from asymcodes.algebra.channels.channel import of_any_length
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.proof import Verdict
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import (
    counted,
    decimal_string,
    first_few,
    is_prime_power,
)
from asymcodes.cli.display import print_fields, print_json
from asymcodes.constructions.assessment import Assessment, assess
from asymcodes.constructions.gray_bch import GRAY_BCH
from asymcodes.formats.code_file.writing import save

Rows: TypeAlias = list[tuple[str, str | list[str]]]
_RIVAL_KEYS = "symmetric_dimension", "gray_bch_bits"


def code_json(code: Code) -> dict[str, Any]:
    return {
        "length": code.length,
        "q": code.q,
        "alphabet": code.alphabet.name,
        "size": decimal_string(code.size),
        "dimension": code.dimension,
        "linear": isinstance(code, LinearCode),
        "rate": code.rate,
        "construction": code.construction,
        "data_bits": code.data_bits,
        "reads": code.reads and code.reads._asdict(),
    }


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    witness = verdict.witness
    return {
        "channel": str(verdict.channel),
        "corrects": verdict.corrects,
        "method": verdict.method,
        "witness": witness and {"codewords": witness.codewords, "received": witness.received},
    }


def title(code: Code) -> str:
    if isinstance(code, LinearCode):
        return f"{code.parameters} linear code over {code.alphabet}"
    return f"{code.parameters} code"


def size_text(code: Code) -> str:
    if code.size == 0:
        return "no words"
    words = counted(code.size, "word")
    if code.dimension is not None and code.dimension > 1:
        words = f"{code.q}^{code.dimension} = {words}"
    text = f"{words}; rate {code.rate:.4f}; {code.redundant_bits:.2f} redundant bits"
    if (bits := code.data_bits) is None:
        return text
    data = counted(bits, "data bit") if bits % 8 else counted(bits // 8, "data byte")
    return f"a sector of {data} in {counted(code.length, 'cell')}; {text}"


def reads_rows(code: Code) -> Rows:
    if code.reads is None:
        return []
    from asymcodes.algebra.decoding.choice import weighs_soft_readings

    text = f"decoding takes levels, or soft readings 0..{len(code.reads.decisions) - 1}"
    if (thresholds := code.reads.thresholds) is not None:
        text += f", or analog values, which it cuts at {first_few(thresholds, 8)}"
    if not weighs_soft_readings(code):
        text += "; this code uses only their hard decisions"
    else:
        text += "; from levels alone it may fail far more often"
    return [("Reads", text)]


def verdict_rows(verdict: Verdict, may_correct_more: bool = False) -> Rows:
    if verdict.witness is None:
        return [
            ("Corrects", "at least " * may_correct_more + str(verdict.channel)),
            ("Proved", f"{verdict.method}: {verdict.reason}"),
        ]
    (first, second, received), note = verdict.witness.shown()
    rows: Rows = [("Fails on", str(verdict.channel)), ("Codewords", [first, second])]
    rows.append(("Both become", [received]))
    return [*rows, ("Shown", note)] if note else rows


def packing(result: Assessment) -> tuple[dict[str, Any], Rows]:
    if not result.verdict:
        return {}, []
    channel = result.packing_channel
    keys = {
        "perfect": result.perfect,
        "optimal_linear": result.optimal_linear,
        "packing_channel": None if channel is None else str(channel),
    }
    if channel is None or channel.errors == 0:
        return keys, []
    if result.perfect:
        text = "yes: it meets the sphere-packing bound"
    elif result.optimal_linear:
        text = "no, but optimal among linear codes"
    elif result.highest_dimension:
        text = "no, but of the highest possible dimension"
    else:
        text = "no: it is below the sphere-packing bound"
    return keys, [("Perfect", f"{text} for {channel}")]


def _symmetric_rival(result: Assessment) -> tuple[dict[str, Any], Rows]:
    code, k = result.code, result.symmetric_dimension
    if k is None:
        return {}, []
    n, q = code.length, code.q
    if is_prime_power(q):
        text = f"[{n},{k}]_{q} is the best linear code for one symmetric error"
        if code.size > q**k:
            text += f"; this has {code.size / q**k:.4g} times its words"
    else:
        text = f"no linear code for one symmetric error exceeds [{n},{k}]_{q} (Hamming bound)"
    keys = {"symmetric_dimension": k} if is_prime_power(q) else {}
    is_symmetric = of_any_length(result.verdict.channel) == symmetric_channel(q)
    return keys, [] if is_symmetric else [("Symmetric", text)]


def gray_rival(result: Assessment) -> tuple[dict[str, Any], Rows]:
    bits, least = result.gray_bch_bits, result.least_gray_bch_bits
    if bits is None or least is None:
        return {}, []
    gain = least - result.code.redundant_bits
    verdict = (
        f"this takes {abs(gain):.4g} {'fewer' if gain > 0 else 'more'}"
        if abs(gain) > 1e-6
        else "so does this"
    )
    padded = f", or {least} with a few bits left unused" if least < bits else ""
    text = f"takes {counted(bits, 'check bit')} for these errors{padded}; {verdict}"
    return {"gray_bch_bits": bits}, [(GRAY_BCH, text)]


def check_matrix_rows(code: Code) -> Rows:
    if not isinstance(code, LinearCode) or code.length > 42 or not 0 < code.checks.height <= 10:
        return []
    width = len(str(np.max(code.checks.matrix)))
    lines = [" ".join(f"{entry:{width}}" for entry in row) for row in code.checks.matrix.tolist()]
    # The title shows any modulus but Conway's.
    if code.alphabet.degree > 1 and code.alphabet.other_modulus is None:
        lines.append(f"(levels label {code.alphabet} modulo {code.alphabet.polynomial})")
    return [("Checks", lines)] if len(lines[0]) <= 84 else []


def _next_steps(code: Code, output: str | None) -> Rows:
    name = shlex.quote(output) if output else "code.json"
    steps = [] if output else ["add -o code.json to keep this code, then:"]
    if isinstance(code, LinearCode):
        form = "gap" if code.alphabet.is_field else "csv"
        steps.append(f"asymcodes export {name} --what parity-check --format {form}")
    elif code.size <= 1 << 20:
        steps.append(f"asymcodes export {name} --what words")
    steps.append(f"asymcodes info {name}")
    if code.data_bits is not None:
        steps.append(f"asymcodes encode {name} YOUR_SECTORS --raw -o cells.npy")
    elif code.size > 1 and code.encoder.is_within_reach:
        steps.append(f"asymcodes encode {name} YOUR_FILE --bytes -o cells.npy")
    return [("Next", steps)]


def _comparisons(result: Assessment) -> tuple[dict[str, Any], Rows]:
    packing_keys, packing_rows = packing(result)
    rival_keys, rival_rows = _symmetric_rival(result)
    gray_keys, gray_rows = gray_rival(result)
    return packing_keys | rival_keys | gray_keys, [*packing_rows, *rival_rows, *gray_rows]


def present(
    code: Code,
    output: str | None,
    as_json: bool,
    *,
    rows: Sequence[tuple[str, str]] = (),
    keys: dict[str, Any] | None = None,
    rivals: bool = True,
    may_correct_more: bool = False,
    print_above: Callable[[], None] = lambda: None,
) -> int:
    """Verify a code that was just made, save it if it holds, and print its summary.

    `rows` and `keys` add to the text and to the JSON. `rivals` compares it with the bounds and the
    usual codes for its channel, unless it `may_correct_more`. `print_above` goes before the text,
    but after the saving, which a closed pipe must not prevent. The result is the exit status.
    """
    if output == "-":
        raise InputError("the summary uses standard output, so -o needs a file's name")
    result = assess(code)
    verdict, size = result.verdict, size_text(code)
    if output and verdict:
        save(code, output)
    compared_keys, compared_rows = _comparisons(result) if rivals else ({}, [])
    if may_correct_more:
        compared_keys |= dict.fromkeys(compared_keys.keys() & _RIVAL_KEYS)
        compared_rows = []
    if as_json:
        print_json(code_json(code) | verdict_json(verdict) | compared_keys | (keys or {}))
    else:
        print_above()
        lines: Rows = [
            ("Size", size),
            ("Made", code.construction),
            *reads_rows(code),
            *verdict_rows(verdict, may_correct_more),
        ]
        lines += [*compared_rows, *rows, *check_matrix_rows(code)]
        print_fields(title(code), lines + (_next_steps(code, output) if verdict else []))
    if output:
        click.echo(f"wrote {output}" if verdict else f"did not write {output}", err=True)
    return 0 if verdict else 1
