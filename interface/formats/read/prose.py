"""Taking comments and banners out of a text, after noting what they say."""

import re

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.read.facts import ALPHABET, Facts
from asymcodes.formats.read.source import blank, position

# A spreadsheet's #N/A is a damaged entry, not a comment.
_COMMENT = re.compile(
    r"""(?=["#%/])(?<![\w."])"?(?:#(?!N/A|DIV/0|[A-Z]+[!?])|%|//).*|/\*(?s:.*?)(?:\*/|(\Z))"""
)
_BANNER = re.compile(
    rf"^ *+(?:matrix|[\[(][-0-9^, ]++[\])][\w ()=,-]{{0,80}}? Code[\w ()=,-]{{0,80}}?) over "
    rf"(?P<alphabet>{ALPHABET}):? *$(?P<generator>\s*+Generator matrix:)?"
    r"|^ *+z = Z\((?P<root>[0-9]{1,9})\) *$",
    re.MULTILINE,
)
_RULE = re.compile(r"^[ \[|+:]*+(?:--|==)[-=+|: \]]*+$", re.MULTILINE)
_CONTINUED = re.compile(r"^(?:[-0-9.,^*z \[\]]++\\\n)++.*", re.MULTILINE)


def strip_comments(text: str, facts: Facts) -> str:
    line, counted = 1, 0

    def remove(match: re.Match[str]) -> str:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if match[1] is not None:
            raise InputError(f"{position(text, match.start())}: this comment is never closed")
        facts.read_comment(match[0], line)
        return blank(match)

    # Comments are mostly at the top, and a search for one character is much faster than a pattern.
    last = max(map(text.rfind, "#%/"))
    end = text.find("\n", last) + 1 if last >= 0 else 0
    if "/*" in text or (last >= 0 and not end):
        end = len(text)
    return _COMMENT.sub(remove, text[:end]) + text[end:]


def strip_decoration(text: str, facts: Facts) -> str:
    """Remove the banners, rules and line breaks that GAP, Magma and Sage print."""

    def remove(match: re.Match[str]) -> str:
        where = position(text, match.start())
        if match["root"]:
            facts.gap_root = int(match["root"])
        else:
            facts.state_alphabet(match["alphabet"], where)
        if match["generator"]:
            facts.state("kind", "generator", f"{where}, which says generator")
        return blank(match)

    if " over " in text or "z = Z(" in text:
        text = _BANNER.sub(remove, text, count=1)
    if "--" in text or "==" in text:
        text = _RULE.sub(blank, text)
    if "\\\n" in text:
        text = _CONTINUED.sub(lambda m: m[0].replace("\\\n", "") + "\n" * m[0].count("\n"), text)
    return text
