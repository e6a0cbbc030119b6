"""How often a design from a sample misses its target on the true cells.

python benchmarks/confidence.py [SAMPLES]
"""

import sys

import numpy as np

import asymcodes as ac

LENGTH, TARGET = 4095, 1e-9


def true_cells(q: int, drop: float, rng: np.random.Generator) -> np.ndarray:
    """Each level has its own rate, rises are rarer than drops, and no transition is impossible."""
    steps = np.arange(q) - np.arange(q)[:, None]
    rates = drop * rng.uniform(0.2, 1.8, (q, 1)) * np.where(steps < 0, 1, 0.15)
    errors = rates * 0.1 ** (np.abs(steps) - 1.0) * (steps != 0)
    return errors + np.diag(1 - errors.sum(axis=1))


def main(samples: int) -> None:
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


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
