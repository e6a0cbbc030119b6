"""Printing: JSON, labelled lines, tables and progress bars."""

from __future__ import annotations

import json
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.progress import Progress


def print_json(data: object) -> None:
    click.echo(json.dumps(data))


def printable(text: str) -> str:
    """Text from a user's file, without anything that a terminal would act on."""
    return "".join(c if c.isprintable() else " " for c in text)


def percent(share: float) -> str:
    """Never 100% for less than all."""
    text = f"{100 * share:.3g}"
    return ">99.9%" if text == "100" and share < 1 - 1e-12 else f"{text}%"


def _width() -> int:
    return max(60, min(100, shutil.get_terminal_size().columns)) if sys.stdout.isatty() else 100


def print_fields(title: str, rows: Iterable[tuple[str, str | list[str]]]) -> None:
    """A title over labelled values. A string is wrapped; a list is shown line by line as it is."""
    click.echo(click.style(title, bold=True))
    rows = list(rows)
    margin = max((len(label) for label, _ in rows), default=0)
    for label, value in rows:
        if isinstance(value, str):
            value = textwrap.wrap(printable(value), _width() - margin - 4, break_on_hyphens=False)
        for number, line in enumerate(value):
            shown = click.style(f"{'' if number else label:{margin}}", fg="cyan")
            click.echo(f"  {shown}  {line}")


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A table; a heading that starts with > is aligned to the right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for heading in columns:
        right = heading.startswith(">")
        table.add_column(heading.lstrip(">"), justify="right" if right else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else 140)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def terminal_progress() -> Progress:
    """Bars on standard error that leave standard output alone, and vanish when done."""
    from rich.console import Console
    from rich.progress import Progress

    return Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Callable[[int], None]]:
    """Give a function that advances a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    with terminal_progress() as bar:
        task = bar.add_task(label, total=total)
        yield lambda amount: bar.advance(task, amount)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Give a function that sets a line with a spinner on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), "{task.description}"
    with Progress(*columns, console=Console(stderr=True), transient=True) as live:
        line = live.add_task("working", total=None)
        yield lambda text: live.update(line, description=text)
