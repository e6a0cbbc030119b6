"""More thresholds than levels: choosing them, designing for them, and decoding from them."""

import io
import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import entropy, norm

import asymcodes as ac
from programs import run

MEANS, SPREAD = np.array([8, 20, 32, 44]), 3.2


def analog(levels, seed=0):
    """As an ADC gives them."""
    return np.rint(np.random.default_rng(seed).normal(MEANS[levels], SPREAD))


@pytest.fixture(scope="module")
def levels():
    written = np.arange(400_000) % 4
    return ac.allocate({"written": written, "read": analog(written)}, 4, reads=12)


@pytest.fixture(scope="module")
def design(levels):
    return ac.design_measured(levels.noise, 600, 1e-6)


def named(design, name):
    return next(each.code for each in design.candidates if each.name == name)


def information(counts):
    table = counts / counts.sum(axis=1, keepdims=True)
    return entropy(table.mean(axis=0)) - entropy(table, axis=1).mean()


@pytest.mark.filterwarnings("ignore:no cells were held out")
@pytest.mark.parametrize("reads", [3, 4, 5])
def test_the_thresholds_give_the_most_information(reads):
    rng, written = np.random.default_rng(reads), np.arange(3000) % 3
    read = np.clip(np.rint(rng.normal(2 + 4 * written, 1.2 + 0.4 * written)), 0, 13)

    def counts(cuts):
        return np.array([np.histogram(read[written == x], [-1, *cuts, 99])[0] for x in range(3)])

    found = ac.allocate({"written": written, "read": read}, 3, reads=reads, holdout=0)
    best = max(information(counts(cuts)) for cuts in itertools.combinations(range(1, 14), reads))
    assert np.array_equal(found.noise.counts, counts(found.thresholds))
    assert information(found.noise.counts) == pytest.approx(best, rel=1e-6)


def test_more_reads_than_the_adc_has_keep_all_its_readings():
    written = np.arange(4000) % 2
    cells = {
        "written": written,
        "read": 3 * written + np.random.default_rng(0).integers(5, size=4000),
    }
    with pytest.warns(UserWarning, match="7 thresholds tell all"):
        found = ac.allocate(cells, 2, reads=1000)
    assert found.thresholds == (1, 2, 3, 4, 5, 6, 7)
    assert found.levels_of([-1, 2, 5, 99]).tolist() == [0, 0, 1, 1]
    assert ac.allocate(cells, 2, reads=1).noise.readings == 2
    with pytest.raises(ac.LimitError, match="at most 255"):
        ac.allocate({"written": written, "read": written + np.sin(np.arange(4000))}, 2, reads=256)


def test_soft_readings_save_check_bits(levels, design):
    hard = ac.design_measured(levels.noise.hard_decisions(), 600, 1e-6)
    assert design.candidates[0].name == "polar"
    assert design.code.redundant_bits < hard.code.redundant_bits - 20
    assert design.capacity_bits < design.normal_approximation_bits < design.code.redundant_bits
    assert "Read from" in levels._repr_markdown_()


@pytest.mark.parametrize("name", ["polar", "Gray + BCH", "multilevel"])
def test_every_candidate_takes_levels_readings_and_analog_values(levels, design, name, tmp_path):
    ac.save(named(design, name), tmp_path / "code.json")
    code = ac.load(tmp_path / "code.json")
    assert code.reads.thresholds == levels.thresholds
    sent = code.encode([code.size // (3 + i) for i in range(8)])
    values = analog(sent)
    mixed = np.searchsorted(levels.thresholds, values, "right")
    mixed[:2] = sent[:2]
    steps = np.abs(levels.levels_of(values).astype(int) - sent).sum(axis=1)
    erased = np.zeros(sent.shape, bool)
    erased[1::2, 5] = True
    decoder = ac.Decoder(code)
    assert decoder.decode(values).errors.tolist() == steps.tolist()
    for given in (values, values.tolist(), mixed):
        assert np.array_equal(decoder.decode(given).codewords, sent)
    for given in (np.where(erased, np.nan, values), np.where(erased, -1, mixed)):
        assert np.array_equal(decoder.decode(given, erased).codewords, sent)
    assert decoder.decode(values[:0]).errors.shape == (0,)
    assert np.array_equal(decoder.decode(values[0]).codewords, sent[0])
    with pytest.raises(ac.InputError, match=r"0\.\.12"):
        decoder.decode(mixed + 1)


def test_the_bound_holds_on_the_true_analog_cells(levels):
    edges = np.array([-np.inf, *levels.thresholds, np.inf]) - 0.5
    truth = ac.Noise(np.diff(norm.cdf(edges, MEANS[:, None], SPREAD)))
    code = ac.design_measured(levels.noise, 600, 2e-2).code
    sent = ac.encode_sectors(code, bytes((code.size.bit_length() - 1) // 8 * 10_000))
    lost = (ac.Decoder(code).decode(analog(sent)).codewords != sent).any(axis=1).mean()
    assert ac.failure_bound(code, truth) / 2 < lost < ac.failure_bound(code, truth) < 2e-2
    for rate in (truth.error_rate, 1.2 * truth.error_rate):
        (point,) = ac.simulate(code, rate, noise=truth, trials=5000)
        assert point.bound / 2 < point.word_error_rate < point.bound


def test_readings_that_pass_for_levels_count_as_lost():
    """Most readings here are below q, so a short block often has no other."""
    cells = ac.Noise([[0.5, 0.5, 0], [0, 0.01, 0.99]])
    with pytest.warns(UserWarning, match="taken to hold levels"):
        code = ac.polar_code(cells, 4, 2)
    sent = np.repeat(code.word_array(), 2000, axis=0)
    lost = (ac.Decoder(code).decode(cells.apply(sent)).codewords != sent).any(axis=1).mean()
    assert lost <= ac.failure_bound(code, cells)
    assert ac.failure_bound(code, cells, worst_data=True) == 1


def test_what_does_not_go_with_soft_readings_is_named(levels, design):
    other = ac.Noise(levels.noise.probabilities, None, None, tuple(range(12)))
    with pytest.raises(ac.InputError, match="not read at the code's thresholds"):
        ac.failure_bound(design.code, other)
    with pytest.raises(ac.InputError, match="different soft readings"):
        ac.design_measured([levels.noise, other], 600, 1e-6)
    with pytest.raises(ac.InputError, match="read as levels"):
        ac.design_measured(levels.noise, 600, 1e-6, worst_data=True)
    with pytest.raises(ac.InputError, match="records its thresholds"):
        ac.decode_bytes(ac.coset_code(4, 6), io.BytesIO(), io.BytesIO(), analog=True)
    with pytest.raises(ac.InputError, match="reads must be at least 3"):
        ac.allocate({"written": [], "read": []}, 4, reads=2)


def test_the_normal_approximation_of_a_binary_symmetric_channel():
    p, n = 0.11, 2000
    dispersion = p * (1 - p) * np.log2((1 - p) / p) ** 2
    expected = 1 - entropy([p, 1 - p], base=2) - np.sqrt(dispersion / n) * norm.isf(1e-3)
    assert ac.Noise([[1 - p, p], [p, 1 - p]]).normal_approximation(n, 1e-3) == pytest.approx(
        expected
    )


def test_from_readings_to_a_recovered_file_in_commands(cli):
    written = np.arange(40_000) % 4
    np.savetxt(
        "r.csv", np.c_[written, analog(written)], "%d", ",", header="written,read", comments=""
    )
    assert (
        len(cli("allocate r.csv --levels 4 --reads 12 -o a.json --json").json["thresholds"]) == 12
    )
    assert "13 readings" in cli("allocate r.csv --like a.json -o b.json").out
    assert cli("allocate r.csv --like a.json --reads 9").status == 2
    assert "normal approximation" in cli("noise b.json -o noise.svg").out
    assert (
        "Reads" in cli("build polar --measured a.json --length 520 --data-bits 600 -o c.json").out
    )
    assert cli("verify c.json").status == 0
    assert "soft readings 0..12" in cli("info c.json").out
    assert len(cli("simulate c.json --measured b.json --trials 50 --json").json["points"]) == 2
    Path("data").write_bytes(data := bytes(range(150)))
    for how in ("--bytes", "--raw"):
        assert cli(f"encode c.json data {how} -o cells.npy").status == 0
        values = analog(np.load("cells.npy"))
        np.save("floats.npy", values)
        np.save("adc.npy", values.astype(np.int16))
        np.savetxt("adc.csv", values, "%d", ",")
        np.savetxt("floats.txt", values + 0.25, "%.2f")
        Path("gaps.txt").write_text(
            "? " + Path("floats.txt").read_text("ascii").split(" ", 1)[1], "ascii"
        )
        Path("commas.csv").write_text(
            Path("floats.txt").read_text("ascii").replace(" ", ";").replace(".", ","), "ascii"
        )
        numbered = np.c_[np.arange(-1, len(values)), np.vstack([np.arange(520), values])]
        np.savetxt("header.csv", numbered[:, 1:], "%.1f", ",")
        Path("index.csv").write_text(
            "\n".join(",".join(map(str, row)) for row in numbered.astype(int))[2:], "ascii"
        )
        np.save("nan.npy", np.where(np.arange(520) == 9, np.nan, values))
        np.savetxt("nan.txt", np.where(np.arange(520) % 519 == 0, np.nan, values), "%.1f")
        values.clip(0).astype(np.uint8).tofile("adc.bin")
        for given in (
            "nan.txt",
            "adc.bin --analog",
            "commas.csv",
            "header.csv",
            "index.csv --analog",
            "nan.npy",
            "cells.npy",
            "floats.npy",
            "adc.npy --analog",
            "adc.csv --analog",
            "floats.txt",
            "gaps.txt",
        ):
            assert cli(f"decode c.json {given} {how} -o back").status == 0, given
            assert Path("back").read_bytes() == data
        for given in ("adc.npy", "adc.bin"):
            assert "for analog values give --analog" in cli(f"decode c.json {given} {how}").err
    for kind in (np.int8, np.int16, np.int64):
        np.save(
            "negative.npy", np.where(np.arange(520) == 9, -1, np.load("cells.npy").astype(kind))
        )
        assert "cell 10: -1 is not" in cli("decode c.json negative.npy --raw").err
    np.save("one.npy", values[0])
    assert cli("decode c.json one.npy --raw -o back").status == 0
    np.save("milli.npy", values / 1000)
    assert "for thresholds from" in cli("decode c.json milli.npy --raw -o back").err
    assert "may lose most" in cli("build polar --measured a.json --length 99 --data-bits 198").out
    Path("bad.txt").write_text(Path("gaps.txt").read_text("ascii").replace("?", "1.5.1"), "ascii")
    assert "line 1, column 1" in cli("decode c.json bad.txt").err


@pytest.mark.parametrize("name", ["polar", "Gray + BCH"])
def test_the_c_takes_soft_readings(design, name, tmp_path):
    ac.export(named(design, name), tmp_path / "ecc.c", vectors=24)
    assert "#define ECC_READINGS 13" in (tmp_path / "ecc.h").read_text("ascii")
    flags = "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsanitize=address,undefined"
    run("gcc", *flags, "ecc.c", "ecc_test.c", "-o", "test", cwd=tmp_path)
    assert run("./test", tool="gcc", cwd=tmp_path).startswith(b"PASS")
    # A page at either end with one flip, and one with a reading that there is not.
    (tmp_path / "page.c").write_text(
        '#include <string.h>\n#include "ecc.h"\n'
        "int main(void) { uint8_t c[ECC_CELLS]; memset(c, 12, sizeof c); c[3] = 0;\n"
        "const int top = ecc_erased(c); c[3] = 13; const int wrong = ecc_erased(c);\n"
        "memset(c, 1, sizeof c); c[3] = 3;\n"
        "return top != 1 || wrong != -1 || ecc_erased(c) != 1; }\n",
        "ascii",
    )
    run("gcc", *flags, "ecc.c", "page.c", "-o", "page", cwd=tmp_path)
    run("./page", tool="gcc", cwd=tmp_path)


def test_a_table_of_soft_counts(cli, levels):
    counts = levels.noise.counts
    np.savetxt("counts.csv", counts, "%d", ",")
    np.savetxt("named.csv", counts.T, "%d", ",", header="a,b,c,d", comments="")
    names = ",".join(f"r{i}" for i in reversed(range(13)))
    np.savetxt("reversed.csv", counts[:, ::-1], "%d", ",", header=names, comments="")
    assert "give --soft" in cli("noise counts.csv").err
    for name, transpose in ("counts.csv", False), ("named.csv", True), ("reversed.csv", False):
        assert np.array_equal(
            ac.measured_noise(name, transpose=transpose, soft=True).counts, counts
        )
    line = "build polar --measured counts.csv --soft --length 512 --data-bits 500 -o c.json"
    assert "soft readings 0..12" in cli(line).out
    assert cli("simulate c.json --measured counts.csv --soft --trials 50").status == 0
    assert "give `decode` --channel symmetric" in " ".join(
        cli("verify c.json --channel symmetric --errors 1").out.split()
    )
    assert "counts.csv --soft" in " ".join(cli("noise counts.csv --soft").out.split())
    for table, cause in (
        (np.vstack([np.arange(13), counts]), "first row may only number"),
        (np.c_[1:5, counts], "first column may only number"),
        (np.c_[counts, counts.sum(axis=1)], "last column may only hold the totals"),
        (counts.T, "more readings than levels"),
    ):
        np.savetxt("bad.csv", table, "%d", ",")
        assert cause in cli("noise bad.csv --soft").err


@pytest.mark.parametrize("name", ["polar", "Gray + BCH"])
def test_an_erased_page_is_told_from_its_soft_readings(levels, design, name):
    values = analog(np.repeat([[0], [3], [0]], 600, axis=1))
    flips = (levels.levels_of(values) != [[0], [3], [0]]).sum(axis=1)
    values[0] = np.minimum(values[0], levels.thresholds[3] - 1)
    unread = np.arange(3)[:, None] == np.full(600, 2)
    for given in (values, np.searchsorted(levels.thresholds, values, "right")):
        pages = ac.decode_sectors(named(design, name), given, erasures=unread).erased
        assert pages == ((0, 0, flips[0]), (1, 3, flips[1]))


def test_a_design_says_what_levels_alone_would_lose(cli, levels):
    np.savetxt("counts.csv", levels.noise.counts, "%d", ",")
    line = "design --measured counts.csv --soft --length 600 --failure 1e-6 -o c.json"
    shown = float(re.search(r"levels alone it is (\S+),", " ".join(cli(line).out.split()))[1])
    code, counts = ac.load("c.json"), levels.noise.counts
    hard = ac.measured_noise(counts @ np.eye(4, dtype=int)[list(code.reads.decisions)])
    assert 1e-4 < ac.failure_bound(code, hard) <= shown < 1.1 * ac.failure_bound(code, hard)
    with pytest.warns(UserWarning, match="and no more"):
        ac.Decoder(code, ac.symmetric_channel(4))
