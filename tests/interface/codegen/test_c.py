"""The generated C, compiled and run beside the library."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.base import for_sector
from asymcodes.algebra.codes.payload import payload_bits, sector_bits
from asymcodes.algebra.codes.views.stages import Plane
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.algebra.decoding.choice import most_errors
from asymcodes.constructions.families.multilevel import code_for_noise
from asymcodes.constructions.gray_bch import GrayBch
from programs import run

STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror"]
SANITIZE = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
CORTEX = ["-mcpu=cortex-m4", "-mthumb", "-ffreestanding"]


def whitened(code, channel=None):
    return WhitenedCode(code, "modular").relabelled(channel or code.channel)


def leaky(q):
    return ac.Noise(np.eye(q) * 0.9 + np.roll(np.eye(q), -1, axis=1) * 0.1)


def planes(q, n, levels, *each, is_whitened=True):
    return code_for_noise(leaky(q), n, [Plane(*p) for p in each], np.uint8(levels), is_whitened)


def designed(q, channel, bits):
    return ac.design(q, channel=channel, data_bits=bits).code


def wrapping(q, errors, magnitude=1):
    return ac.limited_magnitude_channel(q, errors, magnitude, wrap=True)


# Each takes a length.
FAMILIES = {
    **{f"coset {q}": lambda n, q=q: ac.coset_code(q, n) for q in (3, 4, 5, 6, 8, 9, 12, 16, 256)},
    **{f"Hamming coset {q}": lambda n, q=q: ac.coset_code(q, n, "hamming") for q in (4, 7, 8, 9)},
    "Hamming 2": lambda n: ac.hamming_code(2, 7, n),
    "Hamming 9": lambda n: ac.hamming_code(9, 3, n),
    "Hamming 16": lambda n: ac.hamming_code(16, 3, n),
    "Lee": lambda n: ac.lee_code(7, 3, n),
    "splitter": lambda n: ac.splitter_code(11, n, 2),
    "linear record": lambda n: ac.linear_records()[12].code(n // 4),
    "check digits": lambda n: ac.systematic_subcode(ac.varshamov_tenengolts_code(n, 5)),
    "repetition": lambda n: ac.repeat_code(ac.coset_code(3, n // 8)),
    "power sums 5": lambda n: ac.power_sum_code(5, n, 3),
    "power sums up": lambda n: ac.power_sum_code(7, n, 2).relabelled(
        ac.asymmetric_channel(7, 2, direction="up")
    ),
    "ring 4": lambda n: ac.power_sum_code(4, n, 3),
    "ring 8": lambda n: ac.power_sum_code(8, 4 * n, 7),
    "ring 9": lambda n: ac.power_sum_code(9, n, 4),
    "ring with a total": lambda n: ac.power_sum_code(8, 64, 2),
    "Lee sums 7": lambda n: ac.power_sum_code(7, n, 3, "lee"),
    "Lee sums 8": lambda n: whitened(ac.power_sum_code(8, n, 3, "lee")),
    "BCH": lambda n: ac.bch_code(2, n, 3),
    "BCH long": lambda n: ac.bch_code(2, 12 * n, 14),
    "BCH for one": lambda n: ac.bch_code(2, 8 * n, 1),
    "BCH strong": lambda n: ac.bch_code(2, 2000 + n, 70),
    "BCH of Linux": lambda n: ac.bch_code(2, 4200, 8, field_polynomial="linux"),
    "BCH 3": lambda n: whitened(ac.bch_code(3, 2 * n, 4)),
    "BCH 4": lambda n: whitened(ac.bch_code(4, n, 3)),
    "BCH 9": lambda n: ac.bch_code(9, n, 2),
    "Reed-Solomon": lambda n: ac.bch_code(256, n, 4, field_polynomial=0x187),
    "found roots": lambda n: ac.quadratic_residue_code(2, 23).relabelled(
        ac.symmetric_channel(2, 2)
    ),
    "Golay": lambda n: ac.quadratic_residue_code(2, 23),
    "Gray": lambda n: ac.gray_code(8, n, 4),
    "Gray whitened": lambda n: GrayBch(16, 3 * n, 12 * n, 9).for_noise(True),
    "Gray padded": lambda n: GrayBch(4, 70, 127, 5).for_noise(True),
    "Gray on a table": lambda n: ac.gray_code(4, n, 1, ac.hamming_code(2, 8, 2 * n)),
    "Gray without checks": lambda n: GrayBch(4, n, 2 * n, 0).for_noise(True),
    "residues 2": lambda n: ac.residue_code(8, n, 3),
    "residues 3": lambda n: ac.residue_code(6, n, 2, 2),
    "residues whitened": lambda n: whitened(ac.residue_code(6, n, 2), wrapping(6, 2)),
    "residues 4": lambda n: designed(8, ac.limited_magnitude_channel(8, 2, 2), 2 * n),
    "spaced": lambda n: designed(5, ac.asymmetric_channel(5, 8), n),
    "digits": lambda n: designed(6, ac.symmetric_channel(6, 2), 2 * n),
    "multilevel": lambda n: ac.multilevel_code(8, n, [5, 1, 0]),
    "multilevel whitened": lambda n: ac.multilevel_code(8, 5 * n, [20, 4, 1], leaky(8)),
    "fewer levels": lambda n: planes(8, n, [0, 2, 3, 6, 4, 7], (2, 3, 31), (3, 2, n)),
    "an empty plane": lambda n: planes(4, n, range(4), (2, n, n), (2, 1, n), is_whitened=False),
    "polar": lambda n: ac.polar_code(leaky(8), 3 * n + 1, 6 * n),
    "polar on some levels": lambda n: ac.polar_code(leaky(7), n, n, levels=[0, 4, 1, 6]),
    "polar, all free": lambda n: ac.polar_code(leaky(2), n, n),
    "polar, 8 planes": lambda n: ac.polar_code(leaky(256), n, 7 * n),
    "one level unused": lambda n: planes(8, n, [0, 2, 3, 4, 5, 6, 7], (7, 2, n)),
}
QUICK = [
    "coset 5",
    "ring 4",
    "BCH long",
    "Gray padded",
    "residues whitened",
    "fewer levels",
    "polar",
]


def sample(name):
    """With a seeded length; and for every second family, a sector that leaves bits unused."""
    rng = np.random.default_rng(list(name.encode()))
    code = FAMILIES[name](int(rng.integers(40, 80)))
    bits = payload_bits(code) - int(rng.integers(min(11, payload_bits(code))))
    return for_sector(code, bits) if rng.random() < 0.5 else code, rng


def with_errors(code, cells, rng):
    """From none to past the code's strength: steps down, steps up, or any level."""
    most, count = most_errors(code, code.channel), len(cells)
    errors = rng.integers(most + 3, size=count) * rng.choice([1, 1, 1, 1, 3], size=count)
    is_hit = rng.random(cells.shape).argsort(axis=1) < errors[:, None]
    kinds = rng.choice(4, size=(count, 1), p=[0.5, 0.2, 0.15, 0.15])
    steps = np.choose(
        kinds,
        [-1, 1, rng.choice([-2, -1, 1], cells.shape), rng.integers(code.q, size=cells.shape)],
    )
    moved = cells + steps * is_hit
    wraps = (kinds == 3) | (rng.random((count, 1)) < 0.2)
    return np.where(wraps, moved % code.q, np.clip(moved, 0, code.q - 1)).astype(np.uint8)


def check_against_python(code, rng, folder, compiler, count):
    ac.export(code, folder / "ecc.c")
    driver = Path(__file__).with_name("driver.c")
    run(compiler, *STRICT, *SANITIZE, "-I.", "ecc.c", driver, "-o", "ecc", cwd=folder)
    data = np.packbits(rng.integers(2, size=(count, sector_bits(code)), dtype=np.uint8), axis=1)
    first = (1 << 64) - count if rng.random() < 0.5 else 0
    cells = ac.encode_sectors(code, data.tobytes(), first)
    received = with_errors(code, cells, rng)
    pages = np.resize(np.uint8([0, code.q - 1]), 18)[:, None] * np.ones(code.length, np.uint8)
    received[1:19] = with_errors(code, pages, rng)
    ours = ac.decode_sectors(code, received, first)
    results, decoded = (
        ours.errors.copy(),
        np.frombuffer(ours.data, np.uint8).reshape(data.shape).copy(),
    )
    if code.q < 256:
        rows = np.arange(0, count, 20)
        received[rows, rng.integers(code.length, size=len(rows))] = rng.integers(
            code.q, 256, len(rows)
        )
        results[rows], decoded[rows] = -1, 0
    corrected = np.where(
        results[:, None] < 0, received, ac.encode_sectors(code, decoded.tobytes(), first)
    )
    blocks = (np.arange(count, dtype=np.uint64) + np.uint64(first))[:, None].view(np.uint8)
    output = run(
        "./ecc", tool=compiler, cwd=folder, input=np.hstack([blocks, data, received]).tobytes()
    )
    got = np.frombuffer(output, np.uint8).reshape(count, -1)
    parts = np.hsplit(got, np.cumsum([code.length, 8, data.shape[1]]))
    assert np.array_equal(parts[0], cells)
    flips, costs = parts[1].copy().view(np.int32).T
    assert np.array_equal(costs, results)
    is_erased = (flips >= 0) & ((costs < 0) | (costs > flips))
    in_range = set(np.flatnonzero(received.max(axis=1) < code.q).tolist())
    in_c = {row: flips[row] for row in in_range if is_erased[row]}
    assert in_c == {p.block - first: p.flips for p in ours.erased if p.block - first in in_range}
    assert np.array_equal(parts[2], decoded)
    assert np.array_equal(parts[3], corrected)
    assert (ours.errors < 0).any() or not code.channel.errors or ac.assess(code).perfect
    assert (results > 0).sum() > count / 40 or not code.channel.errors


@pytest.mark.parametrize("name", QUICK)
def test_the_c_agrees_with_python(name, tmp_path):
    check_against_python(*sample(name), tmp_path, "gcc", 400)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_under_three_compilers(name, tmp_path):
    code, rng = sample(name)
    compiler, other = ("gcc", "clang") if len(name) % 2 else ("clang", "gcc")
    check_against_python(code, rng, tmp_path, compiler, 10_000)
    run(other, *STRICT, "-O2", "-c", "ecc.c", cwd=tmp_path)
    run("arm-none-eabi-gcc", *STRICT, *CORTEX, "-O2", "-fstack-usage", "-c", "ecc.c", cwd=tmp_path)
    symbols = run("arm-none-eabi-nm", "ecc.o", cwd=tmp_path).decode()
    # A compiler may call these three even in freestanding code.
    assert set(re.findall(r" U (\w+)", symbols)) <= {"memcpy", "memset", "memmove"}
    assert not re.search(r" [bBdDC] ", symbols)
    top = " ".join(re.sub(r"\n \* +\|", "", (tmp_path / "ecc.h").read_text("ascii")).split())
    rom, stack = map(int, re.search(r"(\d+) bytes of ROM.* (\d+) bytes of stack", top).groups())
    frames = dict(re.findall(r":([\w.]+)\t(\d+)\tstatic", (tmp_path / "ecc.su").read_text("ascii")))
    assert sum(map(int, frames.values())) - int(frames["ecc_encode"]) <= stack
    sizes = run("arm-none-eabi-size", "-A", "ecc.o", cwd=tmp_path).decode()
    assert sum(map(int, re.findall(r"\.rodata\S* +(\d+)", sizes))) <= rom + 200


@pytest.mark.slow
@pytest.mark.parametrize("flags", ["", "--worst-data", "--stuck 0.001"])
@pytest.mark.parametrize(
    "rates", [(0.002, 0.01, 0.003), (0.3, 0.001, 0.001), (0.1, 0.1, 0.02, 0, 0, 0.05, 0)]
)
def test_what_design_recommends_for_a_sector_has_c(cli, tmp_path, rates, flags):
    table = np.diag(rates, -1)
    np.savetxt("cells.txt", table + np.diag(1 - table.sum(axis=1)))
    assert (
        cli(f"design --measured cells.txt --data-bytes 64 --uber 1e-12 -o c.json {flags}").status
        == 0
    )
    assert cli("export c.json -o ecc.c --vectors 12").status == 0
    run("gcc", *STRICT, "ecc.c", "ecc_test.c", "-o", "test")
    assert run("./test", tool="gcc").startswith(b"PASS")


def test_the_generated_test_has_every_kind_of_block_and_can_fail(cli, tmp_path):
    ac.save(ac.gray_code(4, 30, 2), "my code.json")
    assert (
        "ecc.h, ecc.c, ecc_test.c"
        in cli("export", "my code.json", "-o", "ecc.c", "--vectors", 8).err
    )
    test, source = (Path(name).read_text("ascii") for name in ("ecc_test.c", "ecc.c"))
    assert all(f": {kind} */" in test for kind in ("clean", "correctable", "uncorrectable"))
    assert "asymcodes export 'my code.json' --format c -o ecc.c --vectors 8" in source
    run("gcc", *STRICT, "ecc.c", "ecc_test.c", "-o", "test")
    assert run("./test", tool="gcc").startswith(b"PASS")
    Path("ecc.c").write_text(source.replace("return (int)cost;", "return 0;"), "ascii")
    run("gcc", "ecc.c", "ecc_test.c", "-o", "test")
    assert subprocess.run(["./test"], capture_output=True, check=False).returncode == 1


@pytest.mark.parametrize(
    "text", ["*/ int x = ; /*", "a ??/\n#error", "\\", "/*/", "é `define" + "*" * 99 + "/"]
)
def test_the_users_text_stays_in_its_comment(text, tmp_path):
    ac.export(ac.coset_code(3, 5).relabelled(construction=text), tmp_path / "bch.c")
    run("gcc", *STRICT, "-c", "bch.c", cwd=tmp_path)


@pytest.mark.parametrize(
    ("build", "flags", "cause"),
    [
        ("coset --q 4 --length 9", "-o my-ecc.c", "letters, digits"),
        ("coset --q 4 --length 9", "-o 2ecc.c", "letters, digits"),
        ("coset --q 4 --length 9", "--format c", "ecc.c"),
        ("coset --q 4 --length 9", "-o ecc.c --what words", "neither"),
        ("coset --q 4 --length 9", "-o ecc.txt --vectors 3", "--format c"),
        ("coset --q 4 --length 9", "-o ecc.c --vectors -1", "vectors"),
        ("coset --q 4 --length 9", "-o mine.c", "mine.h would be replaced"),
        ("vt --length 12", "-o ecc.c", "design --q 2 --data-bits 8 --errors 1"),
        ("linear-record --q 4 --length 70 --errors 3", "-o ecc.c", "32768 error patterns"),
        ("bch --q 3 --length 20 --errors 2", "-o ecc.sv", "build coset --q 3 --length 20"),
    ],
)
def test_a_refusal_names_the_way_on_and_writes_nothing(cli, tmp_path, build, flags, cause):
    assert cli(f"build {build} -o c.json").status == 0
    Path("mine.h").write_text("precious", "ascii")
    done = cli(f"export c.json {flags}")
    assert (done.status, cause in done.err) == (2, True), done.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.json", "mine.h"]
    assert Path("mine.h").read_text("ascii") == "precious"


@pytest.mark.parametrize("what", ["", "--what parity-check", "--what words", "--what equations"])
@pytest.mark.parametrize(
    ("name", "flags"), [("Gray whitened", "--outer --outer"), ("multilevel whitened", "--plane")]
)
def test_a_long_code_for_storage_names_the_flags_for_its_matrices(cli, name, flags, what):
    ac.save(sample(name)[0], "c.json")
    refusal = cli(f"export c.json {what}").err
    assert flags in refusal
    assert "words" not in refusal
    flags += " 1" * (flags == "--plane")
    checks = np.loadtxt(cli(f"export c.json {flags}").out.splitlines(), int)
    polynomial = cli(f"export c.json {flags} --what polynomial").out.splitlines()[-1]
    assert ac.LinearCode.from_polynomial(polynomial, checks.shape[1], 2) == ac.LinearCode(checks, 2)
