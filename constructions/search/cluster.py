"""Workers on a Dask cluster.

Dask's calls wait without limit on a scheduler that has gone silent, so those that need an answer
are made in threads that can be left behind.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.extras import require
from asymcodes.constructions.search.workers import Workers, WorkersLostError

PATIENCE_SECONDS = 10.0
"""How long the scheduler may take to answer."""
_T = TypeVar("_T")


def _answer(question: Callable[[], _T], seconds: float) -> _T:
    """The result of a call, or `TimeoutError`."""
    future: Future[_T] = Future()

    def ask() -> None:
        try:
            future.set_result(question())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    # In steps, so that the time for which this process is suspended hardly counts.
    for _ in range(10):
        if wait([future], seconds / 10).done:
            return future.result()
    raise TimeoutError(f"no answer in {seconds:g} seconds")


class _Watch:
    """Keeps asking the scheduler for its workers."""

    def __init__(self, client: Any) -> None:
        self.client, self.ended = client, threading.Event()
        self.has_workers = True
        self.trouble: str | None = None
        threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        while not self.ended.wait(PATIENCE_SECONDS / 10):
            try:
                self.has_workers = bool(_answer(self.client.nthreads, PATIENCE_SECONDS))
            except Exception:
                self.trouble = "the scheduler does not answer"
                return

    def check(self, is_late: bool) -> None:
        if self.trouble:
            raise WorkersLostError(self.trouble)
        if is_late and not self.has_workers:
            raise WorkersLostError("the scheduler has none left")


def _connect(distributed: Any, address: str) -> Any:
    def connect() -> Any:
        client = distributed.Client(address, timeout=PATIENCE_SECONDS, set_as_default=False)
        if not client.nthreads():
            client.close()
            raise WorkersLostError(
                f"the Dask scheduler at {address} has no workers; start some first"
            )
        return client

    try:
        return _answer(connect, PATIENCE_SECONDS)
    except (OSError, ValueError, TypeError) as error:
        kind = WorkersLostError if isinstance(error, OSError) else InputError
        raise kind(f"cannot reach a Dask scheduler at {address!r}: {error}") from error


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    distributed = require("distributed", "cluster")
    client = _connect(distributed, address)
    # Older releases of Dask lack this class.
    closed = getattr(distributed.client, "ClosedClientError", CancelledError)
    lost = distributed.KilledWorker, closed, CancelledError, OSError, MemoryError
    executor, watch = client.get_executor(pure=False), _Watch(client)

    def close() -> None:
        # One that has lost its scheduler closes itself, and logs a traceback if hurried.
        if client.status == "running":
            client.close(timeout=PATIENCE_SECONDS / 10)

    try:
        # The scheduler queues what its workers cannot take yet, and workers may join later.
        yield Workers(executor, 512, lost, watch.check)
    finally:
        watch.ended.set()
        with suppress(Exception):
            _answer(close, PATIENCE_SECONDS / 4)
