"""Closed outputs, hang-ups, damaged caches, and inputs that are named twice."""

import contextlib
import io
import os
import signal
import subprocess
import sys
import time

import click
import numpy as np
import pytest

import asymcodes as ac
from asymcodes.cli import group

CLI = [sys.executable, "-m", "asymcodes"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes and signals")


def options_that_name_inputs(command=group, path=()):
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from options_that_name_inputs(command.get_command(context, name), (*path, name))
    for option in command.params:
        is_path = "FILE" in (option.metavar or "") or isinstance(option.type, click.Path)
        is_input = is_path or option.opts[0] in ("--compare", "--matrix", "--table")
        if isinstance(option, click.Option) and is_input and "-o" not in option.opts:
            yield " ".join(path), option.opts[0]


def test_no_input_is_silently_replaced(cli):
    # The one is an output, and the other takes all the files that it is given.
    found = set(options_that_name_inputs()) - {
        ("bounds", "--certificate"),
        ("design", "--measured"),
    }
    assert {flag for _, flag in found} >= {"--measured", "--outer", "--start", "--checkpoint"}
    for command, flag in found:
        run = cli(f"{command} {flag} a {flag} b")
        assert run.status == 2
        assert f"{flag} is given twice, as 'a' and 'b'" in run.err, command


def test_other_options_may_still_be_overridden(cli):
    assert cli("build vt --length 5 --length 6 --json").json["length"] == 6


@posix
@pytest.mark.parametrize(
    "line",
    [
        "design --measured cells.csv --length 63 --failure 1e-3 -o out.json",
        "design --q 5 --length 24 -o out.json",
        *(
            pytest.param(line, marks=pytest.mark.slow)
            for line in [
                "build coset --q 5 --length 24 -o out.json",
                "search --length 6 --iterations 2 --workers 1 -o out.json",
                "noise cells.csv -o out.svg",
                "simulate code.json --trials 10 -o out.csv",
                "bounds --q 2 --length 6 --certificate out.json",
            ]
        ),
    ],
)
@pytest.mark.parametrize("how", ["pipe", "closed"])
def test_the_file_is_written_although_nobody_listens(line, how, tmp_path):
    (tmp_path / "cells.csv").write_text("0.99,0.01\n0.03,0.97\n", "utf-8")
    ac.save(ac.coset_code(3, 5), tmp_path / "code.json")
    reader, writer = os.pipe()
    os.close(reader)
    command = [*CLI, *line.split()]
    if how == "closed":
        command = ["sh", "-c", '"$@" >&- 2>&-', "sh", *command]
    run = subprocess.run(command, stdout=writer, stderr=writer, cwd=tmp_path, timeout=600)
    os.close(writer)
    assert run.returncode == 141
    assert (tmp_path / line.split()[-1]).stat().st_size > 100


@posix
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_signal_leaves_no_temporary_file(name, tmp_path):
    command = [*CLI, "table", "--q", "5", "--length", "30..99", "-o", "table.csv"]

    def heed():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=heed) as process:
        while not list(tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.1)
        process.send_signal(getattr(signal, name))
    assert process.returncode == 130
    assert list(tmp_path.iterdir()) == []


def test_a_crash_does_not_say_no():
    script = "import asymcodes.cli as cli; cli.main = lambda: 1 / 0; cli.run()"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert run.returncode == 2
    assert b"ZeroDivisionError" in run.stderr


KERNEL = """
import numpy as np, asymcodes as ac
from asymcodes.algebra.kernels import costs
totals = np.zeros(1, np.int64)
costs.add_costs(1 - np.eye(2, dtype=int), np.eye(1, 3, dtype="u1"), np.ones((1, 3), "u1"), totals)
print(totals[0], ac.GF(4).galois_field.order, sum(costs._add_costs.stats.cache_hits.values()))
"""


def with_cache(folder, before=""):
    command, settings = [sys.executable, "-c", before + KERNEL], {"NUMBA_CACHE_DIR": str(folder)}
    run = subprocess.run(command, env=os.environ | settings, capture_output=True, encoding="utf-8")
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout.split()


@pytest.mark.slow
@pytest.mark.parametrize("extension", ["nbi", "nbc"])
def test_a_truncated_cache_is_compiled_again(extension, tmp_path):
    with_cache(tmp_path)
    files = list(tmp_path.rglob(f"*.{extension}"))
    assert len({path.parent for path in files}) == 2  # Ours, and galois's.
    for path in files:
        path.write_bytes(path.read_bytes()[:50])
    assert [with_cache(tmp_path), with_cache(tmp_path)] == [["2", "4", "0"], ["2", "4", "1"]]


@pytest.mark.slow
@posix
def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    assert with_cache(tmp_path, limit) == ["2", "4", "0"]
    assert list(tmp_path.rglob("*.nbc")) == []


def test_a_summary_needs_no_binary_output(cli):
    np.savetxt("cells.csv", [[99, 1], [3, 97]], "%d")
    with contextlib.redirect_stdout(text := io.StringIO()):
        assert cli("design --measured cells.csv --length 63 --failure 1e-3").status == 0
    assert "Failure" in text.getvalue()
