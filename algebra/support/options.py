"""Naming an option in a message: as a keyword in Python, and as a flag on the command line."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_are_flags = ContextVar("options are flags", default=False)
_FLAGS = {"kind": "as", "keep": "keep-generator"}


@contextmanager
def options_as_flags() -> Iterator[None]:
    token = _are_flags.set(True)
    try:
        yield
    finally:
        _are_flags.reset(token)


def is_command_line() -> bool:
    return _are_flags.get()


def option_noun() -> str:
    return "flag" if _are_flags.get() else "keyword"


def option(keyword: str, value: object) -> str:
    """A value in capitals stands for the user's own, and `|` is between choices.

    >>> option("kind", "words|generator"), option("length", "N"), option("header", False)
    ('kind="words" or "generator"', 'length=N', 'header=False')
    >>> with options_as_flags():
    ...     option("kind", "words|generator"), option("length", "N"), option("header", False)
    ('--as words|generator', '--length N', '--no-header')
    """
    if _are_flags.get():
        flag = _FLAGS.get(keyword, keyword.replace("_", "-"))
        if isinstance(value, bool):
            return f"--{flag}" if value else f"--no-{flag}"
        return f"--{flag} {value}"
    if isinstance(value, str) and not value.isupper():
        value = " or ".join(f'"{each}"' for each in value.split("|"))
    return f"{keyword}={value}"
