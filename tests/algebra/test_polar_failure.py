"""The calculated failure rate of polar codes, beside enumeration and simulation."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import asymcodes as ac
from asymcodes.algebra.codes.polar import PolarCode
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.decoding.failure import posterior
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.cosets import LEAST_MARGIN
from asymcodes.algebra.decoding.failure.evolution import bit_errors, polar_failure
from asymcodes.algebra.decoding.failure.tails import CellCost, chernoff_budget, chernoff_tail, tails
from asymcodes.algebra.decoding.methods.cancellation import CancellationGuess
from cells import RRAM8, made_up
from strategies import any_planes

CELLS = ac.Noise(RRAM8 / 288)


def losses(planes, table):
    """For each codeword, by all received words: the chance that the real decoder misses it."""
    q, n = len(table), len(planes.word)
    received = np.array(list(itertools.product(range(q), repeat=n)), np.uint8)
    guesses, _ = CancellationGuess(planes, planes.ratios)(received)
    return np.array(
        [
            table[word, received].prod(axis=1) @ (guesses != word).any(axis=1)
            for word in PolarCode(planes).word_array()
        ]
    )


@pytest.mark.parametrize("seed", range(12))
def test_density_evolution_is_the_mean_over_all_cosets(seed):
    """Exactly for one free bit, with saturation and ties; for more it is a union bound."""
    rng = np.random.default_rng(seed)
    q, count, n = [(2, 1, 7), (3, 1, 5), (3, 1, 6), (4, 2, 3)][seed % 4]
    planes, table = any_planes(rng, q, count, n, [2, 127][seed // 4 % 2]), rng.dirichlet([1] * q, q)
    single = (np.arange(count * n) == rng.integers(count * n)).reshape(count, n)
    for free in (single, planes.free):
        cosets = (np.uint8(word) for word in itertools.product(range(1 << count), repeat=n))
        mean = np.mean([losses(replace(planes, free=free, word=word), table) for word in cosets])
        steps = replace(planes, free=free).steps
        calculated = bit_errors(steps, planes.ratios, table[None, planes.levels]).sum()
        assert mean <= calculated
        assert free is not single or mean == pytest.approx(calculated, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_of_a_short_code_holds_for_every_word_of_any_coset(seed):
    rng = np.random.default_rng(seed)
    q, n = [(2, 11), (4, 6), (5, 5)][seed % 3]
    noise = ac.Noise(made_up(q, rng.choice([0.001, 0.02]), seed))
    code = ac.polar_code(noise, n, int(rng.integers(1, 5)), levels=rng.permutation(q)[: q // 2 * 2])
    planes = code.view(PolarPlanes)
    planes = replace(planes, word=rng.integers(len(planes.levels), size=n).astype(np.uint8))
    worst = losses(planes, noise.probabilities).max()
    assert 0 < worst <= ac.failure_bound(PolarCode(planes), noise) < 1


def designed(noise, length, target, **more):
    found = ac.design_measured(noise, length, target, **more).candidates
    return next(each for each in found if each.name == "polar")


@pytest.mark.parametrize(
    ("length", "target"),
    [
        (600, 1e-2),
        pytest.param(4096, 1e-2, marks=pytest.mark.slow),
        pytest.param(1500, 1e-3, marks=pytest.mark.slow),
    ],
)
def test_simulation_is_below_the_bound_and_within_half_of_it(length, target):
    """The true rate is near 0.83 of the bound: with these trials, over four deviations below it."""
    best, trials = designed(CELLS, length, target), round(600 / target)
    (point,) = ac.simulate(best.code, CELLS.error_rate, noise=CELLS, trials=trials)
    assert point.bound == pytest.approx(best.failure)
    assert target / 2 < point.word_error_rate < best.failure <= target
    assert point.failures > 0
    size = (best.code.size.bit_length() - 1) // 8
    decoder, rng, lost, step = ac.Decoder(best.code), np.random.default_rng(0), 0, 10_000
    for first in range(0, trials, step):
        cells = ac.encode_sectors(best.code, bytes(size * step), first)
        zeros = ac.decode_sectors(decoder, CELLS.apply(cells, rng), first)
        is_wrong = np.frombuffer(zeros.data, np.uint8).reshape(step, -1).any(axis=1)
        lost += (is_wrong | (zeros.errors < 0)).sum()
    assert target / 2 < lost / trials < best.failure


def test_stuck_cells_are_within_the_bound():
    best, rng = designed(CELLS, 600, 2e-2, stuck=0.003), np.random.default_rng(0)
    sent = best.code.encode([int.from_bytes(rng.bytes(200)) % best.code.size for _ in range(8000)])
    erased = rng.random(sent.shape) < 0.003
    result = ac.Decoder(best.code).decode(np.where(erased, 9, CELLS.apply(sent)), erased)
    lost = (result.codewords != sent).any(axis=1).mean()
    assert best.failure / 4 < lost < best.failure


def test_the_margin_grows_where_cosets_differ():
    """On this Z-channel, a code's own coset was seen to lose 1.37 times the mean."""
    cells = ac.Noise([[1, 0], [0.3, 0.7]])
    short = ac.polar_code(cells, 512, 72).view(PolarPlanes)
    assert polar_failure(short, Conditions(cells, 0))[1] > 10
    usual = ac.polar_code(CELLS, 1000, 2300).view(PolarPlanes)
    assert polar_failure(usual, Conditions(CELLS, 0))[1] == LEAST_MARGIN


@pytest.mark.slow
@pytest.mark.parametrize("rates", [(0.3,), (0.65,), (0, 0.45, 0), (0.5, 0.3, 0.1)])
def test_the_bound_holds_in_other_cosets_with_noise_on_a_few_levels(rates):
    steps, rng = np.diag(rates, -1), np.random.default_rng(0)
    cells = ac.Noise(steps + np.diag(1 - steps.sum(axis=1)))
    best = designed(cells, 512, 0.1)
    planes = best.code.view(PolarPlanes)
    for _ in range(8):
        word = rng.integers(len(planes.levels), size=512).astype(np.uint8)
        code = PolarCode(replace(planes, word=word))
        (point,) = ac.simulate(code, cells.error_rate, noise=cells, trials=10_000)
        assert point.word_error_rate < min(point.bound, best.failure)


def test_a_coset_that_is_not_pseudo_random_gets_the_bound_for_the_worst_word():
    """Here the linear code itself loses a thousand times as much as the mean coset."""
    cells = ac.Noise(
        np.array([[19, 19, 1, 1], [20, 20, 0, 0], [1, 1, 19, 19], [0, 0, 20, 20]]) / 40
    )
    planes = ac.polar_code(cells, 512, 250).view(PolarPlanes)
    code = PolarCode(replace(planes, word=np.zeros(512, np.uint8)))
    (point,) = ac.simulate(code, cells.error_rate, noise=cells, trials=2000)
    assert 100 * ac.failure_bound(PolarCode(planes), cells) < point.word_error_rate <= point.bound
    assert not point.bound_is_average


def test_an_erasure_channel_has_the_same_bound_whichever_reading_is_the_erasure():
    table = np.array([[0.99, 0, 0.01], [0, 0.99, 0.01]])
    noises = ac.Noise(table), ac.Noise(table[:, [2, 0, 1]])
    last, first = (ac.failure_bound(ac.polar_code(each, 512, 300), each) for each in noises)
    assert last == pytest.approx(first)
    assert last < 1e-20


def test_the_posterior_limit_covers_a_rate_as_often_as_it_says():
    rng, table, above = np.random.default_rng(0), made_up(4, 0.004), 0
    errors = 1 - np.eye(4)
    for _ in range(200):
        draws = posterior.channels(
            ac.measured_noise(rng.multinomial(300, table)), np.arange(4), 0.95
        )
        limit = posterior.upper_quantile((draws * errors).sum(axis=(1, 2)), 0.95)
        above += (table * errors).sum() > limit
    assert above <= 10


def test_a_sample_costs_less_the_larger_it_is():
    code = ac.polar_code(ac.measured_noise(100 * RRAM8), 600, 1300)
    bounds = [ac.failure_bound(code, ac.measured_noise(times * RRAM8)) for times in (1, 100, 10**8)]
    assert bounds[0] > 2 * bounds[1] > 2 * bounds[2]
    assert bounds[2] == pytest.approx(ac.failure_bound(code, CELLS), rel=0.02)
    sample = ac.measured_noise(100 * RRAM8)
    with pytest.warns(UserWarning, match="far looser"):
        assert ac.failure_bound(code, sample, confidence=0.9999) > bounds[1]
    assert ac.failure_bound(code, sample, worst_data=True) > bounds[1]


def test_chernoffs_bound_is_above_the_exact_tail():
    cell = CellCost(np.array([1, 3]), np.array([0.1, 0.01]))
    exact = tails(cell, 200, 90)
    assert all(exact[t] <= chernoff_tail(cell, 200, t) <= 40 * exact[t] for t in range(0, 91, 5))
    assert exact[chernoff_budget(cell, 200, 1e-9)] <= 1e-9


@pytest.mark.slow
def test_the_check_bits_for_the_measured_cells():
    exact = ac.design_measured(CELLS, 4096, 1e-9).candidates[0]
    sampled = designed(ac.measured_noise(100 * RRAM8), 4096, 1e-9)
    assert (exact.name, exact.redundant_bits <= 2850) == ("polar", True)
    assert sampled.redundant_bits <= 3150
    clean = ac.design_measured(CELLS.scaled(0.001), 4096, 1e-9).candidates
    assert [each.name for each in clean].index("polar") > 0


@pytest.mark.filterwarnings("ignore:this decoder corrects")
def test_the_scope_of_a_bound_is_that_of_the_method_that_decodes():
    """Within a channel's budget, even a short code is bounded on average over its words."""
    cells = ac.Noise([[1, 0], [0.05, 0.95]])
    code = ac.polar_code(cells, 32, 6)
    (own,) = ac.simulate(code, cells.error_rate, noise=cells, trials=1)
    channel = ac.symmetric_channel(2, 2)
    (other,) = ac.simulate(code, cells.error_rate, noise=cells, trials=1, channel=channel)
    assert other.bound < ac.failure_bound(code, cells, channel=channel, worst_data=True)
    assert (own.bound_is_average, other.bound_is_average) == (False, True)


def test_a_short_code_on_an_erasure_channel_has_arikans_bound():
    chances = np.array([0.3])
    for _ in range(8):
        chances = np.concatenate([2 * chances - chances**2, chances**2])
    cells = ac.Noise([[0.7, 0, 0.3], [0, 0.7, 0.3]])
    code = ac.polar_code(cells, 256, 64)
    assert ac.failure_bound(code, cells) == pytest.approx(np.sort(chances)[:64].sum(), rel=0.05)
    assert not ac.simulate(code, cells.error_rate, noise=cells, trials=1)[0].bound_is_average


def test_readings_that_often_pass_for_levels_are_remarked_on():
    cells = ac.Noise([[0.01, 0.989, 0.001], [0.989, 0.01, 0.001]])
    with pytest.warns(UserWarning, match="order the readings"):
        code = ac.polar_code(cells, 1024, 600)
    assert ac.failure_bound(code, cells) == pytest.approx(0.999**1024, rel=1e-3)
