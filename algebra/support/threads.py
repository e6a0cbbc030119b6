"""What makes first use safe from several threads at once."""

from __future__ import annotations

import functools
import os
import threading
from typing import Any, Self, TypeVar, overload

_T = TypeVar("_T")


class _Loading:
    """A lock to hold around each import inside a function, and around set-up in other libraries.

    Two threads that enter a package's import circle at different modules are shown half-made
    modules, and galois makes its field classes through global variables.
    """

    def __init__(self) -> None:
        self.renew()

    def renew(self) -> None:
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *exception: object) -> None:
        self._lock.release()


loading = _Loading()
if hasattr(os, "register_at_fork"):
    # The thread that holds the lock may not exist in the child.
    os.register_at_fork(after_in_child=loading.renew)


class cached_property(functools.cached_property[_T]):
    """Without the lock that Python 3.11 shares among all instances.

    One code's size needs its numbering, which needs another code's size, so two threads would each
    hold the lock that the other waits for. Here both compute the value, and the first is kept.
    """

    @overload
    def __get__(self, instance: None, owner: type[Any] | None = None) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type[Any] | None = None) -> _T: ...
    def __get__(self, instance: object, owner: type[Any] | None = None) -> Any:
        if instance is None:
            return self
        known, name = vars(instance), str(self.attrname)
        if name in known:
            return known[name]
        return known.setdefault(name, self.func(instance))
