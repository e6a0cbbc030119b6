"""Writing a code file."""

from __future__ import annotations

import json
import os
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.support.atomic import atomic_write
from asymcodes.algebra.support.errors import LimitError
from asymcodes.formats.code_file import Json, check_depth
from asymcodes.formats.code_file.channels import write_channel
from asymcodes.formats.files import MAX_BYTES


def save(code: Code, path: str | os.PathLike[str]) -> None:
    """Write the code to a JSON code file at `path`, atomically.

    `load` reads it back with the same encoder.
    """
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
    if code.data_bits is not None:
        data = {"data_bits": code.data_bits, **data}
        writer.version = max(writer.version, 3)
    if code.reads is not None:
        data["reads"] = {name: part and list(part) for name, part in code.reads._asdict().items()}
        writer.version = max(writer.version, 3)
    return {"format": "asymcodes", "version": writer.version, **data}


class _Writer:
    """Turns codes into JSON values, and notes the `version` that they need."""

    def __init__(self) -> None:
        self.version = 1

    def code(self, code: Code, depth: int = 1) -> Json:
        check_depth(depth)
        alphabet, encoder = code.alphabet, code.encoder
        is_original = encoder.name == code.original_encoder.name
        least = 2 if alphabet.other_modulus or not is_original else 1
        self.version = max(self.version, least, code.format_version)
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
