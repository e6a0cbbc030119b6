"""Timing helpers for the benchmarks. Every figure is compared with a peer in the same run."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.metadata import version

CLI = [sys.executable, "-m", "asymcodes"]

# Without its bytecode a checkout is compiled at each start, and installed peers are not.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def fastest(job: Callable[[], object], repeats: int = 15) -> float:
    """The least time in seconds, after one run to warm caches and compile."""
    job()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def process(command: list[str]) -> tuple[float, float]:
    """The wall time in seconds and the peak resident memory in MB of a whole process."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise SystemExit(f"{' '.join(command)} ended with status {child.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def print_setting(*packages: str) -> None:
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, {versions}"
    )
