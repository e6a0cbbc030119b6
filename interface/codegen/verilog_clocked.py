"""The constants of the clocked encoder and decoder of a binary BCH code, under Gray labels."""

from __future__ import annotations

import itertools
import textwrap
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.payload import sector_bits
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import ceil_divide, counted
from asymcodes.algebra.support.validation import Array
from asymcodes.codegen.c import PackedBch
from asymcodes.codegen.description import Rows, order_text
from asymcodes.codegen.text import WIDTH
from asymcodes.codegen.vectors import sector_vectors
from asymcodes.codegen.verilog_text import bits_for, constant, packed

MAX_ERRORS = 128
MAX_LEVELS = 64


def circuit(code: Code, bch_code: PackedBch, vectors: int) -> tuple[dict[str, Any], Rows]:
    """What the templates need, and the rows for the top of the file."""
    (sums, _, t), planes, _ = bch_code
    if t > MAX_ERRORS or code.q > MAX_LEVELS:
        raise LimitError(
            f"a clocked decoder takes up to {MAX_ERRORS} errors and {MAX_LEVELS} levels"
        )
    bch, n, data_bits = sums.bch, code.length, sector_bits(code)
    beats, budget, cost = ceil_divide(n, 8), code.channel.errors, code.channel.cells[0].cost
    latencies = planes * beats + 1, 2 * beats + t * (t + 1) + _cycles_to_send(n, data_bits)
    names = {
        "planes": planes,
        "errors": t,
        "budget": budget,
        "length": sums.length,
        "checks": sums.checks,
        "message_bits": sums.length - sums.checks,
        "data_bits": data_bits,
        "data_bytes": ceil_divide(data_bits, 8),
        "beats": beats,
        "last": n - 8 * (beats - 1),
        "cells_before": lambda bits: [min(max(bits - p * n, 0), n) for p in range(planes)],
        "costs": [(*at, cost[tuple(at)]) for at in np.argwhere((cost > 0) & (cost <= budget))],
        "generator": constant(bch.generator ^ 1 << sums.checks, sums.checks),
        "beat_bits": bits_for(beats - 1),
        "plane_bits": bits_for(planes - 1),
        "byte_bits": bits_for(ceil_divide(data_bits, 8)),
        "cost_bits": bits_for(budget),
        "spent_bits": bits_for(9 * (budget + 1)),
        "count_bits": bits_for(4 * t + 4),
        "encoder_latency": latencies[0],
        "decoder_latency": latencies[1],
        "vectors": _vectors(code, planes, vectors),
    }
    rows = [
        ("Order", order_text(code, data_bits)),
        (
            "Beats",
            f"8 cells each, with cell i at [{planes}*i +: {planes}]; the last has {names['last']}",
        ),
        (
            "Latency",
            f"from a block's first beat in to its last beat out, without stalls: "
            f"{counted(latencies[0], 'cycle')} to encode, and {latencies[1]} to decode",
        ),
    ]
    return names | _field_constants(code, bch_code, beats), rows


def _field_constants(code: Code, bch_code: PackedBch, beats: int) -> dict[str, Any]:
    (sums, _, t), planes, _ = bch_code
    field, stride = sums.bch.field, sums.bch.stride
    degree, period = field.degree, len(field.exp)

    def row(exponents: Array) -> str:
        values = field.exp[exponents % period * stride % period].ravel().tolist()
        text = ", ".join(f"{degree}'h{value:x}" for value in reversed(values))
        return "{\n" + textwrap.indent(textwrap.fill(text, WIDTH - 6), " " * 6) + "}"

    # The power of x that each lane of the first beat stands for.
    plane, cell = np.indices((planes, 8))
    powers = (sums.length - 1 - plane * code.length - (7 - cell)).ravel()
    odd, terms = np.arange(1, 2 * t, 2), np.arange(t + 1)
    return {
        "degree": degree,
        "modulus": constant(int(field.exp[degree % period]), degree),
        "sum_steps": row(8 * odd),
        "sum_weights": row(np.outer(odd, powers - 8 * (beats - 1))),
        "term_steps": row(8 * terms),
        "term_weights": row(np.outer(-powers, terms)),
    }


def _cycles_to_send(cells: int, data_bits: int) -> int:
    """From the verdict until the last byte leaves the queue."""
    fill = queued = sent = cycles = 0
    while sent < data_bits:
        cycles += 1
        is_all_queued, pushes = queued >= data_bits, queued < data_bits and fill <= 16
        if fill >= 8 or is_all_queued:
            fill, sent = max(fill - 8, 0), sent + 8
        if pushes:
            count = min(8, cells - queued % cells)
            fill, queued = fill + count, queued + count
    return cycles


def _vectors(code: Code, planes: int, count: int) -> list[dict[str, Any]]:
    def data(values: Array) -> str:
        return constant(int.from_bytes(values.tobytes(), "little"), 8 * len(values))

    def cells(levels: Array) -> str:
        width = 8 * planes * ceil_divide(len(levels), 8)
        return constant(packed(levels.tolist(), itertools.repeat(planes)), width)

    return [
        {"kind": v.kind, "result": v.result, "data": data(v.data), "decoded": data(v.decoded)}
        | {"cells": cells(v.cells), "received": cells(v.received)}
        for v in (sector_vectors(code, count) if count else ())
    ]
