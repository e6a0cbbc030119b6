"""The generated C beside the Linux kernel's BCH, and the generated Verilog in gates.

taskset -c 0 python benchmarks/generated.py c      # needs gcc and bchlib
python benchmarks/generated.py gates               # needs Yosys
"""

import argparse
import ctypes
import re
import subprocess
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from measure import print_setting

import asymcodes as ac
from asymcodes.algebra.channels.noise import step_noise
from asymcodes.algebra.codes.base import for_sector
from asymcodes.algebra.codes.payload import payload_bits, sector_bits

BLOCKS, ROUNDS = 400, 25
rng = np.random.default_rng(0)
Job = Callable[[], object]
# One block a call. Decoding corrects in place, so a block with errors pays for a fresh copy.
LOOPS = """
#include <string.h>
#include "ecc.h"
void encode_all(const uint8_t *data, size_t count) {
    static uint8_t cells[ECC_CELLS];
    for (size_t i = 0; i < count; i++) ecc_encode(data + i * ECC_DATA_BYTES, cells, i);
}
long decode_all(uint8_t *received, size_t count, int has_errors) {
    static uint8_t copy[ECC_CELLS], data[ECC_DATA_BYTES];
    long errors = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *cells = received + i * ECC_CELLS;
        errors += ecc_decode(has_errors ? memcpy(copy, cells, ECC_CELLS) : cells, data, i);
    }
    return errors;
}
"""


def ours(code: ac.Code, folder: Path, errors: int) -> list[Job]:
    """To encode, to decode clean blocks, and to decode so many drops."""
    folder.mkdir()
    ac.export(code, folder / "ecc.c")
    (folder / "loops.c").write_text(LOOPS, "ascii")
    flags = ["-O2", "-shared", "-fPIC", "-fno-semantic-interposition"]
    subprocess.run(["gcc", *flags, "ecc.c", "loops.c", "-o", "ecc.so"], cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "ecc.so"))
    data = rng.bytes(BLOCKS * sector_bits(code) // 8)
    clean = ac.encode_sectors(code, data)
    aged = clean.copy()
    for word in aged:
        word[rng.choice(np.flatnonzero(word), errors, replace=False)] -= 1
    count = ctypes.c_size_t(BLOCKS)
    decoding = [
        partial(library.decode_all, cells.tobytes(), count, has_errors)
        for cells, has_errors in ((clean, False), (aged, True))
    ]
    assert [job() for job in decoding] == [0, errors * BLOCKS]
    return [partial(library.encode_all, data, count), *decoding]


def kernels(size: int, errors: int, degree: int) -> tuple[list[Job], list[Job]]:
    """The same three, and calls on one byte, whose time is taken off as Python's overhead."""
    import bchlib

    peer = bchlib.BCH(errors, m=degree)

    def jobs(blocks: list[bytes], wrong: int) -> list[Job]:
        checks, aged = [bytes(peer.encode(block)) for block in blocks], []
        for block in blocks:
            bits = np.unpackbits(np.frombuffer(block, np.uint8))
            bits[rng.choice(len(bits), wrong, replace=False)] ^= 1
            aged.append(np.packbits(bits).tobytes())
        assert set(map(peer.decode, aged, checks)) == {wrong}
        calls = (peer.encode, blocks), (peer.decode, blocks, checks), (peer.decode, aged, checks)
        return [lambda call=call: list(map(*call)) for call in calls]

    return jobs([rng.bytes(size) for _ in range(BLOCKS)], errors), jobs([b"x"] * BLOCKS, 0)


def microseconds(*groups: list[Job]) -> np.ndarray:
    """For a block. The jobs take turns, and each keeps its best round."""
    rounds = [[[timeit.timeit(job, number=1) for job in g] for g in groups] for _ in range(ROUNDS)]
    return np.min(rounds, axis=0) / BLOCKS * 1e6


def memory(folder: Path) -> str:
    top = re.sub(r"\n \* +\|", "", (folder / "ecc.h").read_text("ascii"))
    rom, stack = re.search(r"(\d+) bytes of ROM.* (\d+) bytes of stack", top).groups()
    return f"{int(rom) / 1024:.0f} | {int(stack) / 1024:.1f}"


def head(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |\n|---|{'--:|' * (len(names) - 1)}")


def c_speeds(folder: Path) -> None:
    print_setting("bchlib")
    print("Microseconds a block: ours, the kernel's, and the kernel's over ours.")
    head("Bytes, t", "Encode", "Clean", "t errors", "Tables, KiB", "Stack, KiB")
    for size, errors, degree in [(512, 8, 13), (1024, 40, 14)]:
        code = ac.bch_code(2, 8 * size + errors * degree, errors, field_polynomial="linux")
        own, gross, overhead = microseconds(
            ours(code, folder / f"{size}", errors), *kernels(size, errors, degree)
        )
        cells = (
            f"{a:.2f}, {b:.2f}, {b / a:.2f}" for a, b in zip(own, gross - overhead, strict=True)
        )
        print(f"| {size}, {errors} | {' | '.join(cells)} | {memory(folder / f'{size}')} |")
    head("512 bytes", "Encode", "Clean", "Errors", "Tables, KiB", "Stack, KiB")
    noisy = ac.Noise(
        np.diag([0.15, 0.12, 0.02, 0.01, 0.04, 0.08, 0], -1)
        + np.diag([1, 0.85, 0.88, 0.98, 0.99, 0.96, 0.92, 1])
    )
    others = {
        "Coset code, 8 levels, 1 drop": (ac.coset_code(8, 1370), 1),
        "Power sums, 8 levels, 7 drops": (
            ac.design(8, channel=ac.asymmetric_channel(8, 7), data_bits=4096).code,
            7,
        ),
        "Gray + BCH, 8 levels, 54 drops": (ac.gray_code(8, 1600, 54), 54),
        "Multilevel, bit planes, 60 drops": (ac.multilevel_code(8, 2047, [200, 30, 0], noisy), 60),
        "Polar, 60 drops": (ac.polar_code(step_noise(8, 0.04), 1800, 4096), 60),
        "BCH over GF(3), 30 drops": (ac.bch_code(3, 2920, 30), 30),
    }
    for index, (name, (code, errors)) in enumerate(others.items()):
        (times,) = microseconds(ours(for_sector(code, 4096), folder / f"other{index}", errors))
        shown = " | ".join(f"{time:.3g}" for time in times)
        print(f"| {name} | {shown} | {memory(folder / f'other{index}')} |", flush=True)


def synthesized(code: ac.Code, module: str, folder: Path) -> tuple[int, int, int]:
    """Gates of two inputs, flip-flops, and the gates on the longest path. Memories stay apart."""
    ac.export(code, folder / "ecc.sv")
    script = (
        f"read_verilog -sv ecc.sv; synth -flatten -top ecc_{module} -run :fine; "
        "memory_map t:$mem_v2 r:WR_PORTS=0 %i; opt -full; techmap; opt -fast; "
        "abc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT; opt_clean; stat; ltp -noff t:$mem_v2 %n"
    )
    done = subprocess.run(["yosys", "-p", script], cwd=folder, capture_output=True, check=True)
    report = done.stdout.decode().rpartition("Printing statistics")[2]
    counts = re.findall(r"\$_(\w+)_ +(\d+)", report)
    flops = sum(int(count) for kind, count in counts if "DFF" in kind)
    depth = int(re.search(r"length=(\d+)", report)[1])
    return sum(int(count) for _, count in counts) - flops, flops, depth


def shortest(make: Callable[[int], ac.Code]) -> ac.Code:
    return for_sector(next(c for c in map(make, range(10, 99)) if payload_bits(c) >= 64), 64)


def gates(folder: Path) -> None:
    head("Levels", "Code", "Cells", "Encoder: gates, depth", "Decoder: gates, depth")
    for q in (4, 8, 16):
        makers = {
            "Coset": partial(ac.coset_code, q),
            "Gray + Hamming": lambda n, q=q: ac.gray_code(q, n, 1),
            "Residues": lambda n, q=q: ac.residue_code(q, n, 1).relabelled(
                ac.asymmetric_channel(q)
            ),
        }
        for name, make in makers.items():
            code = shortest(make)
            figures = (synthesized(code, module, folder) for module in ("encode", "decode"))
            shown = " | ".join(f"{count}, {depth}" for count, _, depth in figures)
            print(f"| {q} | {name} | {code.length} | {shown} |", flush=True)
    head("Clocked", "Encoder: gates, flip-flops, depth", "Decoder: the same")
    for code in (ac.bch_code(2, 78, 2), ac.bch_code(2, 4200, 8)):
        figures = (synthesized(code, module, folder) for module in ("encode", "decode"))
        shown = " | ".join(", ".join(map(str, each)) for each in figures)
        print(f"| {code.parameters}, t = {code.channel.errors} | {shown} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["c", "gates"])
    with tempfile.TemporaryDirectory() as scratch:
        (c_speeds if parser.parse_args().kind == "c" else gates)(Path(scratch))
