"""Taking comments and banners out of a text, after noting what they say."""

import re
from collections.abc import Callable

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.read import statements
from asymcodes.formats.read.facts import ALPHABET, Facts
from asymcodes.formats.read.source import blank, line_of, position

# A spreadsheet's #N/A is a damaged entry, not a comment.
_COMMENT = re.compile(
    r"""(?=["#%/])(?<![\w."])"?(?:#(?!N/A|DIV/0|[A-Z]+[!?])|%|//).*|/\*(?s:.*?)(?:\*/|(\Z))"""
)
BANNER = re.compile(
    r"^ *+(?:\[[0-9]++\]: *+)?(?:matrix|(?P<sizes>[\[(][-0-9^, ]++[\])])(?: \"[^\"\n]{0,200}\")?"
    rf"[\w ()=,-]{{0,80}}? Code[\w ()=,-]{{0,80}}?) over (?P<alphabet>{ALPHABET}):? *$"
    r"(?P<generator>\s*+(?:Construction from a stored g|G)enerator matrix:)?",
    re.MULTILINE,
)
# Magma gives the size of a code over Z4 as in (4, 4^1 2^1, 2).
_TYPE_OVER_Z4 = re.compile(r"4\^([0-9]{1,2}) 2\^([0-9]{1,2})\b")
_GAP_ROOT = re.compile(r"^ *+z = Z\(([0-9]{1,9})\) *$", re.MULTILINE)
_PAGE_HEADING = re.compile(r"^ *+Construction of a linear code (\[[0-9, ]++\]).*", re.MULTILINE)
_WHERE = re.compile(r"(?:^|(?<=\])) *+where\b.*", re.MULTILINE)
_LATER_STEPS = re.compile(r"^ *+(?:(\[[0-9]++\]:)|last modified:)", re.MULTILINE)
_RULE = re.compile(r"^[ \[|+:]*+(?:--|==)[-=+|: \]]*+$", re.MULTILINE)
_MARKDOWN_RULE = re.compile(r"^[ |:]*+--++[ :]*+\|[-|: ]*+$", re.MULTILINE)
_CONTINUED = re.compile(r"^(?:[-0-9.,^*z \[\]]++\\\n)++.*", re.MULTILINE)


def blank_comments(text: str, note: Callable[[str, int], None] | None = None) -> str:
    """Tell `note` of each line of each comment, with its number."""
    line, counted = 1, 0

    def remove(match: re.Match[str]) -> str:
        nonlocal line, counted
        line += text.count("\n", counted, match.start())
        counted = match.start()
        if match[1] is not None:
            raise InputError(f"{position(text, match.start())}: this comment is never closed")
        if note is not None:
            for number, part in enumerate(match[0].split("\n"), line):
                note(part, number)
        return blank(match)

    # Comments are mostly at the top, and a search for one character is much faster than a pattern.
    last = max(map(text.rfind, "#%/"))
    end = text.find("\n", last) + 1 if last >= 0 else 0
    if "/*" in text or (last >= 0 and not end):
        end = len(text)
    return _COMMENT.sub(remove, text[:end]) + text[end:]


def strip_comments(text: str, facts: Facts) -> str:
    return blank_comments(text, lambda comment, line: statements.read_comment(comment, line, facts))


def strip_decoration(text: str, facts: Facts) -> str:
    """Remove the banners, rules and line breaks that GAP, Magma, Sage and codetables.de print."""
    if "where" in text:
        text = _WHERE.sub(lambda match: _read_where(match, facts), text)
    if " over " in text and (banner := BANNER.search(text)):
        text = _without_banner(text, banner, facts)
    if "z = Z(" in text and (root := _GAP_ROOT.search(text)):
        facts.gap_root = int(root[1])
        text = text[: root.start()] + blank(root) + text[root.end() :]
    if "--" in text or "==" in text:
        facts.has_ruled_header = _MARKDOWN_RULE.search(text) is not None
        text = _RULE.sub(blank, text)
    if "\\\n" in text:
        text = _CONTINUED.sub(lambda m: m[0].replace("\\\n", "") + "\n" * m[0].count("\n"), text)
    return text


def _read_where(match: re.Match[str], facts: Facts) -> str:
    """`where w:=Root(x^2 + x + 1)[1,1];` goes; any other such clause stays, to be refused."""
    where = line_of(match.string, match.start())
    is_read = statements.read_polynomials(match[0][: statements.LONGEST], where, facts)
    return blank(match) if is_read else match[0]


def _without_banner(text: str, banner: re.Match[str], facts: Facts) -> str:
    where = line_of(text, banner.start())
    facts.state_alphabet(banner["alphabet"], where)
    if banner["sizes"]:
        sizes = _TYPE_OVER_Z4.sub(lambda m: str(4 ** int(m[1]) * 2 ** int(m[2])), banner["sizes"])
        statements.read_prose(sizes, where, facts, is_binding=True)
    if banner["generator"]:
        facts.say("kind", "generator", where)
    before, after = text[: banner.start()], text[banner.end() :]
    # A page of codetables.de is headed by the code that its last step makes.
    if later := _LATER_STEPS.search(after):
        after = after[: later.start()]
    if later and later[1]:
        facts.remarks.append(f"read the matrix under {where}; the later steps were not applied")
        before = _PAGE_HEADING.sub(blank, before)
    return before + blank(banner) + after
