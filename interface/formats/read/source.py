"""From bytes to text, and places in it."""

import codecs
import re

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.files import GZIP

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"PK\x03\x04": "a zip archive, but no .xlsx or .npz file; save the matrix as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file; save the matrix as .xlsx or CSV",
    GZIP: "compressed with gzip twice; unpack it first",
    b"MATLAB 7.3 MAT": "a MAT-file of version 7.3; save it with -v7",
    b"\x89HDF": "in the HDF5 format; save the matrix as CSV or .npy",
    b"%PDF-": "a PDF; paste the matrix into a text file",
    b"{\\rtf": "rich text; save it as plain text",
}
_PLAIN = (
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013", "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\r\v\f\x85\u2028\u2029", "\n")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", "")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys("‘’", "'")
)
_QUOTED_CELL = re.compile(r'"(?<=[,;\t]")(?:[^"]|""){1,2000}+"(?![^,;\t\n])')
_ROW_INSIDE = re.compile(r"""\n(?:.*[,;\t])?[ ']*+-?[0-9][0-9. ]*+(?![^,;\t\n])""")


def decode(data: bytes) -> str:
    """The text, in whichever encoding it was saved."""
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"the file is {what}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if encoding == "utf-8-sig" and 8 * abs(even - odd) > len(data[:400]):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise InputError(f"the {encoding} text is damaged at byte {error.start}") from None
        # Digits and separators are the same in all code pages, so a wrong guess only garbles prose.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        line = position(text, text.index("\0"))
        raise InputError(f"{line}: a NUL character; the file is damaged, or is not text")
    if "```" in text:
        # The fence around a block that was copied from Markdown.
        text = re.sub(r"(?<![^\r\n])```\w*+ *+(?![^\r\n])", blank, text)
    return text.removesuffix("\x1a")


def normalize(text: str) -> str:
    """One kind each of line end, space, minus sign and quotation mark, and no colours."""
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[0-9;]*+m", "", text)
    if "\r" in text:
        text = re.sub(r"\r\r?\n", "\n", text)
    for fancy, plain in _PLAIN.items():
        text = text.replace(fancy, plain)
    if '"' in text:
        text = _QUOTED_CELL.sub(_on_one_line, text)
    return text


def _on_one_line(cell: re.Match[str]) -> str:
    """A spreadsheet's remark may have line breaks. Two stray marks must not swallow rows."""
    if "\n" not in cell[0]:
        return cell[0]
    lines = cell[0][1:-1].split("\n")
    is_prose = all(re.search(r"[^\W\d]{2}", line) for line in lines if line)
    return cell[0].replace("\n", " ") if is_prose and not _ROW_INSIDE.search(cell[0]) else cell[0]


JOINED = "\v"
"""Stands for the end of a line that the next one continues: a space, but counted as a line end."""


def position(text: str, offset: int) -> str:
    start = max(text.rfind("\n", 0, offset), text.rfind(JOINED, 0, offset))
    return f"{line_of(text, offset)}, column {offset - start}"


def line_of(text: str, offset: int) -> str:
    ends = text.count("\n", 0, offset) + text.count(JOINED, 0, offset)
    return f"line {ends + 1}"


def excerpt(text: str, start: int, stop: int) -> str:
    """A part of the text, at the same lines and columns."""
    indent = start - text.rfind("\n", 0, start) - 1
    return "\n" * text.count("\n", 0, start) + " " * indent + text[start:stop]


def blank(match: re.Match[str]) -> str:
    """As many spaces as the match has characters, so that all else keeps its line and column."""
    return "\n".join(" " * len(line) for line in match[0].split("\n"))
