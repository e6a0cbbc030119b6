"""Codes, channels and verdicts as Markdown with LaTeX, for notebooks."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.proof.verdict import Verdict
from asymcodes.algebra.rings.words import show_word


def _text(text: object) -> str:
    """Character references keep a user's words from being read as Markdown, HTML or TeX."""
    escaped = re.sub(r"[^\w ,.:;=-]|_", lambda match: f"&#{ord(match[0])};", str(text))
    return escaped.replace("&#36;", "<span>&#36;</span>").replace("&#92;", "<span>&#92;</span>")


def _matrix(rows: Iterable[Iterable[str]]) -> str:
    table = [list(row) for row in rows]
    body = r" \\ ".join(" & ".join(row) for row in table)
    return rf"\left(\begin{{array}}{{{'c' * len(table[0])}}} {body} \end{{array}}\right)"


def code_markdown(code: Code) -> str:
    text = f"**{_text(code.parameters)} code over {code.alphabet}**: {_text(code.construction)}"
    if isinstance(code, LinearCode):
        if code.length <= 32 and 0 < len(code._checks) <= 12:
            rows = ([code.alphabet.show(x).replace("*", "") for x in row] for row in code._checks)
            text += f"\n\n$$H = {_matrix(rows)}$$"
    elif code.size * code.length <= 512 and code.size:
        text += "\n\n" + " ".join(f"`{show_word(word, code.q <= 10)}`" for word in code.words())
    return text


def channel_markdown(channel: Channel) -> str:
    text = f"**Channel on {channel.q} levels**: {_text(channel)}"
    if channel._cell is not None and channel.q <= 16:
        cost = channel._cell.cost
        rows = np.where(cost <= channel.errors, cost.astype(str), r"\cdot").tolist()
        text += f"\n\nCost from the row's level to the column's:\n\n$${_matrix(rows)}$$"
    return text


def verdict_markdown(verdict: Verdict) -> str:
    if verdict.witness is None:
        return f"**Corrects** {_text(verdict.channel)}. Proof: {_text(verdict.reason)}."
    (first, second, received), note = verdict.witness._shown()
    return (
        f"**Does not correct** {_text(verdict.channel)}.\n\n| | {note or 'word'} |\n|---|---|\n"
        f"| codeword | `{first}` |\n| codeword | `{second}` |\n| both become | `{received}` |"
    )
