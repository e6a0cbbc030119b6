"""A search outlives its Dask scheduler."""

import json
import signal
import socket
import subprocess
import sys
import time

import pytest

import asymcodes as ac
import oracle
from asymcodes.constructions.search import cluster

pytest.importorskip("distributed")

SCHEDULER = """
import sys, distributed
local = distributed.LocalCluster(
    n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", host="127.0.0.1",
    dashboard_address="127.0.0.1:0", silence_logs=60,
)
print(local.scheduler_address, flush=True)
sys.stdin.read()
"""
SEARCH = """
from asymcodes.cli import run
from asymcodes.constructions.search import cluster
cluster.PATIENCE_SECONDS = 4
run()
"""
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("blow", ["SIGKILL", "SIGSTOP"])
def test_a_scheduler_that_dies_or_freezes_ends_the_search_with_its_code(tmp_path, blow):
    scheduler = subprocess.Popen([sys.executable, "-c", SCHEDULER], stdin=subprocess.PIPE, **PIPES)
    line = f"search --length 7 --seconds 3600 --json --scheduler {scheduler.stdout.readline()}"
    command = [sys.executable, "-c", SEARCH, *line.split(), "-o", tmp_path / "code.json"]
    search = subprocess.Popen(command, **PIPES)
    try:
        assert "words" in search.stderr.readline()
        scheduler.send_signal(getattr(signal, blow))
        out, err = search.communicate(timeout=120)
    finally:
        for process in (scheduler, search):
            process.kill()
            process.communicate()
    assert (search.returncode, "Traceback" in err) == (0, False), err
    assert "scheduler" in json.loads(out)["stopped"]
    assert oracle.corrects(ac.load(tmp_path / "code.json").words(), 2)


def test_a_scheduler_that_never_answers_leaves_the_start(monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.3)
    start = ac.varshamov_tenengolts_code(6)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        result = ac.search_code(6, scheduler=address, start=start)
        with pytest.raises(ac.InputError, match="cannot reach a Dask scheduler"):
            ac.search_code(6, scheduler=address)
        # Let Dask give up too, before the port closes.
        time.sleep(0.5)
    assert result.code == start
    assert "cannot reach" in result.stopped
