"""The code file: a code's definition as JSON. Nothing in it is taken as proof of anything."""

from __future__ import annotations

import json
import os
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, check_code
from asymcodes.algebra.codes.concatenated import ConcatenatedCode
from asymcodes.algebra.codes.coset_lift import CosetLift
from asymcodes.algebra.codes.group import GroupCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.codes.partition import Partition
from asymcodes.algebra.codes.power_sum import PowerSumCode
from asymcodes.algebra.codes.repeated import RepeatedCode, repeated
from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
from asymcodes.algebra.support.atomic import atomic_write
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, check_entries
from asymcodes.formats.code_file.channels import read_channel, write_channel
from asymcodes.formats.code_file.record import Record
from asymcodes.formats.read.source import MAX_BYTES

VERSION = 1
MAX_NESTING = 32
_KINDS = "repetition", "coset", "power-sum", "linear", "group", "concatenated", "listed"
Json = dict[str, Any]


def save(code: Code, path: str | os.PathLike[str]) -> None:
    """Write a code file, whole or not at all. `load` reads it back with the same encoder."""
    check_code("code", code)
    items = (
        f" {json.dumps(key)}: {json.dumps(value)}" for key, value in code_to_dict(code).items()
    )
    text = "{\n" + ",\n".join(items) + "\n}\n"
    if len(text) > MAX_BYTES:
        raise LimitError(f"the code file would be past the {MAX_BYTES >> 20} MiB that can be read")
    with atomic_write(path) as stream:
        stream.write(text.encode("ascii"))


def code_to_dict(code: Code) -> Json:
    data = {"format": "asymcodes", "version": VERSION, **_write_code(code)}
    _check_nesting(data)
    return data


def code_from_dict(data: Json) -> Code:
    record = Record(data)
    record.choice("format", ["asymcodes"])
    if (version := record.integer("version", 1)) > VERSION:
        raise InputError(
            f"this code file has version {brief(version)}, from a later release; "
            f"this release reads version {VERSION}, so upgrade asymcodes"
        )
    _check_nesting(data)
    return _read_code(record)


def _check_nesting(data: Any) -> None:
    for _ in range(MAX_NESTING):
        if not isinstance(data := data.get("outer"), dict):
            return
    raise LimitError(f"a code file may hold at most {MAX_NESTING} codes inside one another")


def _write_code(code: Code) -> Json:
    return {
        "construction": code.construction,
        "alphabet": {
            "name": code.alphabet.name,
            "q": code.q,
            "polynomial": code.alphabet.polynomial,
        },
        "length": code.length,
        "channel": write_channel(code.channel),
        **_write_definition(code),
    }


def _write_definition(code: Code) -> Json:
    if isinstance(code, RepeatedCode):
        return {"kind": "repetition", "times": code._times, "outer": _write_code(code.outer)}
    if isinstance(code, CosetLift):
        outer = _write_code(code.outer)
        return {"kind": "coset", "unpaired": code._unpaired, "slope": code._slope, "outer": outer}
    if isinstance(code, PowerSumCode):
        return {"kind": "power-sum", "powers": code._powers}
    if isinstance(code, LinearCode):
        return {"kind": "linear", "parity_check": code._checks.tolist()}
    if isinstance(code, GroupCode):
        sums = {"group": list(code.group), "residue": list(code.residue)}
        return {"kind": "group", **sums, "elements": code.elements.tolist()}
    if isinstance(code, ConcatenatedCode):
        return {
            "kind": "concatenated",
            "blocks": [
                {"count": run.outer.stop - run.outer.start, "labels": run.partition.labels.tolist()}
                for run in code._runs
            ],
            "positions": None if code._positions is None else code._positions.tolist(),
            "outer": _write_code(code.outer),
        }
    levels = list(code.levels) if isinstance(code, ListedCode) else None
    return {"kind": "listed", "levels": levels, "words": code.word_array().tolist()}


def _read_code(record: Record) -> Code:
    alphabet = _read_alphabet(record.record("alphabet"))
    length = record.integer("length", 1, MAX_LENGTH)
    code = _read_definition(record, alphabet, length)
    if (code.alphabet, code.length) != (alphabet, length):
        raise InputError(
            f"the code file is inconsistent: {record.name('length')} and {record.name('alphabet')} "
            f"say {length} over {alphabet}, but the definition gives {code.length} over "
            f"{code.alphabet}"
        )
    # This line gets printed, so it must not drive a terminal.
    construction = "".join(c if c.isprintable() else " " for c in record.get("construction", str))
    return code.relabelled(read_channel(record.record("channel")), construction)


def _read_alphabet(record: Record) -> Alphabet:
    q, name = record.integer("q", 2, MAX_Q), record.get("name", str)
    if name not in (f"GF({q})", f"Z{q}"):
        raise InputError(
            f"the code file is inconsistent: {record.name('q')} is {q}, "
            f"but {record.name('name')} is {name!r:.40}"
        )
    alphabet = GF(q) if name.startswith("GF") else Zmod(q)
    if alphabet.degree > 1:
        return GF(q, modulus=record.get("polynomial", str))
    if not record.is_null("polynomial"):
        raise InputError(f"the code file is inconsistent: {alphabet} has no polynomial")
    return alphabet


def _read_definition(record: Record, alphabet: Alphabet, length: int) -> Code:
    match record.choice("kind", _KINDS):
        case "repetition":
            return repeated(_read_code(record.record("outer")), record.integer("times", 1))
        case "coset":
            outer = _read_code(record.record("outer"))
            if not isinstance(outer, LinearCode):
                raise InputError("the outer code of a linear coset code must be linear")
            unpaired = record.integer("unpaired", 0, outer.length)
            check_entries(
                "the parity-check matrix", len(outer._checks), 2 * outer.length - unpaired
            )
            return CosetLift(outer, unpaired, record.integer("slope", 0))
        case "power-sum":
            return PowerSumCode(alphabet, length, record.integer("powers", 1))
        case "linear":
            if not record.get("parity_check", list):
                return LinearCode(np.zeros((0, length), np.uint8), alphabet)
            return LinearCode(record.array("parity_check", 2), alphabet)
        case "group":
            group, residue = (record.array(key, 1).tolist() for key in ("group", "residue"))
            return GroupCode(alphabet.q, group, record.array("elements", 2), residue)
        case "concatenated":
            blocks = [
                (Partition(block.array("labels")), block.integer("count", 1, MAX_LENGTH))
                for block in record.records("blocks")
            ]
            positions = (
                None if record.is_null("positions") else record.array("positions", 1).tolist()
            )
            outer = _read_code(record.record("outer"))
            return ConcatenatedCode(outer, blocks, alphabet, positions=positions)
    levels = None if record.is_null("levels") else record.array("levels", 1).tolist()
    return ListedCode(record.array("words", 2), alphabet, levels=levels)
