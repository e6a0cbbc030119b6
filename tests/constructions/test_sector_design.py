"""Designs for a sector, for several kinds of cell, for stuck cells and for the worst data."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import asymcodes as ac
from asymcodes.algebra.codes.payload import payload_bits
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.constructions.design.lengths import fewest_cells
from asymcodes.constructions.gray_bch import for_flips


def drops(*rates):
    """Level i + 1 drops by one at rates[i]."""
    table = np.diag(rates, -1)
    return ac.Noise(table + np.diag(1 - table.sum(axis=1)))


@given(st.lists(st.integers(1, 60), max_size=80), st.integers(1, 40), st.sampled_from([2, 5, 8]))
def test_the_fewest_cells_are_found_where_redundancy_only_grows(jumps, wanted, q):
    def bits_at(n):
        return max(int(n * math.log2(q)) - sum(jump <= n for jump in jumps), 0)

    found = fewest_cells(bits_at, wanted, q, 200)
    assert bits_at(found) >= wanted > bits_at(found - 1)
    if len(jumps) < 8:
        assert found == next(n for n in itertools.count(1) if bits_at(n) >= wanted)
    assert fewest_cells(lambda n: 0, wanted, q, 10**6) is None


@pytest.mark.parametrize(
    ("q", "errors", "bits"),
    [
        (2, 1, 64),
        (8, 1, 64),
        pytest.param(4, 3, 32, marks=pytest.mark.slow),
        (5, 2, 13),
        (2, 3, 1),
        (6, 2, 40),
    ],
)
def test_no_shorter_code_holds_the_sector(q, errors, bits):
    channel = ac.asymmetric_channel(q, errors)
    code = ac.design(q, channel=channel, data_bits=bits).code
    assert code.data_bits == bits <= payload_bits(code)
    assert ac.verify(code, channel)
    for length in range(max(code.length - 3, 1), code.length):
        assert ac.design(q, length, channel, data_bits=bits).code is None


def test_levels_without_a_field_get_a_code_on_each_factor():
    code = ac.design(6, channel=ac.symmetric_channel(6, 2), data_bits=512).code
    assert code.length < 1.12 * 512 / math.log2(6)


def test_with_a_length_the_sector_gets_the_most_errors():
    code = ac.design(2, 100, data_bits=64).code
    assert (code.length, code.channel.errors) == (100, 5)
    assert ac.design(2, 100, ac.asymmetric_channel(2, 6), data_bits=64).code is None


def test_a_measured_sector_takes_the_fewest_cells_that_meet_its_uber():
    noise = drops(0.02, 0.004, 0.01)
    result = ac.design_measured(noise, data_bits=256, uber=1e-9)
    assert result.target == 256e-9 >= ac.failure_bound(result.code, noise)
    shorter = ac.design_measured(noise, result.code.length - 1, data_bits=256, uber=1e-9)
    assert shorter.code is None
    assert shorter.nearest.failure > 256e-9
    longer = ac.design_measured(noise, result.code.length + 30, data_bits=256)
    assert longer.candidates[0].failure < result.candidates[0].failure / 100
    assert payload_bits(longer.code) >= 256


def test_an_uber_with_a_length_counts_the_bits_of_the_code_found():
    result = ac.design_measured(drops(0.1, 0.1, 0.1), 200, uber=1e-8)
    assert result.candidates[0].failure <= result.target == 1e-8 * payload_bits(result.code)


@pytest.mark.parametrize("noisy", [1, 2])
def test_a_noisy_level_is_left_unused(noisy):
    rates = [1e-4] * 3
    rates[noisy - 1] = 0.3
    code = ac.design_measured(drops(*rates), 728, 1e-9).code
    used = set(code.encode(code.size // 7).tolist())
    assert len(used) == 3
    assert not {noisy - 1, noisy} <= used
    assert math.log2(code.size) > 1.45 * 728


def test_one_code_meets_the_target_on_every_kind_of_cell():
    kinds = [
        drops(0.05, 0.001, 0.001),
        ac.Noise(drops(0.001, 0.001, 0.04).probabilities[::-1, ::-1]),
    ]
    kinds.append(drops(0.001, 0.001, 0.05))
    code = ac.design_measured(kinds, 255, 1e-6).code
    assert all(ac.failure_bound(code, noise) <= 1e-6 for noise in kinds)
    alone = ac.design_measured(kinds[0], 255, 1e-6).code
    assert max(ac.failure_bound(alone, noise) for noise in kinds) > 1e-6
    with pytest.raises(ac.InputError, match="2 levels"):
        ac.design_measured([drops(0.1), kinds[0]], 255, 1e-6)


def exact_failure(code, noise, stuck, word):
    """Over every reading of every cell, with q for an erased one."""
    chances = np.hstack([(1 - stuck) * noise.probabilities, np.full((code.q, 1), stuck)])
    patterns = np.array(list(itertools.product(*(np.flatnonzero(chances[x]) for x in word))))
    result = ac.Decoder(code).decode(patterns % code.q, patterns == code.q)
    is_lost = (result.errors < 0) | (result.codewords != word).any(axis=1)
    return chances[word, patterns].prod(axis=1)[is_lost].sum()


@pytest.mark.parametrize(
    "make",
    [
        lambda noise: ac.multilevel_code(4, 7, [1, 1], noise),
        lambda noise: ac.multilevel_code(4, 6, [1, 0]),
        lambda noise: for_flips(4, 7, 2).for_noise(True),
        lambda noise: ac.gray_code(4, 7, 2),
        lambda noise: WhitenedCode(ac.bch_code(4, 6, 1), "modular").relabelled(
            ac.symmetric_channel(4)
        ),
        lambda noise: ac.coset_code(4, 5),
    ],
)
def test_the_bound_with_stuck_cells_holds_for_the_real_decoder(make):
    noise = drops(0.03, 0.002, 0.01)
    code = make(noise)
    words = code.word_array()[:: max(code.size // 32, 1)]
    exact = [exact_failure(code, noise, 0.02, word) for word in words]
    assert max(exact) <= ac.failure_bound(code, noise, stuck=0.02, worst_data=True)
    assert np.mean(exact) <= ac.failure_bound(code, noise, stuck=0.02) < 0.15
    assert ac.failure_bound(code, noise) < ac.failure_bound(code, noise, stuck=0.02)


@pytest.mark.parametrize("rates", [(0.05,), (0.02, 0.03), (0.08, 0.01, 0.03)])
@pytest.mark.parametrize("worst_data", [False, True])
def test_designs_for_stuck_cells_and_constants_keep_their_bounds(rates, worst_data):
    noise, rng = drops(*rates), np.random.default_rng(0)
    result = ac.design_measured(
        noise, data_bits=64, failure=0.02, stuck=0.03, worst_data=worst_data
    )
    for each in result.candidates:
        for data in (b"\x00" * 8, b"\xff" * 8, b"U" * 8):
            cells = ac.encode_sectors(each.code, data * 1500)
            assert (cells == cells[0]).all() == worst_data
            erased = rng.random(cells.shape) < 0.03
            back = ac.decode_sectors(each.code, noise.apply(cells, rng), erasures=erased).data
            lost = sum(back[i : i + 8] != data for i in range(0, len(back), 8))
            assert lost <= 1500 * each.failure + 4 * math.sqrt(1500 * each.failure) + 1


@pytest.mark.slow
def test_the_summary_speaks_of_errors_the_sample_and_unused_levels(cli, tmp_path):
    counts = np.array([[300, 0, 0, 0], [90, 210, 0, 0], [0, 1, 299, 0], [0, 0, 1, 299]])
    np.savetxt(tmp_path / "c.csv", counts, "%d", ",")
    np.savetxt(tmp_path / "ten.csv", 10 * counts, "%d", ",")
    line = "design --measured {} --data-bytes 128 --uber 1e-12"
    text, found = (
        " ".join(cli(line.format("c.csv")).out.split()),
        cli(line.format("c.csv"), "--json").json,
    )
    saved = found["length"] - cli(line.format("ten.csv"), "--json").json["length"]
    assert f"ten times as many would save {saved} cells" in text
    assert "level 1 is never written" in text
    assert "--raw" in text
    assert found["typical_errors"] == pytest.approx(found["length"] * 2 / 900)
    assert found["correctable_errors"] > 3 * found["typical_errors"]
    assert "ten times" not in cli(line.format("c.csv"), "--confidence", 0).out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--q 4 --data-bits 8 --data-bytes 1", "give one"),
        ("--q 4 --data-bits 0", "data_bits"),
        ("--q 4 --data-bits 8 --uber 1e-9", "--measured"),
        ("--q 4 --length 8 --stuck 0.1", "--measured"),
        ("--measured c.csv --data-bits 8", "--uber"),
        ("--measured c.csv --data-bits 8 --uber 1e-9 --failure 1e-9", "give one"),
        ("--measured c.csv --data-bits 8 --uber 0.5", "every block"),
        ("--measured c.csv --length 8 --failure 0.1 --stuck 1", "stuck"),
    ],
)
def test_bad_flags_are_named(cli, tmp_path, flags, cause):
    (tmp_path / "c.csv").write_text("99,1\n2,98\n", "utf-8")
    run = cli(f"design {flags}")
    assert (run.status, cause in run.err) == (2, True), run.err
