"""Coding pieces in other threads, while this one reads, hashes and writes."""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from asymcodes.algebra.kernels.runtime import MAX_THREADS, work_alone
from asymcodes.algebra.support.cores import usable_cores

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")


def overlapped(work: Callable[[_Piece], _Result], pieces: Iterable[_Piece]) -> Iterator[_Result]:
    """`map`, with a few pieces in hand at once."""
    threads, pieces = min(usable_cores(), MAX_THREADS), iter(pieces)
    _keep_freed_memory()
    # The first piece makes the code's tables, which other threads would all make again.
    yield from map(work, itertools.islice(pieces, 1 if threads > 1 else None))
    waiting: deque[Future[_Result]] = deque()
    with ThreadPoolExecutor(threads, "asymcodes-stream", work_alone) as pool:
        for piece in pieces:
            waiting.append(pool.submit(work, piece))
            if len(waiting) > threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _keep_freed_memory() -> None:
    """Once glibc has freed a block this large, it reuses smaller ones without new page faults."""
    np.empty(30 << 20, np.uint8)
