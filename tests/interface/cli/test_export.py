import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import asymcodes as ac
import oracle


@pytest.fixture
def code(cli):
    ac.save(code := ac.coset_code(3, 5), "code.json")
    return code


def test_numpy_reads_the_default_format(cli, code):
    checks = np.loadtxt(io.StringIO(cli("export code.json").out), int, ndmin=2).tolist()
    generator = np.loadtxt(io.StringIO(cli("export code.json --what generator").out), int)
    words = np.loadtxt(io.StringIO(cli("export code.json --what words").out), int)
    assert oracle.kernel(checks, 5, 3) == oracle.span(generator, 5, 3) == sorted(map(tuple, words))


EXTENSIONS = {".txt": "text", ".CSV": "csv", ".tex": "latex", ".g": "gap", ".m": "matlab"}
EXTENSIONS |= {f".{name}": name for name in ("json", "mtx", "alist", "sage", "magma")}


@pytest.mark.parametrize(("extension", "format"), EXTENSIONS.items())
def test_the_extension_picks_the_format(cli, code, extension, format):
    run = cli(f"export code.json -o H{extension}")
    assert (run.status, run.out) == (0, "")
    assert (
        Path(f"H{extension}").read_text("utf-8") == cli(f"export code.json --format {format}").out
    )


def test_npy_and_json_load_in_python(cli, code):
    cli("export code.json --what generator -o G.npy")
    data = cli("export code.json --what generator --format json").json
    assert np.load("G.npy").tolist() == data["rows"] == code.generator_matrix.tolist()


def test_an_export_can_be_piped_into_another_command(cli, code):
    text = cli("export code.json --what generator").out.encode()
    assert cli("verify - --json", stdin=text).json["corrects"] is True
    assert cli("export - --format csv --as words --q 2", stdin=b"11, 00").out == "0,0\n1,1\n"


@pytest.mark.slow
def test_a_part_of_a_large_code_streams_and_says_that_it_is_a_part(cli):
    ac.save(code := ac.coset_code(5, 24), "code.json")
    refused = cli("export code.json --what words")
    assert (refused.status, refused.out, "--limit" in refused.err) == (2, "", True)
    for name in ("w.txt", "w.json", "w.npy"):
        assert cli(f"export code.json --what words --limit 70000 -o {name}").status == 0
    words = np.load("w.npy")
    assert len(np.unique(words, axis=0)) == 70000
    assert code.contains(words).all()
    for name in ("w.txt", "w.json"):
        with pytest.warns(UserWarning, match="only the first 70000 of"):
            assert np.array_equal(ac.load(name).word_array(), words)


def test_a_generator_of_several_batches(cli):
    code = ac.coset_code(5, 2100)
    for name in ("G.mtx", "G.npy"):
        ac.export(code, name, what="generator")
    assert np.array_equal(generator := np.load("G.npy"), code.generator_matrix)
    rows, columns, values = np.loadtxt("G.mtx", int, comments="%")[1:].T
    assert np.array_equal(generator[rows - 1, columns - 1], values)
    assert len(values) == np.count_nonzero(generator)


def test_formulas(cli):
    ac.save(ac.LinearCode([[1, 2, 1]], 3), "code.json")
    assert "x1 + 2*x2 + x3 = 0 (mod 3)" in cli("export code.json --what equations").out
    assert r"\begin{gather*}" in cli("export code.json --what codeword --format latex").out
    data = json.loads(cli("export code.json --what enumerator --format json").out)
    assert data["lines"] == ["W(X, Y) = X**3 + 6*X*Y**2 + 2*Y**3"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ring.json -o out.mtx", "not the ring Z4"),
        ("ring.json -o out.alist", "not Z4"),
        ("ring.json -o out.xlsx", "give --format"),
        ("ring.json -o ring.json", "also an input"),
        ("ring.json --what equations -o out.csv", "text, latex or json"),
        ("ring.json --what generator --limit 3", "only to --what words"),
        ("ring.json --limit 0", "at least 1"),
        ("group.json --what generator -o out.txt", "--what words"),
        ("missing.json", "missing.json"),
        ("ring.json -o nowhere/out.txt", "nowhere/out.txt"),
    ],
)
def test_a_refusal_writes_nothing(cli, line, message):
    ac.save(ac.coset_code(4, 3), "ring.json")
    ac.save(ac.varshamov_tenengolts_code(4), "group.json")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = cli(f"export {line}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_format_that_loses_something_says_so(cli, code):
    assert "--as generator" in cli("export code.json --what generator --format alist").err
    ac.save(ac.hamming_code(9, 2), "nine.json")
    assert "holds labels" in cli("export nine.json --format matlab").err


def test_prime_fields_and_rings_need_neither_galois_nor_numba(cli, code):
    Path("h.txt").write_text("[Z(5), Z(5)^2]", "utf-8")
    Path("g.txt").write_text("1 2 -1", "utf-8")
    script = """import sys, asymcodes as ac
ac.export(ac.load("code.json"), "H.mtx", what="generator")
ac.load("H.mtx"), ac.load("h.txt", kind="generator", q=5)
ac.export(ac.load("g.txt", kind="generator", q=4, over="ring"), "H.g")
print({"galois", "numba", "sympy", "networkx"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"set()"
