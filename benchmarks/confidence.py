"""How often a design from a sample misses its target on the true cells.

python benchmarks/confidence.py counts [SAMPLES]
python benchmarks/confidence.py readings [SAMPLES]    # through allocate
python benchmarks/confidence.py polar [SAMPLES]       # the polar code, whether or not it wins
"""

import argparse
import warnings

import numpy as np
from scipy.special import ndtr

import asymcodes as ac
from asymcodes.algebra.decoding.failure.conditions import checked_conditions
from asymcodes.constructions.design.measured import polar_source
from asymcodes.constructions.design.measured.demands import Demands
from asymcodes.constructions.design.measured.goals import MostData

LENGTH, TARGET = 4095, 1e-9


def true_cells(q: int, drop: float, rng: np.random.Generator) -> np.ndarray:
    """Each level has its own rate, rises are rarer than drops, and no transition is impossible."""
    steps = np.arange(q) - np.arange(q)[:, None]
    rates = drop * rng.uniform(0.2, 1.8, (q, 1)) * np.where(steps < 0, 1, 0.15)
    errors = rates * 0.1 ** (np.abs(steps) - 1.0) * (steps != 0)
    return errors + np.diag(1 - errors.sum(axis=1))


def from_counts(samples: int) -> None:
    rng = np.random.default_rng(1)
    print("| Levels | Error rate | Cells measured | Designs that miss |\n|--:|--:|--:|--:|")
    for q, drop, each in [(4, 0.005, 576), (8, 0.05, 288), (8, 0.05, 30), (16, 0.25, 144)]:
        table = true_cells(q, drop, rng)
        truth, missed = ac.Noise(table), 0
        for _ in range(samples):
            sample = ac.measured_noise(rng.multinomial(each, table))
            code = ac.design_measured(sample, LENGTH, TARGET).code
            missed += ac.failure_bound(code, truth) > TARGET
        print(f"| {q} | {truth.error_rate:.3f} | {q * each} | {missed} of {samples} |", flush=True)


def from_readings(samples: int) -> None:
    """Gaussian cells with 32 write targets, of which the low ones spread most."""
    rng, means = np.random.default_rng(2), 2.0 * np.arange(32)
    deviations = np.linspace(2.2, 1.2, 32) * rng.uniform(0.85, 1.15, 32)
    print("| Levels | Cells for each target | Held out | Designs that miss |\n|--:|--:|--:|--:|")
    cases = [(8, 300, 0.5), (4, 60, 0.5), (range(6, 11), 300, 0.5), (8, 300, 0)]
    for levels, each, holdout in cases:
        missed = 0
        for _ in range(samples):
            written = np.repeat(np.arange(32), each)
            cells = {"written": written, "read": rng.normal(means[written], deviations[written])}
            with warnings.catch_warnings(action="ignore"):
                found = ac.allocate(cells, levels, holdout=holdout, length=LENGTH, failure=TARGET)
            targets, edges = list(found.targets), np.array([-np.inf, *found.thresholds, np.inf])
            table = np.diff(ndtr((edges - means[targets, None]) / deviations[targets, None]))
            missed += ac.failure_bound(found.design.code, ac.Noise(table)) > TARGET
        shown = levels if isinstance(levels, int) else f"best of {levels[0]}..{levels[-1]}"
        print(f"| {shown} | {each} | {holdout:.0%} | {missed} of {samples} |", flush=True)


def for_polar(samples: int) -> None:
    rng = np.random.default_rng(3)
    # Sixteen Gaussian levels, read by an ADC of 6 bits.
    edges, deviations = np.array([-np.inf, *range(1, 64), np.inf]), np.linspace(2.2, 0.9, 16)
    soft = np.diff(ndtr((edges - np.linspace(3, 61, 16)[:, None]) / deviations[:, None]))
    eight, sixteen = true_cells(8, 0.05, rng), true_cells(16, 0.25, rng)
    print("| Levels | Readings | Cells measured | Designs that miss |\n|--:|--:|--:|--:|")
    for table, each in [(eight, 28_800), (eight, 288), (sixteen, 1440), (soft, 140)]:
        decisions = None if len(table) == table.shape[1] else tuple(table.argmax(axis=0))
        truth, missed = ac.Noise(table, decisions=decisions), 0
        for _ in range(samples):
            counts = rng.multinomial(each, table)
            sample = ac.Noise(counts / each, counts, decisions=decisions)
            # The source of polar codes alone, as the other families take most of the time.
            demands = Demands([checked_conditions(sample, 0.95, 0, False)])
            (best,) = MostData(4096, TARGET).candidates([polar_source(demands)])
            missed += ac.failure_bound(best.code, truth) > TARGET
        row = *table.shape, len(table) * each, f"{missed} of {samples}"
        print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["counts", "readings", "polar"])
    parser.add_argument("samples", type=int, nargs="?", default=40)
    given = parser.parse_args()
    kinds = {"counts": from_counts, "readings": from_readings, "polar": for_polar}
    kinds[given.kind](given.samples)
