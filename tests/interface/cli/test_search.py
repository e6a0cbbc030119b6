"""`search`, `records`, `build record` and `build partition`."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import oracle
from asymcodes.formats.reader import load
from cases import needs_exact

QUICK = "search --iterations 2 --workers 1"


def test_search_writes_a_proved_code_and_shows_the_best_known(cli):
    run = cli(f"{QUICK} --length 7 -o code.json --json")
    assert run.status == 0
    wanted = {"size": "18", "corrects": True, "optimal": False, "upper_bound": None, "record": 18}
    assert run.json.items() >= wanted.items()
    assert "18 words (published 18, record 18)" in run.err
    assert oracle.corrects(load("code.json").words(), 2)


def test_another_channel_has_no_best_known(cli):
    run = cli(f"{QUICK} --length 7 --channel symmetric --json")
    assert (run.json["size"], run.json["published"], run.json["record"]) == ("16", None, None)


@needs_exact
def test_a_proof_says_what_it_covers(cli):
    run = cli(f"{QUICK} --length 8 --structure cyclic --exact")
    assert "yes: no cyclic code has more than 29 words" in run.out
    run = cli(f"{QUICK} --length 6 --exact --symmetry", "(1 2 3 4 5 6)")
    assert "yes: no code with these symmetries has more than" in run.out


def test_a_search_starts_from_a_code_file_or_a_word_list(cli):
    assert cli("build partition --length 8 -o start.json").status == 0
    assert cli(f"{QUICK} --length 8 --start start.json --json").json["size"] == "36"
    Path("words.txt").write_text("0 0 0\n0 0 1\n", "utf-8")
    run = cli(f"{QUICK} --length 3 --start words.txt --as words")
    assert (run.status, run.err) == (
        2,
        "error: the starting code does not correct the channel's errors; "
        "`verify` shows two words of which one must go\n",
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("search --length 1000000000000", "length must be at most"),
        ("search --length 30", "words to search"),
        ("search --length 8 -o missing/code.json", "folder is missing"),
        ("search --length 8 --checkpoint missing/state.json", "No such file"),
        ("search --length 8 --checkpoint a.json -o a.json", "the same file"),
        ("search --length 8 --errors 2 --structure ternary", "one asymmetric error"),
        ("search --length 8 --workers 0", "workers must be at least 1"),
        ("build record --length 40", "no record of length 40"),
        ("build partition --length 25", "at most 24"),
    ],
)
def test_bad_input_gets_one_message(cli, line, message):
    run = cli(line)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


@pytest.mark.slow
def test_ctrl_c_writes_the_best_code_so_far(tmp_path):
    line = "search --length 8 --seconds 600 --workers 2 -o code.json --json"
    with subprocess.Popen(
        [sys.executable, "-m", "asymcodes", *line.split()],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = int(process.stderr.readline().split()[0])
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, json.loads(out)["stopped"]) == (130, "interrupted")
    assert "Traceback" not in err
    code = load(tmp_path / "code.json")
    assert code.size >= shown
    assert oracle.corrects(code.words(), 2)


def test_records_are_listed_beside_the_published_sizes(cli):
    (record,) = cli("records --length 14 --errors 1 --structure any --json").json["records"]
    size = int(record["size"])
    assert size > record["published"] == 1273
    assert f"{size} 1273 +{size - 1273}" in " ".join(cli("records --length 14").out.split())
    assert f"{record['command']}  # {size} words" in cli("records --commands").out.splitlines()
    assert "no record matches" in cli("records --q 9").err


@pytest.mark.parametrize(
    ("line", "size", "errors"),
    [
        ("record --length 10 --errors 2", 18, 2),
        ("record --length 11 --structure ternary", 180, 1),
        ("partition --length 13", 652, 1),
        ("partition --length 10 --iterations 3 --seed 1 --split 4", 104, 1),
    ],
)
def test_a_built_code_survives_its_file(cli, line, size, errors):
    assert cli(f"build {line} -o code.json --json").json["size"] == str(size)
    words = list(load("code.json").words())
    assert len(words) == size
    assert oracle.corrects(words, 2, errors=errors)
