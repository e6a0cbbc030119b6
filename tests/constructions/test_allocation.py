"""Levels from analog readings, against trying every choice."""

import gzip
import io
import itertools
import json
from fractions import Fraction
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def misread(written, read, targets, thresholds):
    """The mean over the levels, straight from the rule that an equal reading goes up."""
    rates = []
    for level, target in enumerate(targets):
        own = [r for w, r in zip(written, read, strict=True) if w == target]
        wrong = sum(sum(r >= t for t in thresholds) != level for r in own)
        rates.append(Fraction(wrong, len(own)))
    return sum(rates) / len(rates)


def cells(means, deviation, each, seed=0):
    written = np.repeat(np.arange(len(means)), each)
    read = np.random.default_rng(seed).normal(np.array(means, float)[written], deviation)
    return {"written": written, "read": read}


def csv(columns):
    rows = zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)]) + "\n"


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(2, 3), st.sampled_from([1, 0.37, -1]))
def test_without_a_holdout_no_choice_misreads_fewer_cells(seed, q, scale):
    data = cells([0, 1.5, 3, 4], 1.2, 10, seed)
    written, read = data["written"].tolist(), (np.rint(data["read"]) * scale).tolist()
    found = ac.allocate({"written": written, "read": read}, q, holdout=0)
    own = misread(written, read, found.targets, found.thresholds)
    assert found.fitted_error_rate == pytest.approx(float(own))
    order = sorted(range(4), key=lambda t: np.mean(read[10 * t : 10 * t + 10]))
    choices = itertools.product(
        itertools.combinations(order, q), itertools.combinations(sorted(set(read))[1:], q - 1)
    )
    assert own <= min(misread(written, read, *choice) for choice in choices)
    assert found.error_rate is None


def test_a_clean_sample_gets_the_widest_margins():
    found = ac.allocate(cells([0, 10, 50, 90, 100], 0.5, 20), 3, holdout=0)
    assert found.targets == (0, 2, 4)
    assert np.allclose(found.thresholds, [25, 75], atol=8)


def test_the_held_out_rate_is_fair_where_the_fitted_one_is_too_low():
    means, gaps = np.arange(24.0), []
    for seed in range(40):
        found = ac.allocate(cells(means, 1.5, 40, seed), 5)
        edges = [-np.inf, *found.thresholds, np.inf]
        curves = [NormalDist(means[target], 1.5) for target in found.targets]
        true = np.mean([1 - c.cdf(edges[i + 1]) + c.cdf(edges[i]) for i, c in enumerate(curves)])
        gaps.append((found.error_rate - true, found.fitted_error_rate - true))
        assert found.noise.counts.sum() == found.fitted.counts.sum() == 100
    held, fitted = np.mean(gaps, axis=0)
    assert abs(held) < 0.012 < -fitted


def test_the_cells_of_an_address_are_held_out_together():
    data = cells([0, 10], 1, 70)
    found = ac.allocate(data | {"addr": np.arange(140) // 7}, 2, holdout=0.33)
    assert found.noise.counts.sum(axis=1).tolist() == [21, 21]
    with pytest.raises(ac.InputError, match="too few addresses"):
        ac.allocate(data | {"die": data["written"]}, 2, address="die")


def test_gaussians_get_the_crossings_of_their_densities_and_exact_tails():
    table = {"level": ["ER", "A", "spare", "B"], "mean": [-60, 70, 90, 400], "sigma": [40, 9, 9, 9]}
    found = ac.allocate(table, 3)
    assert found.targets == ("ER", "spare", "B")
    low, middle, high = NormalDist(-60, 40), NormalDist(90, 9), NormalDist(400, 9)
    assert low.pdf(found.thresholds[0]) == pytest.approx(middle.pdf(found.thresholds[0]), rel=0.01)
    assert found.thresholds[1] == 245
    assert found.noise.counts is None
    assert found.noise.probabilities[0, 1] == pytest.approx(1 - low.cdf(found.thresholds[0]))
    assert 0 < found.noise.probabilities[1, 2] < 1e-60
    assert found.noise.probabilities[1, 2] == pytest.approx(found.noise.probabilities[2, 1], abs=0)
    assert high.mean > found.thresholds[1]


@pytest.mark.parametrize(
    "change", [lambda x: x - 500, lambda x: -x, lambda x: 10 ** (x / 8), lambda x: 1e9 + x / 1e3]
)
def test_readings_may_be_negative_fall_span_decades_or_differ_little(change):
    data = cells([0, 10, 20, 30], 2, 400)
    read = change(data["read"])
    found = ac.allocate(data | {"read": read}, 4)
    assert sorted(found.targets) == [0, 1, 2, 3]
    assert (np.array(found.targets)[found.levels_of(read)] != data["written"]).mean() < 0.016


def test_a_range_of_levels_gives_the_one_with_most_bits_a_cell():
    table = {"mean": np.arange(9.0), "sigma": np.full(9, 0.55)}
    found = ac.allocate(table, range(2, 6), length=127, failure=1e-4)
    each = [ac.allocate(table, q, length=127, failure=1e-4).bits_per_cell for q in range(2, 6)]
    assert [other.bits_per_cell for other in found.compared] == each
    assert found.bits_per_cell == max(each) > each[0]
    assert ac.failure_bound(found.design.code, found.noise) <= 1e-4


def test_the_file_serves_as_measured_cells_and_for_later_readings(cli, tmp_path):
    young, old = cells([0, 10, 20, 30], 2, 200), cells([0, 8, 17, 26], 2.5, 200, 1)
    both = {name: np.concatenate([young[name], old[name]]) for name in young}
    (tmp_path / "r.csv.gz").write_bytes(
        gzip.compress(csv(both | {"age": [1] * 800 + [9] * 800}).encode())
    )
    assert "pooled" in cli("allocate r.csv.gz --levels 4").err
    first = cli("allocate r.csv.gz --levels 4 --where age=1 -o a.json -o a.svg --json").json
    later = cli("allocate r.csv.gz --like a.json --where age=9 -o b.json --json").json
    assert later["thresholds"] == first["thresholds"]
    rate = misread(old["written"], old["read"], first["targets"], first["thresholds"])
    assert later["error_rate"] == pytest.approx(float(rate))
    assert cli("noise b.json --json").json["counts"] == later["counts"]
    assert "<svg" in (tmp_path / "a.svg").read_text("utf-8")
    run = cli("design --measured a.json --measured b.json --data-bits 64 --failure 1e-3 -o c.json")
    assert "worst of the 2 files" in " ".join(run.out.split())
    assert ac.failure_bound(ac.load("c.json"), ac.measured_noise("b.json")) <= 1e-3


def test_the_first_version_of_the_file_still_opens():
    text = """{"format": "asymcodes allocation", "version": 1, "targets": [3, "top"],
        "thresholds": [0.5], "counts": [[9, 1], [2, 8]]}"""
    noise = ac.measured_noise(io.BytesIO(text.encode()))
    assert (noise.targets, noise.thresholds, noise.counts[1, 0]) == ((3, "top"), (0.5,), 2)
    for key, value in [("version", 2), ("thresholds", [1, 2]), ("counts", [[0, 0], [1, 1]])]:
        with pytest.raises(ac.InputError, match=key):
            ac.measured_noise(io.BytesIO(json.dumps(json.loads(text) | {key: value}).encode()))


GOOD = csv(cells([0, 10], 1, 12))


@pytest.mark.parametrize(
    "spell",
    [
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", "  "),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: "# bench 3\nLot 17\n\n" + text.replace("\n", "\r\n"),
        lambda text: text.replace("written,read", '"Target level","Read current (uA)"'),
        lambda text: text.split("\n", 1)[1],
        lambda text: "".join(f"{i - 1 if i else ''},{s}\n" for i, s in enumerate(text.split())),
        lambda text: "".join(",".join(line.split(",")[::-1]) + "\n" for line in text.split()),
    ],
)
def test_ordinary_spellings_give_the_same_levels(spell):
    for text in (GOOD, csv(cells([0, 10], 1, 600))):
        plain, other = (ac.allocate(io.BytesIO(t.encode()), 2) for t in (text, spell(text)))
        assert (other.targets, other.thresholds) == (plain.targets, plain.thresholds)
        assert np.array_equal(other.noise.counts, plain.noise.counts)


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (GOOD, "--levels 2 --read current", "no column 'current'"),
        (GOOD, "--levels 3", "only 2"),
        (GOOD, "", "--levels"),
        (GOOD, "--levels 2..4", "--length"),
        (GOOD, "--levels 2 --holdout 1", "holdout"),
        (GOOD, "--levels 2 --where written=7", "only 0, 1"),
        (GOOD, "--levels 2 --length 64", "target"),
        (GOOD + "1,oops\n", "--levels 2", "line 26, column 3: 'oops'"),
        (GOOD + "1,nan\n", "--levels 2", "not a number"),
        (GOOD + "1\n", "--levels 2", "empty cell"),
        (GOOD.replace("\n", "\n1,\n", 1), "--levels 2", "line 2, column 1: an empty cell"),
        ("written,read\nlow,\n" + "low,1\nhigh,9\n" * 12, "--levels 2", "line 2, column 1"),
        ("written,read\nlow,NaN\n" + "low,1\nhigh,9\n" * 12, "--levels 2", "line 2, column 5"),
        (GOOD + "1,2,3\n", "--levels 2", "more than"),
        (csv(cells([0, 10], 1, 4)), "--levels 2", "too few cells"),
        ("a,b,c\n" + "1,2,3\n" * 30, "--levels 2", "--written COLUMN and --read COLUMN"),
        ("written,read1,read2\n" + "1,2,3\n" * 30, "--levels 2", "'read1', 'read2'"),
        ("written,read\n" + "0,5\n1,5\n" * 30, "--levels 2", "too few different"),
        ("mean,sigma\n0,1\n5,0\n", "--levels 2", "deviation of the target 1"),
        ("", "--levels 2", "no rows"),
    ],
    ids=lambda value: value[-24:],
)
def test_bad_input_is_named_and_nothing_is_written(cli, tmp_path, text, flags, cause):
    (tmp_path / "r.csv").write_text(text, "utf-8")
    run = cli(f"allocate r.csv -o a.json {flags}")
    assert run.status == 2
    assert cause in run.err
    assert not (tmp_path / "a.json").exists()


def test_targets_may_be_names(tmp_path):
    (tmp_path / "r.csv").write_text("written,read\n" + "high,9\nlow,1\n" * 12, "utf-8")
    assert ac.allocate(tmp_path / "r.csv", 2).targets == ("low", "high")


def test_a_first_pair_of_levels_that_lacks_its_reading_is_refused(cli, tmp_path):
    (tmp_path / "r.csv").write_text("written,read\n1,\n" + "0,0\n1,1\n1,0\n" * 5, "utf-8")
    run = cli("noise r.csv")
    assert run.status == 2
    assert "line 2" in run.err


def test_other_commands_and_remarks_lead_the_way(cli, tmp_path):
    (tmp_path / "r.csv").write_text(GOOD, "utf-8")
    assert "asymcodes allocate" in cli("noise r.csv").err
    assert "overfitted" in cli("allocate r.csv --levels 2 --holdout 0").err
    assert all(word in cli("allocate r.csv --levels 2").out for word in ("Held out", "Fitted"))
    (tmp_path / "cut.gz").write_bytes(gzip.compress(GOOD.encode())[:-20])
    assert "cut short" in cli("allocate cut.gz --levels 2").err


def test_later_readings_come_from_the_same_columns(cli, tmp_path):
    young, old = cells([0, 10, 20, 30], 2, 200), cells([0, 8, 17, 26], 2.5, 200, 1)
    for name, each in ("young", young), ("old", old):
        table = {"a": each["read"] + 5, "b": each["read"], "c": each["written"]}
        (tmp_path / name).write_text(csv(table), "ascii")
    first = cli("allocate young --levels 4 --written c --read b -o a.json --json").json
    for flags, shift in ("", 0), ("--read a", 5):
        rate = misread(old["written"], old["read"] + shift, first["targets"], first["thresholds"])
        later = cli(f"allocate old --like a.json --json {flags}").json
        assert later["error_rate"] == pytest.approx(float(rate))
    earlier = ac.allocate("young", 4, written="c", read="b")
    assert ac.allocate("old", like=earlier).columns == ("c", "b")
    assert ac.allocate(old, like=earlier).columns == ("written", "read")
    assert "allocation of levels, not a code" in cli("verify a.json").err
    (tmp_path / "a.json").write_text(json.dumps(first | {"columns": ["c"]}), "ascii")
    assert "two headings" in cli("allocate old --like a.json").err
