import math

import pytest

import asymcodes as ac
import oracle
from asymcodes.constructions.paper import printed

CORRECTIONS = {
    "10010001": "10010010",
    "01100010": "01100001",
    "10011101": "10011110",
    "01101110": "01101101",
}


def test_reproduce(cli):
    run = cli("reproduce --json")
    statuses = {claim["name"]: claim["status"] for claim in run.json["claims"]}
    assert run.status == 0
    assert run.json["counts"]["misprint"] == 4
    assert statuses["(8,32) listing"] == "misprint"
    assert statuses["Size, known bounds, n = 12"] == "cited"
    assert sum(name.startswith("Rate ratio") for name in statuses) == 42


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("CONSTANTIN_RAO", (11, *printed.CONSTANTIN_RAO[1:])),
        ("LISTING_8", printed.LISTING_8.replace("11111111", "11111110")),
    ],
)
def test_reproduce_can_fail(name, value, cli, monkeypatch):
    monkeypatch.setattr(printed, name, value)
    run = cli("reproduce")
    assert run.status == 1
    assert "1 DISAGREES" in run.out


def test_the_rate_table():
    for n, ratio in zip(range(6, 89, 2), printed.RATE_RATIOS.split(), strict=True):
        ours = math.log2(ac.ternary_code(n).size) / (n - n.bit_length())
        assert round(ours, 3) >= float(ratio)


def test_the_misprinted_listing(cli, tmp_path):
    words = printed.LISTING_8.split()
    (tmp_path / "printed.txt").write_text(", ".join(words), "utf-8")
    run = cli("verify printed.txt --as words --q 2 --json")
    assert (run.status, run.json["corrects"]) == (1, False)
    assert oracle.delta(*run.json["witness"]["codewords"]) == 1

    (tmp_path / "right.txt").write_text(
        "\n".join(CORRECTIONS.get(word, word) for word in words), "utf-8"
    )
    assert cli("verify right.txt --as words --q 2").status == 0
    cli("build cr --length 8 --group 3,3 -o cr.json")
    order = cli("info right.txt --as words --q 2 --compare cr.json --json").json["permutation"]
    reordered = {
        tuple(x[i] for i in order)
        for x in oracle.parse((tmp_path / "right.txt").read_text("utf-8"))
    }
    assert reordered == set(oracle.group_code(2, [3, 3], oracle.space(3, 2)[1:], [0, 0]))


def test_the_vt_code_of_length_7_is_not_the_papers_example():
    vt = oracle.group_code(2, [8], [[i] for i in range(1, 8)], [0])
    odd = [sum(sum(x) % 2 for x in words) for words in (vt, oracle.parse(printed.LISTING_7))]
    # No isometry of the cube turns a split of 6 + 10 by parity into 8 + 8.
    assert odd == [6, 8]
