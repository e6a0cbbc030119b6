"""The scripts, run in the systems that they are for, and what those systems print, read back."""

import json
import os
import shutil
import subprocess

import numpy as np
import pytest

import asymcodes as ac
import oracle

HOSTILE = 'x\n1/0; Error("no"); %{ /* \\\r\u2028coding: rot13 ^^M ,=1+1 \\'


def cases():
    """For each alphabet: every element, dependent and zero rows, k = 0 and k = n."""
    for alphabet in (ac.GF(2), ac.GF(5), ac.GF(8), ac.GF(9), ac.Zmod(4)):
        q = alphabet.q
        some = [[1, q - 1, q // 2], [0, 0, 0], [1, q - 1, q // 2]]
        for checks in (some, np.eye(3, dtype=int), np.zeros((0, 3), int), [[0, 0, 0]], [range(q)]):
            code = ac.LinearCode(checks, alphabet, construction=HOSTILE)
            yield code, "parity-check", "H", code.checks.matrix.tolist()
            yield code, "generator", "G", code.encoder.generator_rows().tolist()
        code = ac.LinearCode(some, alphabet, construction=HOSTILE)
        yield code, "words", "W", code.word_array().tolist()


def words_of(code):
    """The words, or for a long code only their number."""
    if code.length > 3:
        return code.size
    checks = code.checks.matrix.tolist()
    return [list(w) for w in oracle.kernel(checks, code.length, code.q, code.alphabet.is_field)]


def run(command, folder, script=""):
    result = subprocess.run(
        command, cwd=folder, input=script, capture_output=True, encoding="utf-8", timeout=300
    )
    parts = result.stdout.split("@@")[1:]
    assert "rror" not in result.stdout, result.stdout
    assert len(parts) == len(list(cases())), result.stderr
    return zip(cases(), (part.split("@") for part in parts), strict=True)


def check_printed(read, code, rows, *printed):
    over = "field" if code.alphabet.is_field else "ring"
    for text in printed if rows else ():
        assert (
            read(text, kind="parity-check", q=code.q, over=over)[0].checks.matrix.tolist() == rows
        )


def test_gap(tmp_path, read, exported):
    if not shutil.which("gap"):
        assert os.environ.get("CI") != "true", "GAP must be installed in CI"
        pytest.skip("GAP with GUAVA is not installed")
    script = """SetPrintFormattingStatus("*stdout*", false);
    Level := function(x)
      if not IsField(F) then return Int(x); fi;
      return List(Coefficients(CanonicalBasis(F), x), Int)
        * List([1..DegreeOverPrimeField(F)], i -> Characteristic(F)^(i-1));
    end;;
    Levels := rows -> List(rows, row -> List(row, Level));;
    """
    script = "F := 0;;\n" + script
    for i, (code, what, name, _) in enumerate(cases()):
        (tmp_path / f"{i}.g").write_bytes(exported(code, "gap", what))
        words = "Size(C)" if code.length > 3 else "Set(Levels(List(Elements(C), VectorCodeword)))"
        script += f"""Unbind(C); Unbind({name}); Read("{i}.g"); Print("@@", Levels({name}), "@");
        if IsBound(C) then Print({words}); else Print("null"); fi;
        Print("@", {name}, "@"); Display({name});
        """
    for (code, _, _, rows), (matrix, words, *shown) in run(["gap", "-q"], tmp_path, script):
        assert json.loads(matrix) == (rows or [[0] * code.length])
        assert json.loads(words) == (words_of(code) if code.alphabet.is_field else None)
        check_printed(read, code, rows, *shown)


def test_sage(tmp_path, read, exported):
    python = os.environ.get("ASYMCODES_SAGE_PYTHON")
    if not python:
        pytest.skip("set ASYMCODES_SAGE_PYTHON to a Python that has Sage or passagemath")
    for i, (code, what, _, _) in enumerate(cases()):
        (tmp_path / f"{i}.sage").write_bytes(exported(code, "sage", what))
    script = f"""
try:
    from sage.all import *
except ImportError:
    from sage.all__sagemath_modules import *
from sage.repl.load import load
def levels(rows):
    return [[int(x.to_integer() if hasattr(x, "to_integer") else x) for x in row] for row in rows]
for i, name in enumerate({[case[2] for case in cases()]}):
    names = dict(globals(), C=None)
    load(f"{{i}}.sage", names)
    M, C = names[name], names["C"]
    if C is None or M.ncols() > 3:
        words = "null" if C is None else C.cardinality()
    else:
        words = sorted(levels(C.generator_matrix().row_space()))
    print("@", levels(M), M.ncols(), words, M.str(), M.rows(), latex(M), sep="@")
"""
    for (code, what, _, rows), (matrix, length, words, *shown) in run([python], tmp_path, script):
        assert (json.loads(matrix), int(length)) == (rows, code.length)
        has_code = code.alphabet.is_field and what != "words"
        assert json.loads(words) == (words_of(code) if has_code else None)
        check_printed(read, code, rows, *shown)


def test_octave(tmp_path, read, exported):
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    script = ""
    for i, (code, what, name, _) in enumerate(cases()):
        (tmp_path / f"m{i}.m").write_bytes(exported(code, "matlab", what))
        (tmp_path / f"{i}.csv").write_bytes(exported(code, "csv", what))
        (tmp_path / f"{i}.txt").write_bytes(exported(code, "text", what))
        script += f"""clear; modulus = []; m{i}; M = {name};
        same = isempty(M) || isequal(M, csvread("{i}.csv"), load("{i}.txt"));
        printf("@@%d %d %d %d@", size(M), q, same); printf("%d ", M'); printf("@");
        printf("%d ", modulus); printf("@%s@", mat2str(M)); M
        """
    (tmp_path / "all_cases.m").write_text(script, "utf-8")
    results = run(["octave", "--no-gui", "--norc", "-q", "all_cases.m"], tmp_path)
    for (code, _, _, rows), (facts, entries, modulus, *shown) in results:
        assert list(map(int, facts.split())) == [len(rows), code.length, code.q, 1]
        assert list(map(int, entries.split())) == [entry for row in rows for entry in row]
        conway = [*oracle.CONWAY[code.q][1], 1] if code.alphabet.degree > 1 else []
        assert list(map(int, modulus.split())) == conway
        check_printed(read, code, rows, *shown)


def test_the_magma_script(exported):
    script = exported(ac.LinearCode([[0, 1, 2], [3, 4, 7]], ac.GF(8)), "magma").decode()
    assert script.split("// script: Magma\n")[1] == (
        "F := GF(8);\nH := Matrix(F, 2, 3, [F |\n  0, F.1^0, F.1^1,\n  F.1^3, F.1^2, F.1^5\n]);\n"
        "C := Dual(LinearCode(H));\n"
    )


@pytest.mark.parametrize(
    "format", ["text", "csv", "mtx", "latex", "sage", "gap", "magma", "matlab"]
)
def test_the_construction_stays_one_line_of_comment(exported, format):
    plain, hostile = (
        exported(ac.LinearCode([[1, 2]], 5, construction=text), format).decode("ascii").splitlines()
        for text in ("x", HOSTILE)
    )
    for before, after in zip(plain, hostile, strict=True):
        assert before == after or (
            before.endswith("construction: x")
            and after.startswith(before)
            and not any(sign in after for sign in ("\\", "^^", ",="))
        )
