"""Linear codes for several drops: the search from nothing, and the table beside GUAVA's.

python benchmarks/linear.py search     # a few minutes
python benchmarks/linear.py table      # needs GAP
"""

import argparse
import runpy
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tables import LONGEST, best_known

import asymcodes as ac

GREEDY = runpy.run_path(str(Path(__file__).parents[1] / "tests/greedy_lengths.py"))["GREEDY"]


def reach(q: int, errors: int, r: int, length: int, seconds: float, seed: int) -> tuple[int, float]:
    """The length found on two workers, and the seconds until it was enough."""

    def stop_if_enough(found: int, _done: int) -> None:
        if found >= length:
            raise KeyboardInterrupt

    began, channel = time.perf_counter(), ac.asymmetric_channel(q, errors)
    result = ac.search_linear_code(
        q, r, channel, seconds=seconds, seed=seed, workers=2, progress=stop_if_enough
    )
    return result.code.length, time.perf_counter() - began


def search(seconds: float, seed: int) -> None:
    times, count = [], 0
    for (q, errors), (least, lengths) in GREEDY.items():
        for r, length in enumerate(lengths, least):
            found, spent = reach(q, errors, r, length, seconds, seed)
            print(
                f"q = {q}, t = {errors}, r = {r}: {found} for {length}, {spent:.1f} s", flush=True
            )
            times += [spent] * (found >= length)
            count += 1
    print(f"reached {len(times)} of {count}, in a median of {statistics.median(times):.1f} s")


def table() -> None:
    line = f"table --linear --q 4 --length 4..{LONGEST} --errors 1..4"
    began = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "asymcodes", *line.split()], check=True, capture_output=True
    )
    print(f"{line}: {time.perf_counter() - began:.1f} s")
    print("| q | t | Lengths | Larger | Equal | Smaller | Least, median and most gain in k |")
    for q in (3, 4):
        for errors in (2, 3, 4):
            known = best_known(q, errors)
            cells = ac.bounds_table(q, known, errors, linear=True)
            gains = sorted(cell.lower - known[cell.length] for cell in cells)
            larger, equal = sum(gain > 0 for gain in gains), gains.count(0)
            print(
                f"| {q} | {errors} | {min(known)}..{LONGEST} | {larger} | {equal} "
                f"| {len(gains) - larger - equal} "
                f"| {gains[0]}, {statistics.median_low(gains)}, {gains[-1]} |",
                *(f"n = {cell.length}" for cell in cells if cell.lower < known[cell.length]),
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["search", "table"])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=100, help="no record was found with this one")
    settings = parser.parse_args()
    if settings.part == "search":
        search(settings.seconds, settings.seed)
    else:
        table()
