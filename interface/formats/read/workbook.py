"""Excel workbooks. Each sheet becomes the CSV text that it shows, and is read as such."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any

from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.extras import require
from asymcodes.formats.read.archives import damage_named
from asymcodes.formats.read.source import MAX_BYTES, normalize


def sheet_texts(data: bytes) -> dict[str, str]:
    openpyxl = require("openpyxl", "excel")
    texts = {}
    with damage_named(".xlsx file"):
        shown, typed = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
            for values in (True, False)
        )
        for sheet in shown.worksheets:
            lines, size = [], 0
            for line in _lines(sheet, typed[sheet.title]):
                lines.append(line)
                if (size := size + len(line) + 1) > MAX_BYTES:
                    raise LimitError(f"the sheet {quoted(sheet.title)} has too many cells")
            texts[sheet.title] = normalize("\n".join(lines) + "\n")
    return texts


def _lines(shown: Any, typed: Any) -> Iterator[str]:
    # Some programs state a wrong extent, which would cut the sheet short.
    shown.reset_dimensions()
    typed.reset_dimensions()
    for cells, formulas in zip(shown.iter_rows(), typed.iter_rows(), strict=True):
        for cell, formula in zip(cells, formulas, strict=True):
            if cell.value is None and formula.data_type == "f" and cell.data_type != "str":
                raise InputError(
                    f"sheet {quoted(shown.title)}, cell {formula.coordinate}: the formula has no "
                    "saved value, and nothing is evaluated; open the file and save it again"
                )
        yield ",".join(map(_text, cells)).rstrip(",")


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if type(cell.value) is int:
        if abs(cell.value) >= 10**15:
            # Excel keeps fifteen digits; the reader refuses this form as rounded.
            return f"{cell.value:.14E}"
        # The format 0000 shows the leading zeros of a word.
        width = len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 1
        return f"{cell.value:0{width}}"
    text = " ".join(str(cell.value).replace('"', "'").split())
    return f'"{text}"' if re.search("[,;]", text) and re.search(r"[^\W\d]{2}", text) else text
