"""Whole processes under a memory cap, a full disk, an interrupt and a closed pipe."""

import io
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import asymcodes as ac

resource = pytest.importorskip("resource", reason="process limits need a POSIX system")
HUGE = 900_000_000


def start(folder, line, limits=()):
    def restrict():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for name, size in ((resource.RLIMIT_AS, 4 << 30), *limits):
            resource.setrlimit(name, (size, size))

    return subprocess.Popen(
        [sys.executable, "-m", "asymcodes", *line.split()],
        cwd=folder,
        preexec_fn=restrict,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def huge_npy():
    header = {"descr": "|u1", "fortran_order": False, "shape": (HUGE, HUGE)}
    np.lib.format.write_array_header_1_0(stream := io.BytesIO(), header)
    return stream.getvalue()


FILES = {
    "huge.mtx": b"%%%%MatrixMarket matrix coordinate integer general\n%d %d 1\n1 1 1\n"
    % (HUGE, HUGE),
    "tall.mtx": b"%%MatrixMarket matrix coordinate integer general\n500000000 1 0\n",
    "huge.alist": b"%d %d\n1 1\n1\n1\n" % (HUGE, HUGE),
    "huge.npy": huge_npy(),
    "lists.json": b"[" * 200_000 + b"]" * 200_000,
    "objects.json": b'{"outer":' * 200_000 + b"1" + b"}" * 200_000,
    "rows.json": b'{"rows":' + b"[" * 200_000 + b"]" * 200_000 + b"}",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        *(
            (f"verify {name} --as parity-check --q 2", "nested" if "json" in name else "limit")
            for name in FILES
        ),
        ("verify tall.mtx --as words", "limit"),
        ("graph --length 50", "limit"),
        ("graph --length 4000000 --q 255", "limit"),
        ("build lee --q 7 --redundancy 40", "limit|at most"),
    ],
)
def test_past_a_limit_is_refused_within_the_memory_cap(tmp_path, line, message):
    for name, data in FILES.items():
        (tmp_path / name).write_bytes(data)
    process = start(tmp_path, line)
    out, err = process.communicate(timeout=120)
    assert (process.returncode, out, err.count("\n")) == (2, "", 1)
    assert any(word in err for word in message.split("|"))


@pytest.fixture
def folder(tmp_path):
    ac.save(ac.coset_code(5, 24), tmp_path / "code.json")
    (tmp_path / "old.txt").write_text("old", "utf-8")
    return tmp_path


def check_untouched(folder):
    assert sorted(path.name for path in folder.iterdir()) == ["code.json", "old.txt"]
    assert (folder / "old.txt").read_text("utf-8") == "old"


@pytest.mark.parametrize("line", ["export code.json --limit 9999", "graph --length 10"])
def test_a_full_disk_leaves_the_old_file(folder, line):
    process = start(folder, f"{line} -o old.txt", [(resource.RLIMIT_FSIZE, 4096)])
    err = process.communicate(timeout=120)[1]
    assert (process.returncode, err.count("\n"), "old.txt" in err) == (2, 1, True)
    check_untouched(folder)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_old_file(folder, number):
    process = start(folder, "export code.json --limit 50000000 -o old.txt")
    while not any(path.stat().st_size for path in folder.glob(".*")) and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(number)
    assert process.communicate(timeout=120)[1] == "interrupted\n"
    check_untouched(folder)


@pytest.mark.parametrize("line", ["export code.json --limit 50000000", "graph --length 12"])
def test_a_closed_pipe_ends_quietly(folder, line):
    with start(folder, line) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(timeout=120)) == ("", 0)
