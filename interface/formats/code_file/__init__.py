"""The code file: a code's definition as JSON. Nothing in it is taken as proof of anything."""

from __future__ import annotations

import json
import os
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, Stored
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.kinds import KINDS
from asymcodes.algebra.rings.alphabet import GF, Alphabet, Zmod
from asymcodes.algebra.support.atomic import atomic_write
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.record import Record
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q
from asymcodes.formats.code_file.channels import read_channel, write_channel
from asymcodes.formats.read.source import MAX_BYTES

VERSION = 2
MAX_NESTING = 32
Json = dict[str, Any]


def save(code: Code, path: str | os.PathLike[str]) -> None:
    """Write a code file, whole or not at all. `load` reads it back with the same encoder."""
    code = as_code("code", code)
    items = (
        f" {json.dumps(key)}: {json.dumps(value)}" for key, value in code_to_dict(code).items()
    )
    text = "{\n" + ",\n".join(items) + "\n}\n"
    if len(text) > MAX_BYTES:
        raise LimitError(f"the code file would be past the {MAX_BYTES >> 20} MiB that can be read")
    with atomic_write(path) as stream:
        stream.write(text.encode("ascii"))


def code_to_dict(code: Code) -> Json:
    """With the lowest version that says all of it, so that earlier releases read what they can."""
    writer = _Writer()
    data = writer.code(code)
    return {"format": "asymcodes", "version": writer.version, **data}


def code_from_dict(data: Json) -> Code:
    record = Record(data)
    record.choice("format", ["asymcodes"])
    if (version := record.integer("version", 1)) > VERSION:
        raise InputError(
            f"this code file has version {brief(version)}, from a later release; "
            f"this release reads up to version {VERSION}, so upgrade asymcodes"
        )
    return _read_code(record, version, 1)


def _check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"a code file may hold at most {MAX_NESTING} codes inside one another")


class _Writer:
    """Turns codes into JSON values, and notes the `version` that they need."""

    def __init__(self) -> None:
        self.version = 1

    def code(self, code: Code, depth: int = 1) -> Json:
        _check_depth(depth)
        alphabet, encoder = code.alphabet, code.encoder
        is_original = encoder.name == code.original_encoder.name
        if code.format_version > 1 or alphabet.other_modulus or not is_original:
            self.version = 2
        return {
            "construction": code.construction,
            "alphabet": {"name": alphabet.name, "q": code.q, "polynomial": alphabet.polynomial},
            "length": code.length,
            "channel": write_channel(code.channel),
            "encoder": {"name": encoder.name, **self._plain(encoder.parameters(), depth)},
            "kind": code.kind,
            **self._plain(code.definition(), depth),
        }

    def _plain(self, value: Any, depth: int) -> Any:
        if isinstance(value, Code):
            return self.code(value, depth + 1)
        if isinstance(value, dict):
            return {key: self._plain(item, depth) for key, item in value.items()}
        if isinstance(value, list):
            return [self._plain(item, depth) for item in value]
        return value.tolist() if isinstance(value, np.ndarray) else value


def _read_code(record: Record, version: int, depth: int) -> Code:
    _check_depth(depth)
    alphabet = _read_alphabet(record.record("alphabet"))
    length = record.integer("length", 1, MAX_LENGTH)

    def part(key: str) -> Code:
        return _read_code(record.record(key), version, depth + 1)

    kind = KINDS[record.choice("kind", list(KINDS))]
    code = kind.from_definition(Stored(record, alphabet, length, part))
    if (code.alphabet, code.length) != (alphabet, length):
        raise InputError(
            f"the code file is inconsistent: {record.name('length')} and {record.name('alphabet')} "
            f"say {length} over {alphabet}, but the definition gives {code.length} over "
            f"{code.alphabet}"
        )
    # This line gets printed, so it must not drive a terminal.
    construction = "".join(c if c.isprintable() else " " for c in record.get("construction", str))
    code = code.relabelled(read_channel(record.record("channel")), construction)
    return _with_stored_encoder(code, record, version)


def _with_stored_encoder(code: Code, record: Record, version: int) -> Code:
    # Version 1 let a file hold other keys, under this name too.
    if version == 1 and not isinstance(record.data.get("encoder"), dict):
        return code
    stored = record.record("encoder")
    if version == 1 and stored.data.get("name") not in code.encoder_names[1:]:
        return code
    name = stored.choice("name", code.encoder_names)
    if version == 1:
        raise InputError(f"the code file is inconsistent: the encoder {name!r} needs version 2")
    return code.with_encoder(name, stored)


def _read_alphabet(record: Record) -> Alphabet:
    q, name = record.integer("q", 2, MAX_Q), record.get("name", str)
    if name not in (f"GF({q})", f"Z{q}"):
        raise InputError(
            f"the code file is inconsistent: {record.name('q')} is {q}, "
            f"but {record.name('name')} is {quoted(name)}"
        )
    alphabet = GF(q) if name.startswith("GF") else Zmod(q)
    if alphabet.degree > 1:
        return GF(q, modulus=record.get("polynomial", str))
    if not record.is_null("polynomial"):
        raise InputError(f"the code file is inconsistent: {alphabet} has no polynomial")
    return alphabet
