"""Where the tasks run: in this process, in local worker processes, or on a Dask cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from typing import ParamSpec, TypeVar

from asymcodes.algebra.support.cores import usable_cores
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.extras import require
from asymcodes.constructions.search.plan import Outcome, Task
from asymcodes.constructions.search.problem import MAX_EDGES, Problem
from asymcodes.constructions.search.processes import ProcessExecutor

_CONNECT_SECONDS = 10
_P = ParamSpec("_P")
_T = TypeVar("_T")


@dataclass(frozen=True)
class Workers:
    executor: Executor
    slots: int
    """How many tasks to hand out at once."""
    lost: tuple[type[BaseException], ...] = (BrokenExecutor, MemoryError)
    """What a task raises when its worker is gone, or has no room."""


class _Here(Executor):
    def submit(self, fn: Callable[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> Future[_T]:
        future: Future[_T] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def work(problem: Problem, task: Task) -> Outcome:
    """Run a task. Importing the kernels here keeps numba out of a process that only directs."""
    from asymcodes.constructions.search.tasks import run_task

    return run_task(problem, task)


def default_workers(problem: Problem) -> int:
    """One worker for each core, or as many as fit in memory."""
    if not hasattr(os, "sysconf"):
        return usable_cores()
    edges = min(MAX_EDGES, problem.ball_entries**2 // problem.word_count)
    each = (200 << 20) + 10 * edges + 50 * problem.ball_entries
    return max(
        1, min(usable_cores(), os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // each)
    )


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    if count == 1:
        from asymcodes.constructions.search.tasks import forget_space

        try:
            yield Workers(_Here(), 1)
        finally:
            forget_space()
        return
    executor = ProcessExecutor(count)
    try:
        yield Workers(executor, 2 * count)
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from error
    with client:
        if not client.nthreads():
            raise InputError(f"the Dask scheduler at {address} has no workers; start some first")
        # Older releases of Dask lack this class.
        closed = getattr(distributed.client, "ClosedClientError", CancelledError)
        lost = distributed.KilledWorker, closed, CancelledError, OSError, MemoryError
        executor = client.get_executor(pure=False)
        try:
            # The scheduler queues what its workers cannot take yet, and workers may join later.
            yield Workers(executor, 512, lost)
        finally:
            executor.shutdown(wait=False)
