"""How measurements are spelt, beyond what a matrix of levels needs: fractions, and long labels."""

import re
from functools import cache, partial

from asymcodes.formats.read.entries import PERCENT, disguised, is_number
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.labels import pair_columns
from asymcodes.formats.read.prose import blank_comments
from asymcodes.formats.read.source import blank, line_of

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．", "0123456789.")
_PERCENT = re.compile(r"(?<=[0-9]) ?\\?%(?=[\s,;\"|&\\]|\Z)(?! *+[^\W\d])")
_NO_CONTENT = re.compile(r"^[-=+|: \t,;]++$", re.MULTILINE)
_STRUCTURED = re.compile(r"(?:^|=|\()[ \t]*+[\[{]\s*+[-0-9.\[{(]|\\begin|\\\\", re.MULTILINE)
_PLAIN = re.compile(r"(?!\W*[\[{(])[^&=]*+$")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[ '][0-9]{3})++")
_GROUPED_BY_COMMAS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})++")


def plain_measurements(text: str, facts: Facts) -> str:
    """The text with each cell as one token, and without notes; nothing moves."""
    # After a number the sign is a unit, where elsewhere it starts a comment.
    text = _PERCENT.sub(lambda match: PERCENT.ljust(len(match[0])), text.translate(_FULL_WIDTH))
    text = _NO_CONTENT.sub(blank, blank_comments(text))
    lines = text.split("\n", 2000)[:2000]
    # A written value may be a name, which leaves one number in a row.
    numbers = "[0-9]" if facts.has_columns else r"[0-9]\D+[0-9]"
    numeric = [line for line in lines if re.search(numbers, line)]
    sample = "\n".join(numeric[len(numeric) // 2 :])
    delimiter = next((mark for mark in "\t;|," if mark in sample), " ")
    # Below a header of pairs each cell is one, whatever it holds.
    has_header = any(pair_columns(top.split(delimiter)) for top in filter(_PLAIN.match, lines[:50]))
    if (not has_header and _STRUCTURED.search(text)) or "\n" not in text.strip():
        return text
    gap = "" if delimiter == " " else " *+"
    cell = re.compile(rf'{gap}"(?:[^"\n]|"")*+"[^{delimiter}\n]*+|[^{delimiter}\n]++')
    one_token = cache(partial(_one_token, delimiter=delimiter, is_one=has_header))
    text = cell.sub(lambda match: one_token(match[0]), text)
    text = _without_notes(text, delimiter, has_header or facts.has_columns, facts)
    return text.replace("|", "\t") if has_header else text


def _one_token(cell: str, delimiter: str, is_one: bool) -> str:
    inside = cell.strip(" \t\"'$=")
    if _GROUPED.fullmatch(inside) or (delimiter == "," and _GROUPED_BY_COMMAS.fullmatch(inside)):
        token = re.sub("[ ',]", "_", inside)
    elif is_number(inside.replace(",", ".")):
        token = inside.replace(",", ".")
    elif not is_one and all(map(is_number, re.split("[ ,]++", inside))):
        return cell
    else:
        token = disguised(inside.replace('"', "'"))
    return (" " * cell.find(inside) + token).ljust(len(cell))


def _without_notes(text: str, delimiter: str, has_records: bool, facts: Facts) -> str:
    """Less lines of one cell: numbers or dates above the table, and words below it."""
    one_cell = rf"[ \t,;]*+[^\s{delimiter}]++[ \t,;]*+"
    row = re.search(rf"[0-9{PERCENT}](?=[ \t]*?[{delimiter}])[\t {delimiter}]++[0-9.]", text)
    top = text.rfind("\n", 0, row.start() if row else 0) + 1
    if has_records:
        # Below the header, one number is a row that lacks the other.
        header = rf"(?m)^[ \t,;]*+[^\W\d][^\n{delimiter}]*+[{delimiter}]++ *+[^\W\d]"
        top = max((line.start() for line in re.finditer(header, text[:top])), default=top)
    text = re.sub(rf"(?m)^(?!.*[^\W\d]){one_cell}$", blank, text[:top]) + text[top:]
    end = len(text)
    for line in reversed(text.split("\n")[1:]):
        if line.strip() and not (re.fullmatch(one_cell, line) and re.search(r"[^\W\d]{3}", line)):
            break
        end -= len(line) + 1
    if note := re.search(r"\S", text[end:]):
        facts.remarks.append(f"{line_of(text, end + note.start())}: skipped a note below the table")
    return text[: end + 1]
