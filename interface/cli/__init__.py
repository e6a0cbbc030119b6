"""The command line. Status 0: done, or yes. 1: the answer is no. 2: bad input, or past a limit."""

import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Sequence
from contextlib import suppress

import click

from asymcodes import __version__
from asymcodes.algebra.support.errors import InputError, MissingExtraError
from asymcodes.algebra.support.options import options_as_flags
from asymcodes.cli.console import patient_output
from asymcodes.cli.lazy import LazyGroup
from asymcodes.formats.pipes import is_closed_pipe

_COMMANDS = {
    "design": "Compare every construction for your cells, and pick the best.",
    "allocate": "Choose levels and thresholds from analog readings.",
    "noise": "Describe the errors of measured cells.",
    "build": "Build a code of one family, and prove it.",
    "search": "Search for a large code.",
    "verify": "Decide whether a code corrects a channel's errors.",
    "info": "Show a code's parameters, distances and structure.",
    "export": "Write a code's matrices, words or equations for another system.",
    "graph": "Write or draw a confusion graph, or a channel.",
    "encode": "Turn messages, or any file, into cells.",
    "decode": "Correct cells, and recover the messages or the file.",
    "simulate": "Estimate word error rates on a noisy channel.",
    "bounds": "Show upper bounds on the size of a code.",
    "table": "Tabulate the best codes beside the best upper bounds.",
    "families": "Show the parameters of the linear families in symbols.",
    "records": "List the best codes that our searches have found.",
    "reproduce": "Recompute the paper, claim by claim.",
}
_LISTINGS = ("export", "graph", "records", "families", "table")
_HELP = """Error-correcting codes for asymmetric channels, where a level can only drop.

Start with: asymcodes design --q 8 --length 512

The exit status is 0 for done or yes, 1 for no, and 2 for bad input or a limit."""

group = LazyGroup("asymcodes", __name__, _COMMANDS, _HELP)
click.version_option(__version__, prog_name="asymcodes")(group)


def _fail(message: str) -> int:
    click.echo(f"error: {message}", err=True)
    return 2


def _dispatch(arguments: list[str]) -> int:
    # Not group.main: it turns a closed pipe into status 1, which here means "no".
    try:
        with group.make_context("asymcodes", arguments) as context:
            status = group.invoke(context)
    except click.exceptions.Exit as stop:
        status = stop.exit_code
    sys.stdout.flush()
    return int(status or 0)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line in this process, and return its exit status."""
    with patient_output(), options_as_flags():
        return _report_errors(list(sys.argv[1:] if argv is None else argv))


def _report_errors(arguments: list[str]) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = lambda message, *_, **__: click.echo(
                f"note: {message}", err=True
            )
            return _dispatch(arguments)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return 2
    except click.UsageError as error:
        where = error.ctx.command_path if error.ctx else "asymcodes"
        return _fail(f"{error.format_message()} See `{where} --help`.")
    except click.ClickException as error:
        return _fail(error.format_message())
    except (InputError, MissingExtraError) as error:
        return _fail(str(error))
    except OSError as error:
        if is_closed_pipe(error):
            # Where 0 would mean "yes" or "written", give the status of a shell for SIGPIPE.
            return 0 if arguments[0] in _LISTINGS else 141
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory; try a smaller code or fewer errors")
    except (KeyboardInterrupt, click.Abort):
        click.echo("interrupted", err=True)
        return 130


class _Signalled(KeyboardInterrupt):
    """Not KeyboardInterrupt itself: once that has left an `exec`, Python dies by SIGINT at exit."""


def _interrupt(number: int, frame: object) -> None:
    raise _Signalled


def run() -> None:
    """The `asymcodes` script."""
    # Ending through an exception lets half-written files be removed.
    for name in ("SIGTERM", "SIGHUP"):
        # Windows has no SIGHUP, and nohup ignores it.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), _interrupt)
    # Importing makes many objects that last, and sweeping them is a tenth of a short command.
    gc.set_threshold(100_000)
    try:
        status = main()
    except Exception:
        # Python's own status for this would be 1, which here means "no", or lost data.
        with suppress(OSError):
            traceback.print_exc()
        status = 2
    gc.freeze()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Else Python reports the closed pipe again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)
