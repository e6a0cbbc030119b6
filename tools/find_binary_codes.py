"""Search for long binary linear codes of distance 5, 7 and 9, and keep any that beat the table.

    python tools/find_binary_codes.py SECONDS SEED [DISTANCE,CHECKS ...]

The columns of a trial's check matrix are whole orbits of a random linear map, so the code is
quasi-cyclic; single columns then fill what room is left. Half the trials look for the even-weight
extension, which is often the more symmetric, and puncture it.
"""

import json
import random
import sys
import time
from functools import cache
from pathlib import Path

import numba
import numpy as np
import sympy

TABLE = Path(__file__).parent.parent / "constructions" / "families" / "binary_codes.json"
CHECKS = {5: range(4, 13), 7: range(6, 19), 9: range(8, 25)}
HALVES = np.array([sum(1 << i for i in range(64) if not (i >> b) & 1) for b in range(6)], np.uint64)


@numba.njit
def add_column(sums, column):
    """sums[k] is the bit set of all sums of at most k columns."""
    for k in range(len(sums) - 1, 0, -1):
        for i in range(sums.shape[1]):
            word = sums[k - 1, i ^ (column >> 6)]
            for b in range(6):
                if word and (column >> b) & 1:
                    shift = np.uint64(1 << b)
                    word = ((word & HALVES[b]) << shift) | ((word >> shift) & HALVES[b])
            sums[k, i] |= word


@numba.njit
def is_sum(sums, k, vector):
    return k >= 0 and ((sums[k, vector >> 6] >> np.uint64(vector & 63)) & np.uint64(1)) != 0


@numba.njit
def may_fit(sums, orbit):
    """A quick test on up to four of the orbit's columns."""
    top = len(sums) - 1
    for i in range(1, len(orbit)):
        if is_sum(sums, top - 1, orbit[0] ^ orbit[i]):
            return False
        for j in range(1, i):
            if is_sum(sums, top - 2, orbit[0] ^ orbit[i] ^ orbit[j]):
                return False
            for k in range(1, j):
                if is_sum(sums, top - 3, orbit[0] ^ orbit[i] ^ orbit[j] ^ orbit[k]):
                    return False
    return True


@numba.njit
def orbit_of(images, vector):
    orbit = [vector]
    while True:
        image = 0
        for b in range(len(images)):
            if (orbit[-1] >> b) & 1:
                image ^= images[b]
        if image == vector:
            return np.array(orbit)
        orbit.append(image)


@numba.njit
def trial(images, distance, seed):
    np.random.seed(seed)
    size = 1 << len(images)
    sums = np.zeros((distance - 1, max(size >> 6, 1)), np.uint64)
    sums[:, 0] = 1
    columns, failures = [0][:0], 0
    for _ in range(30_000):
        vector = np.random.randint(size)
        if is_sum(sums, distance - 2, vector):
            continue
        orbit = orbit_of(images, vector)
        if not may_fit(sums, orbit):
            continue
        grown, count = sums.copy(), 0
        while count < len(orbit) and not is_sum(grown, distance - 2, orbit[count]):
            add_column(grown, orbit[count])
            count += 1
        if count == len(orbit):
            sums = grown
            columns.extend(orbit)
        elif (failures := failures + 1) > 6:
            break
    for vector in range(size):
        if not is_sum(sums, distance - 2, vector):
            add_column(sums, vector)
            columns.append(vector)
    return columns


@cache
def factors(period):
    """Of x^period - 1, with repeats, each as the integer of its coefficients."""
    found = sympy.Poly([1] + [0] * (period - 1) + [1], sympy.Symbol("x"), modulus=2).factor_list()[
        1
    ]
    return [int("".join(str(c % 2) for c in f.all_coeffs()), 2) for f, n in found for _ in range(n)]


def random_map(rng, checks):
    """The images of the unit vectors: times x, modulo a few divisors of x^period - 1."""
    period = rng.choice([rng.randrange(3, 26), rng.randrange(3, 74)])
    images = []
    while len(images) < checks:
        divisor, start = 1, len(images)
        for factor in rng.sample(factors(period), len(factors(period))):
            product = 0
            for b in range(factor.bit_length()):
                product ^= (((factor >> b) & 1) * divisor) << b
            if start + product.bit_length() - 1 <= checks and rng.random() < 0.85:
                divisor = product
        degree = divisor.bit_length() - 1
        if degree:
            images += [2 << (start + b) for b in range(degree - 1)] + [
                (divisor ^ (1 << degree)) << start
            ]
    return np.array(images)


def punctured(columns):
    """The other columns modulo the last, with one bit fewer."""
    last, top = columns[-1], columns[-1].bit_length() - 1
    reduced = [column ^ last if (column >> top) & 1 else column for column in columns[:-1]]
    return [((column >> (top + 1)) << top) | (column & ((1 << top) - 1)) for column in reduced]


def main(seconds, seed, *cases):
    rng = random.Random(int(seed))
    end = time.monotonic() + float(seconds)
    wanted = [tuple(map(int, case.split(","))) for case in cases]
    wanted = wanted or [(distance, r) for distance, span in CHECKS.items() for r in span]
    spent = dict.fromkeys(wanted, 0.0)
    while time.monotonic() < end:
        distance, checks = min(spent, key=lambda case: spent[case] / 1.3 ** case[1])
        start, more = time.monotonic(), rng.randrange(2)
        columns = trial(random_map(rng, checks + more), distance + more, rng.getrandbits(31))
        columns = punctured(columns) if more else columns
        spent[distance, checks] += time.monotonic() - start
        table, key = json.loads(TABLE.read_bytes()), f"{distance},{checks}"
        if len(columns) > len(table.get(key, [])):
            table[key] = columns
            keys = sorted(table, key=lambda key: tuple(map(int, key.split(","))))
            lines = ",\n".join(f' "{key}": {table[key]}' for key in keys)
            TABLE.write_text(f"{{\n{lines}\n}}\n", "ascii")
            print(f"distance {distance}, {checks} checks: length {len(columns)}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
