"""Stored code files and cells, as users' own would be. These files must never be rewritten."""

import hashlib
import io
import json
import zlib
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac

FOLDER = Path(__file__).parent / "vectors"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
SHORT = b"\x00\xffLevels only drop."
LONG = hashlib.shake_128(b"asymcodes").digest(66_000)


def cells(code, data):
    ac.encode_bytes(code, io.BytesIO(data), stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("name", EXPECTED)
def test_stored_data_opens_and_is_written_alike(name):
    code, stored = ac.load(FOLDER / f"{name}.json"), FOLDER / f"{name}.txt"
    assert ac.decode_bytes(code, stored, back := io.BytesIO())
    assert back.getvalue() == SHORT
    assert cells(code, SHORT).split() == stored.read_bytes().split()
    assert hashlib.sha256(cells(code, LONG)).hexdigest() == EXPECTED[name]["long_file_sha256"]
    assert code.encode(EXPECTED[name]["messages"]).tolist() == EXPECTED[name]["codewords"]


def test_the_framing_is_as_documented():
    bytes_as_levels = ac.LinearCode([[0]], ac.Zmod(256))
    frames = LONG[:65536], LONG[65536:]
    expected = b"".join(
        [
            b"\x41\x43\x01",
            *(frame + zlib.crc32(frame, i).to_bytes(4, "big") for i, frame in enumerate(frames)),
            len(LONG).to_bytes(8, "big"),
            hashlib.sha256(LONG).digest()[:16],
            b"\x80",
        ]
    )
    assert np.array(cells(bytes_as_levels, LONG).split(), dtype=np.uint8).tobytes() == expected
