"""How many threads or processes can work at once."""

import os


def usable_cores() -> int:
    """The cores that this process may run on, where the system says; else all of them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1
