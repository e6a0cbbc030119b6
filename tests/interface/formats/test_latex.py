"""LaTeX exports fit a page, and read back."""

import os
import re
import shutil
import subprocess

import pytest

import asymcodes as ac

MATRICES = [
    (ac.coset_code(5, 19), "parity-check"),
    (ac.coset_code(5, 32), "parity-check"),
    (ac.coset_code(5, 33), "parity-check"),
    (ac.coset_code(5, 124), "generator"),
    (ac.coset_code(200, 150), "parity-check"),
    (ac.hamming_code(9, 3), "parity-check"),
    (ac.hamming_code(256, 2, 12).dual(), "parity-check"),
    (ac.LinearCode(range(240, 256), ac.GF(256)), "parity-check"),
    (ac.record_code(10), "words"),
]
FORMULAS = [
    (ac.coset_code(5, 124), "equations"),
    (ac.coset_code(5, 124), "codeword"),
    (ac.coset_code(5, 48), "enumerator"),
    (ac.hamming_code(16, 3, 60), "equations"),
    (ac.varshamov_tenengolts_code(300), "equations"),
]


@pytest.mark.parametrize(("code", "what"), MATRICES, ids=str)
def test_blocks_read_back(read, exported, code, what):
    assert read(exported(code, "latex", what)) == (code, "")


def test_a_missing_block_is_noticed(read, exported):
    blocks = exported(ac.coset_code(5, 124), "latex", "generator").split(b"\nRows")
    for lost in (1, 2, 4, len(blocks) - 1):
        with pytest.raises(ac.InputError, match=r"follow on|unequal length"):
            read(b"\nRows".join(blocks[:lost] + blocks[lost + 1 :]))


def test_pdflatex_finds_nothing_overfull(tmp_path, exported):
    if not shutil.which("pdflatex"):
        assert os.environ.get("CI") != "true", "pdflatex must be installed in CI"
        pytest.skip("pdflatex is not installed")
    body = b"\n".join(exported(code, "latex", what) for code, what in MATRICES + FORMULAS)
    (tmp_path / "all.tex").write_bytes(
        rb"\documentclass{article}\usepackage{amsmath}\begin{document}"
        + b"\n"
        + body
        + rb"\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.decode()
    assert re.findall("Overfull.*", log) == []
    assert "Output written" in log
