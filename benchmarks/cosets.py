"""A polar code's own coset beside the mean of all cosets, which density evolution gives.

For each of some random codewords, the failure rate of that very word is calculated, with a density
for every cell. Their mean is set beside the calculated figure, before its margin. Where a
few rare words make up most of the mean, the sample cannot show it.

    python benchmarks/cosets.py    # about five minutes
"""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

import asymcodes as ac
from asymcodes.algebra.analysis.simulation import random_codewords
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.polar import signed_ratios
from asymcodes.algebra.decoding.failure.evolution import bit_errors
from asymcodes.algebra.kernels.densities import TOP, VALUES, check_density, variable_density
from asymcodes.algebra.support.polar_tree import FREE, FROZEN, LEFT, RIGHT


def drops(*rates: float) -> ac.Noise:
    """Level i + 1 drops by one with the chance `rates[i]`."""
    steps = np.diag(rates, -1)
    return ac.Noise(steps + np.diag(1 - steps.sum(axis=1)))


CELLS = {
    "Z-channel, 30%": drops(0.3),
    "Z-channel, 65%": drops(0.65),
    "4 levels, one noisy": drops(0, 0.45, 0),
    "4 levels, very noisy": drops(0.5, 0.3, 0.1),
    "8 levels, uneven": drops(0.16, 0.12, 0.02, 0.01, 0.04, 0.08, 0),
}
RUNS = (512, 1e-2, 500), (512, 1e-9, 2000), (700, 1e-15, 2000), (4096, 1e-9, 200)


@numba.njit(nogil=True)
def word_failure(steps: np.ndarray, first: np.ndarray, word: np.ndarray) -> float:
    """For one plane, from each cell's density and bit. A tie is decided as 0."""
    depths, total, sums = steps[:, 3].max() + 2, 0.0, np.zeros(VALUES)
    densities = [np.zeros(((len(word) >> d) + 1, VALUES)) for d in range(depths)]
    bits = np.zeros((depths, len(word)), np.int64)
    densities[0][: len(word)], bits[0] = first, word
    for index in range(len(steps)):
        step, _, size, d = steps[index]
        here, below, pairs, odd = densities[d], densities[d + 1], size // 2, size % 2
        if step == FREE:
            total += here[:size, :TOP].sum() + (here[:size, TOP] * bits[d, :size]).sum()
        elif step == LEFT and steps[index + 1, 0] != FROZEN:
            below[0], bits[d + 1, 0] = here[0], bits[d, 0]
            for i in range(odd, odd + pairs):
                check_density(here[i], here[i + pairs], below[i])
                bits[d + 1, i] = bits[d, i] ^ bits[d, i + pairs]
        elif step == RIGHT and steps[index + 1, 0] != FROZEN:
            for i in range(pairs):
                variable_density(here[odd + i], here[odd + pairs + i], below[i], sums)
                bits[d + 1, i] = bits[d, odd + pairs + i]
    return total


def word_failures(code: ac.Code, noise: ac.Noise, count: int) -> np.ndarray:
    planes = code.view(PolarPlanes)
    chances, by_label = noise.probabilities[planes.levels], []
    for table in planes.ratios:
        pairs = zip(TOP + signed_ratios(table, len(chances)), chances, strict=True)
        by_label.append(np.array([np.bincount(*pair, VALUES) for pair in pairs]))

    def failure(labels: np.ndarray) -> float:
        bits = (labels ^ planes.word).astype(np.int64)
        own = enumerate(zip(planes.steps, by_label, strict=True))
        return sum(word_failure(steps, each[labels], bits >> p & 1) for p, (steps, each) in own)

    words = planes.labels[random_codewords(code, count, np.random.default_rng(0))][:, planes.cells]
    with ThreadPoolExecutor(2) as pool:
        return np.array(list(pool.map(failure, words)))


if __name__ == "__main__":
    print("| Cells | Length | Target | Coset over mean | Worst word | Margin |")
    for name, noise in CELLS.items():
        for length, target, count in RUNS:
            found = ac.design_measured(noise, length, target).candidates
            for code in (each.code for each in found if each.name == "polar"):
                planes = code.view(PolarPlanes)
                chances = noise.probabilities[None, planes.levels]
                if mean := bit_errors(planes.steps, planes.ratios, chances).sum():
                    values = word_failures(code, noise, count) / mean
                    ratio = f"{values.mean():.2f} ± {values.std() / count**0.5:.2f}"
                    margin = ac.failure_bound(code, noise) / mean
                    row = name, length, target, ratio, f"{values.max():.1f}", f"{margin:.1f}"
                    print("|", " | ".join(map(str, row)), "|", flush=True)
