"""Exact minimum distances, beside GUAVA's MinimumWeight, which is a C program."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from measure import fastest, print_setting

import asymcodes as ac

PATIENCE = 60
RESIDUES_47 = "x^23+x^19+x^18+x^14+x^13+x^12+x^10+x^9+x^7+x^6+x^5+x^3+x^2+x+1"


def guava(code: ac.LinearCode, own: str | None) -> tuple[int, float]:
    """The least wall time of three, for GUAVA's own construction or else for our matrix."""
    with tempfile.TemporaryDirectory() as folder:
        ac.export(code, Path(folder, "code.g"), what="generator")
        script = f"""Read("code.g");
        for i in [1..3] do
            D := {own or "GeneratorMatCode(G, F)"};; GeneratorMat(D);;
            start := NanosecondsSinceEpoch();; d := MinimumWeight(D);;
            Print("\\n@ ", d, " ", NanosecondsSinceEpoch() - start, "\\n");
        od;"""
        reply = subprocess.run(
            ["gap", "-q"],
            input=script,
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            check=True,
            timeout=PATIENCE,
        )
    runs = [line.split()[1:] for line in reply.stdout.splitlines() if line.startswith("@")]
    return int(runs[0][0]), min(int(time) for _, time in runs) / 1e9


if __name__ == "__main__":
    print_setting("numpy", "numba")
    rng, bch = np.random.default_rng(0), ac.bch_code(2, 63, 5)
    residues = ac.LinearCode.from_polynomial(RESIDUES_47, 47, 2).extend()
    scrambled = ac.LinearCode(bch.parity_check_matrix[:, rng.permutation(63)])
    print("| Code | Distance | Ours | GUAVA | Times as long |")
    for name, code, own in [
        ("BCH", bch, "BCHCode(63, 11, GF(2))"),
        ("quadratic residues", residues, None),
        ("BCH, cells shuffled", scrambled, None),
        ("random", ac.LinearCode(rng.integers(2, size=(40, 80)), 2), None),
        ("random", ac.LinearCode(rng.integers(3, size=(25, 50)), 3), None),
    ]:
        # From the bare matrix each time, so that nothing is remembered or known by theory.
        checks = np.asarray(code.parity_check_matrix)
        ours = fastest(lambda h=checks, q=code.q: ac.LinearCode(h, q).minimum_distance(), 5)
        distance = code.minimum_distance()
        row = f"| {name}, {code.parameters} | {distance} | {ours * 1e3:.1f} ms"
        try:
            their_distance, theirs = guava(code, own)
        except subprocess.TimeoutExpired:
            print(f"{row} | stopped after {PATIENCE} s | |")
            continue
        assert their_distance == distance
        print(f"{row} | {theirs * 1e3:.0f} ms | {theirs / ours:.1f} |")
