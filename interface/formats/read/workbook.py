"""Excel workbooks. Each sheet becomes the CSV text that it shows, and is read as such."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.extras import require
from asymcodes.formats.files import MAX_BYTES, damage_named
from asymcodes.formats.read.source import normalize

INDEX = "xl/workbook.xml"
_NOT_CALCULATED = re.compile(rb"""fullCalcOnLoad *= *["'](?:1|true)""")


def sheet_texts(archive: zipfile.ZipFile, data: bytes) -> dict[str, str]:
    openpyxl = require("openpyxl", "excel")
    texts = {}
    with damage_named(".xlsx file"):
        # Programs that calculate nothing save 0 for each formula, and set this flag.
        is_stale = _NOT_CALCULATED.search(archive.read(INDEX)) is not None
        shown, typed = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
            for values in (True, False)
        )
        for sheet in shown.worksheets:
            lines, size = [], 0
            for line in _lines(sheet, typed[sheet.title], is_stale):
                lines.append(line)
                if (size := size + len(line) + 1) > MAX_BYTES:
                    raise LimitError(f"the sheet {quoted(sheet.title)} has too many cells")
            texts[sheet.title] = normalize("\n".join(lines) + "\n")
    return texts


def _lines(shown: Any, typed: Any, is_stale: bool) -> Iterator[str]:
    # Some programs state a wrong extent, which would cut the sheet short.
    shown.reset_dimensions()
    typed.reset_dimensions()
    for cells, formulas in zip(shown.iter_rows(), typed.iter_rows(), strict=True):
        for cell, formula in zip(cells, formulas, strict=True):
            has_no_value = is_stale or (cell.value is None and cell.data_type != "str")
            if formula.data_type == "f" and has_no_value:
                raise InputError(
                    f"sheet {quoted(shown.title)}, cell {formula.coordinate}: the formula was "
                    "never calculated, and nothing is evaluated here; recalculate the workbook in "
                    "a spreadsheet program and save it again"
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
