"""The bound on a whitened code's failure holds although its cells are not independent."""

import itertools
import math

import numpy as np
import pytest
from scipy.stats import binom

import asymcodes as ac
from asymcodes.algebra.analysis.failure import failure_estimate
from asymcodes.algebra.channels.families import gray_channel
from asymcodes.algebra.codes.views import PowerSums, Whitening
from asymcodes.algebra.codes.views.stages import Plane
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.algebra.decoding.choice import preferred_method
from asymcodes.algebra.decoding.failure.averages import _chord_norm, _nested_norm, average_tail
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.covers import covers_of, unmet_checks
from asymcodes.algebra.decoding.failure.tails import level_costs
from asymcodes.constructions.families.multilevel import code_for_noise
from cases import case
from cells import RRAM8


def on_a_few_levels(q, rng, most=0.5):
    """One to three levels err, mostly by a drop of one."""
    table = np.eye(q)
    for level in rng.choice(q, rng.integers(1, min(q, 4)), replace=False):
        for step, share in ((-1, 1), (rng.choice([1, -2]), rng.choice([0, 0.1]))):
            if (level + step) % q != level:
                table[level, (level + step) % q] += share * most * rng.uniform(0.1, 0.9)
        table[level, level] = 2 - table[level].sum()
    return table


def exceeding(table, cost, budget, words):
    """For each word, the chance that its errors cost more than the budget."""
    chances = np.zeros((len(words), budget + 2))
    chances[:, 0] = 1
    steps = {int(c): (table * (cost == c)).sum(axis=1) for c in np.unique(cost)}
    for column in words.T:
        before, chances = chances, np.zeros_like(chances)
        for (step, by_level), spent in itertools.product(steps.items(), range(budget + 2)):
            chances[:, min(spent + step, budget + 1)] += before[:, spent] * by_level[column]
    return chances[:, -1]


def small_whitened_code(rng, noise):
    """Any coset will do, so the word that is added is not the usual one."""
    q, n = noise.q, int(rng.integers(4, 25))
    word, kind = rng.integers(q, size=n) * rng.integers(2), rng.integers(3)
    if kind == 0 and q in (4, 8):
        bits = n * (q.bit_length() - 1) - int(rng.choice([0, 0, 1, 3]))
        t = int(rng.integers(1, bits // 3 + 2))
        gray = ac.gray_code(q, n, t, ac.bch_code(2, bits, t))
        return WhitenedCode(gray, "xor", word).relabelled(gray_channel(q, t))
    if kind == 1 and q != 6:
        code = ac.bch_code(q, n, int(rng.integers(1, n // 2 + 1)))
        return WhitenedCode(code, "modular", word).relabelled(code.channel)
    radices = {4: [2, 2], 5: [5], 6: [3, 2], 8: [2, 2, 2]}[q]
    planes = [Plane(p, int(rng.integers(n // 2 + 1)), n - int(rng.choice([0, 3]))) for p in radices]
    return code_for_noise(noise, n, planes, rng.permutation(q).astype(np.uint8))


@pytest.mark.parametrize("seed", [case(seed, slow=seed > 1) for seed in range(8)])
def test_each_cover_bounds_the_exact_mean(seed):
    """Listing would hide the covers here, so they are tried one by one."""
    rng, tried, beaten = np.random.default_rng(seed), 0, 0
    while tried < 30:
        table = on_a_few_levels(int(rng.choice([4, 5, 6, 8])), rng)
        noise = ac.Noise(table)
        try:
            code = small_whitened_code(rng, noise)
        except ac.InputError:
            continue
        if not 1 < code.size <= 4096:
            continue
        tried, words, levels = tried + 1, code.word_array(), code.view(Whitening).levels
        total, method = 0, preferred_method(code, code.channel)
        for cost, errors, cells, _ in method.budgets():
            exact = exceeding(table, cost, errors, words[:, :cells]).mean()
            cell = level_costs(noise, cost, levels, 0)
            for cover in method.covers(len(levels)):
                assert exact <= average_tail(cell, cover.first(cells), errors), (code, cover)
            total += exact
        assert ac.failure_bound(code, noise) == pytest.approx(min(total, 1), rel=1e-6)
        beaten += total > 1.01 * failure_estimate(code, Conditions(noise, 0))
    # Else these codes would not show that independence is the wrong model.
    assert beaten > 0


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_unmet_checks_against_row_reduction(q):
    rng, seen = np.random.default_rng(q), set()
    for _ in range(40):
        n = int(rng.integers(10, 60))
        code = ac.bch_code(q, n, int(rng.integers(1, n // 6 + 1)))
        edges = np.sort(rng.integers(n + 1, size=2 * rng.integers(1, 5))).tolist()
        spans = list(map(range, edges[::2], edges[1::2]))
        inside = [i for span in spans for i in span]
        rank = 0
        if inside:
            columns = ac.LinearCode(code.checks.matrix[:, inside], code.alphabet)
            rank = len(inside) - columns.dimension
        unmet = unmet_checks(code.alphabet, code.view(PowerSums).generator, spans)
        assert unmet == n - code.dimension - rank
        seen.add(unmet > 0)
    assert seen == {False, True}


def test_limits_from_counts_hold_for_all_cells_within_them():
    rng, noise = np.random.default_rng(0), ac.measured_noise(RRAM8)
    code = ac.gray_code(8, 200, 30)
    code = WhitenedCode(code, "xor").relabelled(gray_channel(8, 30))
    cell = level_costs(noise, code.channel.cells[0].cost, np.arange(8), 0.95)
    cover = next(covers_of(code, 8))
    bound, found = average_tail(cell, cover, 30), []
    for _ in range(100):
        corner = np.where(rng.random(cell.high.shape) < 0.4, cell.high, cell.low)
        corner = np.minimum.accumulate(corner)
        if (corner.mean(axis=1) <= cell.mean).all():
            exact = cell._replace(low=corner, high=corner, mean=corner.mean(axis=1))
            found.append(average_tail(exact, cover, 30))
    assert len(found) > 10
    assert max(found) <= bound < 1


@pytest.mark.parametrize("norm", [_nested_norm, _chord_norm])
def test_norms_from_limits_hold_for_all_values_within_them(norm):
    rng, radices = np.random.default_rng(0), (2, 3, 2)
    for _ in range(200):
        exponents = {int(d): rng.choice([1, 1.3, 4, math.inf]) for d in rng.permutation(3)}
        values = 1 + rng.random((12, 9)) ** 8 * rng.choice([0.01, 1, 100])
        least, most = values * rng.uniform(0.9, 1, (12, 9)), values * rng.uniform(1, 2, (12, 9))
        exact = values.reshape(*radices[::-1], 9)
        for digit, rho in exponents.items():
            exact = np.linalg.norm(exact, rho, 2 - digit, True) / radices[digit] ** (1 / rho)
        bound = norm(least, most, values.mean(axis=0), radices, exponents)
        assert (bound >= exact.ravel() * (1 - 1e-12)).all()


@pytest.mark.slow
def test_a_small_sample_of_many_levels():
    counts = 95 * np.eye(64) + 5 * np.eye(64, k=-1)
    counts[0, 0] = 100
    found = ac.design_measured(ac.measured_noise(counts), 1000, 1e-9).candidates
    # Independent cells would need 1,325.
    assert found[0].redundant_bits < 1500
    assert "Gray + BCH" in [each.name for each in found]


def test_a_confidence_next_to_one():
    noise = ac.measured_noise([[100, 0], [1, 99]])
    assert ac.design_measured(noise, 7, 1e-9, confidence=1 - 1e-16).code is None


def lost_blocks(code, table, trials, rng):
    noise = ac.Noise(table)
    messages = [int.from_bytes(rng.bytes(80)) % code.size for _ in range(trials)]
    sent = code.encoder.unrank(np.array(messages, np.int64 if code.size < 1 << 62 else object))
    result = ac.Decoder(code).decode(noise.apply(sent, rng))
    return int(((result.errors < 0) | (result.codewords != sent).any(axis=1)).sum())


def noisy_cells(rng):
    """Lengths, tables and targets. The last has a Sidon code, which few of the others have."""
    for n in [4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16, 20, 24, 31, 32, 40, 48, 63, 64] * 2:
        q = int(rng.choice([2, 3, 4, 5, 6, 7, 8, 8, 16]))
        table = on_a_few_levels(q, rng, min(0.8, rng.choice([0.1, 0.5, 2]) * q / n))
        yield n, table, rng.choice([0.01, 0.05])
    yield 20, on_a_few_levels(6, np.random.default_rng(1), 0.15), 0.01


@pytest.mark.slow
def test_every_family_that_is_offered_loses_no_more_than_its_bound():
    rng, names, losses = np.random.default_rng(0), set(), 0
    for n, table, target in noisy_cells(rng):
        for each in ac.design_measured(ac.Noise(table), n, target).candidates:
            lost = lost_blocks(each.code, table, 3000, rng)
            assert binom.sf(lost - 1, 3000, each.failure) > 1e-5, (each, lost, table)
            names.add(each.name.split(",")[0].split(" modulo")[0])
            losses += lost
    assert names >= {
        *("multilevel", "Gray + BCH", "BCH (symmetric)", "Hamming (symmetric)", "Lee", "coset"),
        *("power sums", "residues", "splitter", "Varshamov-Tenengolts", "Sidon", "linear record"),
    }
    assert losses > 3000


def test_short_blocks_with_three_noisy_levels():
    table = np.eye(16)
    for level in (1, 9, 11):
        table[level, level - 1 : level + 1] = 0.4, 0.6
    best = ac.design_measured(ac.Noise(table), 12, 0.01).candidates[0]
    lost = lost_blocks(best.code, table, 40_000, np.random.default_rng(0))
    assert lost <= 40_000 * best.failure + 3 * math.sqrt(40_000 * best.failure) <= 460


def test_dependence_costs_long_codes_little():
    noise = ac.measured_noise(RRAM8)
    for length in (3000, 4095):
        code = ac.multilevel_code(8, length, [length // 12, 52, 0], noise)
        estimate = failure_estimate(code, Conditions(noise, 0))
        assert 1e-12 < estimate < ac.failure_bound(code, noise, confidence=0) < 3 * estimate
