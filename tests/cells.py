"""Measured cells for the tests."""

import numpy as np

# Stanford RRAM, measured by Akash Levy and colleagues: Anjiang-Wei/PBA, MIT licence.
RRAM8 = np.array(
    [
        [283, 5, 0, 0, 0, 0, 0, 0],
        [44, 241, 3, 0, 0, 0, 0, 0],
        [0, 35, 251, 2, 0, 0, 0, 0],
        [0, 0, 7, 280, 1, 0, 0, 0],
        [0, 0, 0, 2, 286, 0, 0, 0],
        [0, 0, 0, 0, 12, 276, 0, 0],
        [0, 0, 0, 0, 0, 22, 266, 0],
        [0, 0, 0, 0, 0, 0, 0, 288],
    ]
)


def made_up(q, rate, seed=0):
    """Probabilities with more drops than rises, and no transition impossible."""
    steps = np.arange(q) - np.arange(q)[:, None]
    errors = 0.2 ** np.abs(steps) * np.where(steps < 0, 5, 1) * (steps != 0)
    errors = rate * errors * np.random.default_rng(seed).uniform(0.3, 1.2, (q, q))
    return errors + np.diag(1 - errors.sum(axis=1))
