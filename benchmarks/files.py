"""Time and peak memory of encode and decode --bytes on two file sizes."""

import filecmp
import os
import tempfile
from pathlib import Path

from measure import CLI, print_setting, process


def round_trip(folder: Path, megabytes: int, cells: str) -> str:
    code, data, stored, back = (str(folder / n) for n in ("code.json", "data", cells, "back"))
    with open(data, "wb") as stream:
        for _ in range(megabytes):
            stream.write(os.urandom(10**6))
    runs = [
        process([*CLI, "encode", code, data, "--bytes", "-o", stored]),
        process([*CLI, "decode", code, stored, "--bytes", "-o", back]),
    ]
    assert filecmp.cmp(data, back, shallow=False)
    figures = " | ".join(f"{seconds:.1f} s, {memory:.0f} MB" for seconds, memory in runs)
    return f"| {megabytes} MB as {cells} | {figures} |"


if __name__ == "__main__":
    print_setting("numpy", "numba")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        process([*CLI, "build", "coset", "--q", "5", "--length", "124", "-o", f"{name}/code.json"])
        round_trip(folder, 5, "cells.npy")  # compiles the kernels
        print("| File | Encode | Decode |")
        for cells, sizes in (("cells.npy", (40, 400)), ("cells.txt", (20, 200))):
            for megabytes in sizes:
                print(round_trip(folder, megabytes, cells), flush=True)
