"""The public API from many threads, from first use on. Each case runs in a new process."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from asymcodes.algebra.support.threads import cached_property

SCRIPT = Path(__file__).with_name("in_threads.py")


@pytest.mark.slow
@pytest.mark.parametrize("company", ["alone", "galois"])
def test_first_use_in_threads(company):
    run = subprocess.run(
        [sys.executable, SCRIPT, company], capture_output=True, encoding="utf-8", timeout=900
    )
    assert (run.returncode, run.stdout) == (0, "all right\n"), run.stderr


def test_cached_properties_that_need_each_other_do_not_deadlock():
    both_inside = threading.Barrier(2, timeout=60)

    class Node:
        def __init__(self, inner=None):
            self.inner = inner

        def _through(self, name):
            if self.inner is None:
                return 1
            both_inside.wait()
            return getattr(self.inner, name)

        size = cached_property(lambda self: self._through("numbering"))
        numbering = cached_property(lambda self: self._through("size"))

    found = []
    threads = [
        threading.Thread(target=lambda n=name: found.append(getattr(Node(Node()), n)), daemon=True)
        for name in ("size", "numbering")
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(60)
    assert found == [1, 1]
