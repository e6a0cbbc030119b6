"""Streams that give or take only a part, or nothing yet; and those of Windows."""

import errno
import io
import itertools
import os
import select
import subprocess
import sys
import time

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.cli import main
from asymcodes.cli.console import patient_output
from asymcodes.streams import cells

CODE, DATA = ac.coset_code(5, 24), bytes(range(256)) * 3
CLI = [sys.executable, "-m", "asymcodes"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs non-blocking pipes")


class Halting(io.RawIOBase):
    """Moves a few bytes at a time, and now and then has to be asked again."""

    def __init__(self, data=b""):
        self.inner = io.BytesIO(data)
        self.turns = itertools.cycle([1, None, 7, 300, BlockingIOError, 2, 4000])

    def readable(self):
        return True

    writable = readable

    def _turn(self):
        if (turn := next(self.turns)) is BlockingIOError:
            raise BlockingIOError(errno.EAGAIN, "not yet")
        return turn

    def read(self, count):
        turn = self._turn()
        return turn and self.inner.read(min(turn, count))

    def write(self, data):
        turn = self._turn()
        return turn and self.inner.write(bytes(data[:turn]))


def test_every_reader_waits_for_the_rest(monkeypatch):
    ac.encode_bytes(CODE, Halting(DATA), text := io.BytesIO())
    rows = np.loadtxt(io.BytesIO(text.getvalue()), np.uint8)
    np.save(array := io.BytesIO(), rows)
    for piece in (cells.PIECE_BYTES, 256):
        monkeypatch.setattr(cells, "PIECE_BYTES", piece)
        for stored in (text, array):
            assert ac.decode_bytes(CODE, Halting(stored.getvalue()), back := io.BytesIO())
            assert back.getvalue() == DATA
    assert ac.load(Halting(text.getvalue()), kind="generator", q=5) == CODE


def test_every_writer_waits_for_room():
    ac.encode_bytes(CODE, io.BytesIO(DATA), text := io.BytesIO())
    for write in (
        lambda target: ac.export(CODE, target, what="generator"),
        lambda target: ac.encode_bytes(CODE, io.BytesIO(DATA), target),
        lambda target: ac.decode_bytes(CODE, io.BytesIO(text.getvalue()), target),
    ):
        write(expected := io.BytesIO())
        write(raw := Halting())
        assert raw.inner.getvalue() == expected.getvalue()
        assert not raw.closed


def test_cells_after_an_array_are_not_dropped():
    np.save(stream := io.BytesIO(), CODE.encode([[0] * 22]))
    with pytest.raises(ac.InputError, match="goes on after its 1 blocks"):
        ac.decode_bytes(CODE, io.BytesIO(2 * stream.getvalue()), io.BytesIO())


@posix
def test_verify_judges_the_whole_of_a_slow_list():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"0000\n0011\n")
    command = [*CLI, "verify", "-", "--as", "words", "--q", "2"]
    with subprocess.Popen(command, stdin=reader, stdout=subprocess.PIPE) as process:
        # Until it has taken the first half, and some time to give up.
        while select.select([reader], [], [], 0)[0] and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.5)
        os.write(writer, b"0111\n")
        os.close(writer)
        assert process.communicate()[0].startswith(b"No")
    os.close(reader)


@pytest.mark.slow
@posix
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("line", ["graph --length 11", "design --q 8 --length 40000 --json"])
def test_a_full_pipe_loses_no_output(line, unbuffered):
    command, settings = [*CLI, *line.split()], os.environ | {"PYTHONUNBUFFERED": unbuffered}
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with subprocess.Popen(command, stdout=writer, env=settings) as process:
        while select.select([], [writer], [], 0)[1] and process.poll() is None:
            time.sleep(0.01)
        os.close(writer)
        with open(reader, "rb") as stream:
            output = stream.read()
    assert process.returncode == 0
    assert output == subprocess.run(command, capture_output=True, check=True).stdout
    assert len(output) > 1 << 16


class Invalid(io.RawIOBase):
    def writable(self):
        return True

    readable = writable

    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")

    read = write


@pytest.mark.parametrize(
    ("line", "status"), [("graph --length 3", 0), ("build vt --length 6", 141)]
)
def test_a_closed_pipe_on_windows_ends_quietly(line, status, capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Invalid(), "utf-8"))
    assert main(line.split()) == status
    assert capsys.readouterr().err == ""


def test_an_input_that_fails_alike_is_no_closed_pipe(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Invalid(), "utf-8"))
    assert main(["export", "-"]) == 2
    assert capsys.readouterr().err == "error: the input: Invalid argument\n"


def test_redirected_text_is_utf8_whatever_the_locale(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output := io.BytesIO(), "cp1252"))
    assert main(["bounds", "--q", "4", "--length", "3", "--magnitude", "2"]) == 0
    assert "magnitude ≤ 2" in output.getvalue().decode("utf-8")


def test_output_that_outlives_its_stream_ends_quietly(monkeypatch):
    # A logging handler may keep our stream, and closes it when it is collected.
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(output := io.BytesIO(), "utf-8"))
    with patient_output():
        kept = sys.stdout
        print("all of it")
    assert output.getvalue() == b"all of it\n"
    stream.close()
    kept.close()
    with pytest.raises(ValueError, match="closed"):
        kept.write("never lost in silence")
