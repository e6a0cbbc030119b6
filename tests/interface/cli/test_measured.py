"""From a file of counts to a stored file, on the command line."""

from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
from cells import RRAM8

DESIGN = "design --measured counts.csv --length 255"


@pytest.fixture(autouse=True)
def counts(cli):
    np.savetxt("counts.csv", RRAM8, "%d", ",")


def test_noise(cli):
    run = cli("noise counts.csv -o cells.svg")
    assert "8.27% of the errors uncovered; 91.4%" in run.out
    assert "Level written" in Path("cells.svg").read_text("utf-8")
    report = cli("noise counts.csv --json")
    assert report.json["rise_share"] == pytest.approx(11 / 133)
    assert cli("noise - --json", stdin=report.out.encode()).json == report.json
    np.save("turned.npy", RRAM8.T)
    assert "--transpose" in cli("noise turned.npy").out
    assert cli("noise turned.npy --transpose --json").json == report.json


@pytest.mark.slow
def test_a_file_comes_back_through_the_measured_cells(cli):
    found = cli(
        "design --measured counts.csv --length 4095 --failure 1e-9 -o code.json --json"
    ).json
    best = found["candidates"][0]
    assert found["failure"] == best["failure"] <= 1e-9
    assert found["capacity_bits"] < best["redundant_bits"] < found["gray_bch_bits"]
    assert (found["size"], found["confidence"], best["systematic"]) == (best["size"], 0.95, True)
    data = np.random.default_rng(0).bytes(100_000) + bytes(100_000)
    Path("data").write_bytes(data)
    assert cli("encode code.json data --bytes -o cells.npy").status == 0
    np.save("cells.npy", ac.measured_noise(RRAM8).apply(np.load("cells.npy")))
    assert cli("decode code.json cells.npy --bytes -o back").status == 0
    assert Path("back").read_bytes() == data
    for command in ("info", "verify"):
        assert cli(command, "code.json").status == 0


def test_design_states_what_it_assumes(cli):
    text = " ".join(cli(f"{DESIGN} --failure 1e-6").out.split())
    for phrase in ("independently", "95% upper confidence", "Capacity limit", "Gray + BCH takes"):
        assert phrase in text


@pytest.mark.slow
def test_wherever_the_bound_is_printed_it_is_called_an_average(cli):
    lines = [
        f"{DESIGN} --failure 1e-6 -o code.json",
        "build multilevel --q 8 --length 63 --errors 9,2,0 --measured counts.csv",
        "simulate code.json --measured counts.csv --trials 10",
    ]
    for line in lines:
        assert "one fixed message can fail far more often" in " ".join(cli(line).out.split())
        assert '_is_average": true' in cli(line, "--json").out
    design = ac.design_measured(ac.measured_noise(RRAM8), 63, 1e-3)
    for text in (repr(design), design._repr_markdown_()):
        assert "on average over the data" in text


@pytest.mark.slow
def test_a_target_out_of_reach(cli):
    line = "design --measured counts.csv --length 7 --failure"
    run = cli(line, 1e-30, "-o", "code.json")
    assert run.status == 1
    assert not Path("code.json").exists()
    reachable = run.out.split("Reachable: --failure ")[1].split(",")[0]
    assert cli(line, reachable).status == 0
    assert cli(line, 1e-30, "--json").json["reachable"] <= float(reachable)


def test_simulate(cli):
    cli(f"{DESIGN} --failure 0.05 --confidence 0 -o code.json")
    line = "simulate code.json --measured counts.csv --trials 1000"
    own, gray = cli(f"{line} --json").json["points"]
    assert own["low"] <= own["bound"] <= 0.05
    assert gray["code"].startswith("Gray + BCH")
    assert gray["word_error_rate"] > own["word_error_rate"]
    assert "Bound" in cli(f"{line} -o seen.svg").out
    assert "calculated bound" in Path("seen.svg").read_text("utf-8")
    assert ",bound," in cli(f"{line} --format csv").out


def test_build_multilevel(cli):
    line = "build multilevel --q 8 --length 4095 --errors 334,52,0 --json"
    assert cli(line).json["size"] == str(2 ** (3 * 4095 - 3493))
    assert 0 < cli(line, "--measured", "counts.csv").json["failure"] <= 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (DESIGN, "--failure 1e-9"),
        (f"{DESIGN} --failure 2", "chance below 1"),
        (f"{DESIGN} --failure 0.1 --q 4", "have 8 levels"),
        (f"{DESIGN} --failure 0.1 --errors 3", "leave out --errors 3"),
        (f"{DESIGN} --failure 0.1 --linear", "leave out --linear"),
        (f"{DESIGN} --failure 0.1 -o counts.csv", "also an input"),
        ("design --q 8 --length 9 --failure 0.1", "need --measured"),
        ("design --q 8 --length 9 --transpose", "need --measured"),
        ("design --length 9", "--q"),
        ("noise counts.csv -o cells.pdf", ".svg or .png"),
        ("noise missing.csv", "missing.csv"),
        ("simulate code.json --measured counts.csv", "the code has 3 levels"),
    ],
)
def test_bad_input_gets_one_message(cli, line, message):
    ac.save(ac.coset_code(3, 5), "code.json")
    run = cli(line)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_a_designed_code_hands_over_its_bch_checks_and_is_not_judged_by_its_worst_case(cli):
    counts = b"9990,10,0,0\n85,9910,5,0\n1,140,9855,4\n0,2,210,9788\n"
    assert (
        cli("design --measured - --length 2048 --failure 1e-12 -o c.json", stdin=counts).status == 0
    )
    assert cli("export c.json --outer --outer --what parity-check -o h.npy").status == 0
    outer = ac.load("h.npy", kind="parity-check", q=2)
    assert (outer.length, outer.size) == (4095, ac.load("c.json").size)
    assert "Gray + BCH  takes" not in cli("info c.json").out
