"""The certificates that tools/certify.py has made: one file for each q and t, with a lemma for each
length. They are not checked as they are read; the tests check them all."""

from __future__ import annotations

import json
from functools import cache
from importlib.resources import files


def file_name(q: int, errors: int) -> str:
    return f"q{q}-t{errors}.json"


def shipped_bytes(q: int, errors: int) -> bytes | None:
    file = files(__name__).joinpath(file_name(q, errors))
    return file.read_bytes() if file.is_file() else None


@cache
def shipped_sizes(q: int, errors: int) -> dict[int, int]:
    """The bounds, by length."""
    data = shipped_bytes(q, errors)
    lemmas = json.loads(data)["lemmas"] if data else []
    return {lemma["length"]: lemma["size"] for lemma in lemmas}
