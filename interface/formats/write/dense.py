"""Formats that write every entry: text, CSV, JSON and .npy."""

import json
from collections.abc import Iterator

from asymcodes.formats import npy
from asymcodes.formats.rows import NUMERALS, format_rows
from asymcodes.formats.write.sheet import Sheet


def write_text(sheet: Sheet) -> Iterator[bytes]:
    sheet = sheet.nonempty()
    yield sheet.header("#")
    yield from map(format_rows, sheet.batches())


def write_csv(sheet: Sheet) -> Iterator[bytes]:
    # No header: csvread would silently turn its lines into rows of zeros.
    for batch in sheet.nonempty().batches():
        yield format_rows(batch, b",")


def write_json(sheet: Sheet) -> Iterator[bytes]:
    code = sheet.code
    records = {
        "content": sheet.content,
        "alphabet": code.alphabet.name,
        "q": code.q,
        "polynomial": code.alphabet.polynomial,
        "length": code.length,
        "part": sheet.part,
        "construction": code.construction,
    }
    lines = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in records.items())
    yield f'{{\n{lines} "rows": [\n'.encode()
    yield from sheet.spelled(NUMERALS, "  [", ", ", "]", ",")
    yield b" ]\n}\n"


def write_npy(sheet: Sheet) -> Iterator[bytes]:
    # Products of matrices would overflow in uint8; word lists are too large for anything wider.
    dtype = "|u1" if sheet.content == "words" else "<i8"
    yield npy.header_bytes(dtype, sheet.count, sheet.code.length)
    for batch in sheet.batches():
        yield batch.astype(dtype).tobytes()
