"""An executor of worker processes that outlives any one of them.

`ProcessPoolExecutor` would run the user's script again in each worker, fail every task when one
worker is killed, and could not be stopped in mid-task. Here each thread of a thread pool drives a
fresh interpreter over a pipe of its own.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def serve() -> None:
    """Answer calls until the pipe closes, which it does when the parent ends."""
    answers = os.fdopen(os.dup(1), "wb", closefd=False)
    os.dup2(2, 1)  # Stray output must not land among the answers.
    answer: tuple[object, Exception | None]
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            function, args, kwargs = pickle.load(sys.stdin.buffer)
            try:
                answer = function(*args, **kwargs), None
            except Exception as error:
                answer = None, error
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)


class ProcessExecutor(Executor):
    """A call whose worker dies raises `BrokenExecutor`, and the next call gets a new worker."""

    def __init__(self, workers: int) -> None:
        self._threads = ThreadPoolExecutor(workers)
        self._children: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> Future[_T]:
        return self._threads.submit(self._call, (fn, args, kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the workers. With `cancel_futures`, the calls under way are dropped too."""
        self._threads.shutdown(not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._closed = True
            for child in self._children.values():
                child.kill()
        self._threads.shutdown()
        for thread in list(self._children):
            self._bury(thread)

    def _call(self, call: object) -> Any:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise BrokenExecutor("the executor is shut down")
            if thread not in self._children:
                # In its own process group, a worker leaves Ctrl-C to its parent.
                self._children[thread] = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    process_group=0,
                )
            child = self._children[thread]
        assert child.stdin and child.stdout  # noqa: PT018
        try:
            pickle.dump(call, child.stdin)
            child.stdin.flush()
            result, error = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise BrokenExecutor(f"a worker ended with status {self._bury(thread)}") from None
        if error:
            raise error
        return result

    def _bury(self, thread: int) -> int:
        with self._lock:
            child = self._children.pop(thread)
        with contextlib.suppress(OSError), child:
            child.kill()
        return child.wait()
