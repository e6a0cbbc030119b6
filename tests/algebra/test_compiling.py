"""Kernels give the same results however they are run, and are never stale."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELEASE = ROOT / "tests" / "release" / "de71e93" / "codes"

STORED_DATA = """
import io, sys
from pathlib import Path
import numpy as np
import asymcodes as ac
from asymcodes.algebra.kernels import runtime

assert not runtime.USES_VECTORS
for path in map(Path, sys.argv[1:]):
    code, cells = ac.load(path), np.load(path.with_suffix(".npy"))
    assert ac.decode_bytes(code, path.with_suffix(".npy"), data := io.BytesIO()), path
    ac.encode_bytes(code, io.BytesIO(data.getvalue()), text := io.BytesIO())
    assert np.array_equal(np.array(text.getvalue().split(), np.uint8), cells.ravel()), path
    # Enough rows for the compiled encoders, each with an error.
    words = np.resize(cells, (1 + 1100 // code.length, code.length))
    received, rows = words.copy(), np.flatnonzero(words.any(axis=1))
    received[rows, words[rows].argmax(axis=1)] -= 1
    fits = code.channel.can_produce(words, received)
    result = ac.Decoder(code).decode(received[fits])
    assert np.array_equal(code.encode(result.messages), words[fits]), path
print(len(sys.argv) - 1)
"""

SEVERAL_ERRORS = """
import hashlib, io
import numpy as np
import asymcodes as ac

data, rng = hashlib.shake_128(b"plain").digest(500), np.random.default_rng(0)
for code in (
    ac.bch_code(2, 300, 5),
    ac.goppa_code(64, 3),
    ac.gray_code(8, 100, 4),
    ac.residue_code(8, 130, 3),
    ac.power_sum_code(8, 127, 5),
    ac.power_sum_code(9, 80, 2),
    ac.multilevel_code(8, 150, [5, 1, 1]),
    ac.sidon_code(6, 70, 2, systematic=True),
    ac.polar_code(ac.measured_noise(90 * np.eye(8) + 9 * np.eye(8, k=-1)), 77, 120),
):
    ac.encode_bytes(code, io.BytesIO(data), text := io.BytesIO())
    cells = np.array(text.getvalue().split(), np.uint8).reshape(-1, code.length)
    for word in cells:
        able = np.flatnonzero(word)
        word[rng.permutation(able)[: code.channel.errors]] -= 1
    np.save(noisy := io.BytesIO(), cells)
    assert ac.decode_bytes(code, io.BytesIO(noisy.getvalue()), back := io.BytesIO()), code
    assert back.getvalue() == data, code
    print(hashlib.sha256(text.getvalue()).hexdigest())
"""


def python(script, *arguments, **settings):
    command = [sys.executable, "-W", "error", "-c", script, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | settings, capture_output=True, encoding="utf-8", timeout=900
    )


@pytest.mark.slow
@pytest.mark.parametrize("setting", ["NUMBA_DISABLE_JIT", "ASYMCODES_PLAIN_KERNELS"])
def test_stored_data_is_the_same_without_the_vector_code(setting):
    paths = sorted(RELEASE.glob("*.json"))
    run = python(STORED_DATA, *paths, **{setting: "1"})
    assert run.stdout == f"{len(paths)}\n", run.stderr


@pytest.mark.slow
def test_the_codes_for_several_errors_are_the_same_without_the_vector_code():
    expected = python(SEVERAL_ERRORS)
    assert len(expected.stdout.splitlines()) == 9, expected.stderr
    for setting in ("NUMBA_DISABLE_JIT", "ASYMCODES_PLAIN_KERNELS"):
        run = python(SEVERAL_ERRORS, **{setting: "1"})
        assert run.stdout == expected.stdout, run.stderr


@pytest.mark.slow
def test_ranking_without_the_compiler():
    script = """
import numpy as np, asymcodes as ac
for code in (ac.varshamov_tenengolts_code(140), ac.varshamov_tenengolts_code(9, 256)):
    trellis, total = code.encoder.trellis, code.size
    numbers = np.array([0, 2**64 - 1, 2**64, total // 3, total - 1], dtype=object)
    symbols, copies = trellis.unrank(numbers)
    assert np.array_equal(trellis.kernel.unrank(numbers)[0], symbols)
    assert trellis.kernel.rank(symbols, copies).tolist() == numbers.tolist()
"""
    run = python(script, NUMBA_DISABLE_JIT="1")
    assert run.returncode == 0, run.stderr


@pytest.mark.slow
def test_a_search_without_the_compiler_is_refused():
    script = "from asymcodes.cli import run; run()"
    run = python(script, "search", "--length", 6, "--workers", 2, NUMBA_DISABLE_JIT="1")
    assert run.returncode == 2
    assert run.stderr == "error: a search needs numba's compiler; unset NUMBA_DISABLE_JIT\n"


@pytest.mark.slow
def test_a_changed_helper_in_another_file_is_compiled_again(tmp_path):
    package = tmp_path / "asymcodes"
    skipped = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "interface", package, ignore=skipped)
    shutil.copytree(ROOT / "algebra", package / "algebra", ignore=skipped)
    kernels = package / "algebra" / "kernels"
    head = "from asymcodes.algebra.kernels.runtime import compiled\n"
    user = "from asymcodes.algebra.kernels.helper import value\n@compiled\ndef twice():\n"
    (kernels / "user.py").write_text(f"{head}{user}    return 2 * value()\n", "utf-8")
    script = """
from asymcodes.algebra.kernels.user import twice
print(twice(), sum(twice.stats.cache_hits.values()))
"""
    found = []
    for value in (1, 1, 21):
        helper = f"{head}@compiled\ndef value():\n    return {value}\n"
        (kernels / "helper.py").write_text(helper, "utf-8")
        found.append(python(script, PYTHONPATH=str(tmp_path)).stdout.split())
    assert found == [["2", "0"], ["2", "1"], ["42", "0"]]
