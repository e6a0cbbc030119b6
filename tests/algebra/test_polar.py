"""Polar codes beside their definitions: the words, the decoder, and the calculated failure rate."""

import itertools
import json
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

CELLS = ac.Noise(RRAM8 / 288)


def joined(left, right):
    odd = len(left) - len(right)
    return left[:odd] + [a ^ b for a, b in zip(left[odd:], right, strict=True)] + right


def transform(bits):
    half = (len(bits) + 1) // 2
    return bits if len(bits) == 1 else joined(transform(bits[:half]), transform(bits[half:]))


def cancelled(ratios, free, ties):
    if not any(free):
        return [0] * len(free)
    if all(free):
        ties += [ratio == 0 for ratio in ratios]
        return [int(ratio < 0) for ratio in ratios]
    half, odd = (len(free) + 1) // 2, len(free) % 2
    pairs = list(zip(ratios[odd:half], ratios[half:], strict=True))
    checks = [min(abs(a), abs(b)) * (-1 if a * b < 0 else 1) for a, b in pairs]
    left = cancelled(ratios[:odd] + checks, free[:half], ties)
    sums = [b - a if bit else b + a for (a, b), bit in zip(pairs, left[odd:], strict=True)]
    return joined(left, cancelled([max(-127, min(x, 127)) for x in sums], free[half:], ties))


def decoded(planes, received, erased):
    labels, ties, word = [0] * len(received), [], planes.word.tolist()
    for plane, table in enumerate(planes.ratios):
        cells = zip(labels, received, word, erased, strict=True)
        ratios = [
            0 if gone else int(table[low, read]) * (-1) ** (offset >> plane & 1)
            for low, read, offset, gone in cells
        ]
        bits = cancelled(ratios, planes.free[plane].tolist(), ties)
        labels = [
            x | (b << plane ^ w) & 1 << plane for x, b, w in zip(labels, bits, word, strict=True)
        ]
    return planes.levels[labels].tolist(), not any(ties)


def any_planes(rng, q, count, length, largest=127):
    """With no regard to any channel. Free bits come in runs, so that nodes of all sizes occur."""
    free = np.repeat(rng.random((count, length)) < 0.6, rng.choice([1, 3, 8]), axis=1)[:, :length]
    free[-1, -1] = True
    tables = [rng.integers(-largest, largest + 1, (1 << p, q), np.int8) for p in range(count)]
    word = rng.integers(1 << count, size=length).astype(np.uint8)
    levels = rng.permutation(q)[: 1 << count].astype(np.uint8)
    return PolarPlanes(levels, word, free, tables, None, length * q)


SHAPES = (2, 1), (3, 1), (4, 2), (7, 2), (8, 3), (20, 4), (64, 3), (256, 8)


@pytest.mark.parametrize("seed", range(16))
def test_the_encoder_is_systematic_and_keeps_the_frozen_bits_zero(seed):
    rng = np.random.default_rng(seed)
    planes = any_planes(rng, *SHAPES[seed % 8], n := int(rng.integers(1, 70)))
    code, bits = (
        PolarCode(planes),
        rng.integers(2, size=(int(rng.choice([1, 33])), planes.free.sum())),
    )
    messages = [int("".join(map(str, row)), 2) for row in bits]
    words = code.encode(np.array(messages, object))
    assert code.unencode(words).tolist() == messages
    rows = np.array([transform(unit) for unit in np.eye(n, dtype=int).tolist()])
    labels = np.argmax(words[..., None] == planes.levels, axis=2) ^ planes.word
    own = [labels >> plane & 1 for plane in range(len(planes.free))]
    assert np.array_equal(
        np.hstack([x[:, free] for x, free in zip(own, planes.free, strict=True)]), bits
    )
    inverse = np.rint(np.linalg.inv(rows)).astype(int) % 2
    for plane, free in zip(own, planes.free, strict=True):
        assert not (plane @ inverse % 2)[:, ~free].any()


def test_a_plane_exports_as_a_linear_code(tmp_path):
    planes = any_planes(np.random.default_rng(5), 4, 2, 11)
    words = planes.labels[PolarCode(planes).word_array()] ^ planes.word
    for plane in range(2):
        ac.export(PolarCode(planes), tmp_path / "H.txt", what="parity-check", plane=plane)
        own = set(map(tuple, (words >> plane & 1).tolist()))
        assert set(ac.load(tmp_path / "H.txt").words()) == own


def test_at_a_power_of_two_the_transform_is_arikans():
    kernel = np.array([[1, 0], [1, 1]])
    rows = [transform(unit) for unit in np.eye(8, dtype=int).tolist()]
    assert np.array_equal(rows, np.kron(kernel, np.kron(kernel, kernel)))


@pytest.mark.parametrize("seed", range(24))
def test_the_vectors_decode_as_the_definition_does(seed):
    """Small tables make ties, and large ones saturate."""
    rng = np.random.default_rng(seed)
    (q, count), n = SHAPES[seed % 8], int(rng.integers(1, 100))
    planes = any_planes(rng, q, count, n, int(rng.choice([2, 40, 127])))
    received = rng.integers(q, size=(rng.choice([1, 31, 35]), n)).astype(np.uint8)
    erased = rng.random(received.shape) < (0.02 if seed % 3 == 0 else 0)
    words, found = CancellationGuess(planes, planes.ratios)(
        received, erased if seed % 3 == 0 else None
    )
    expected = [decoded(planes, *pair) for pair in zip(received, erased, strict=True)]
    assert words.tolist() == [word for word, _ in expected]
    assert found.tolist() == [is_clear or seed % 3 > 0 for _, is_clear in expected]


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
    best, trials = designed(CELLS, length, target), int(150 / target)
    (point,) = ac.simulate(best.code, CELLS.error_rate, noise=CELLS, trials=trials)
    assert point.bound == pytest.approx(best.failure)
    assert target / 2 < point.word_error_rate < best.failure <= target
    assert point.failures > 0
    size = (best.code.size.bit_length() - 1) // 8
    zeros = ac.decode_sectors(
        best.code, CELLS.apply(ac.encode_sectors(best.code, bytes(size * trials)))
    )
    is_lost = np.frombuffer(zeros.data, np.uint8).reshape(trials, -1).any(axis=1) | (
        zeros.errors < 0
    )
    assert target / 2 < is_lost.mean() < best.failure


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


def test_without_noise_the_heaviest_rows_are_free():
    code = ac.polar_code(ac.Noise(np.eye(2)), 64, 7)
    assert code.minimum_distance() == 32
    assert ac.verify(code, ac.symmetric_channel(2, 15), method="cancellation")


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


def test_random_cells_and_erased_pages_are_refused():
    code = ac.polar_code(CELLS, 1000, 2200)
    received = np.random.default_rng(0).integers(8, size=(200, 1000))
    received[0], received[1] = 0, 7
    result = ac.decode_sectors(code, received)
    assert len(result.failed) == 200
    assert [(page.block, page.level) for page in result.erased] == [(0, 0), (1, 7)]


def test_a_level_that_is_mostly_misread_still_decodes_without_errors():
    cells = ac.Noise([[1, 0, 0, 0], [0.7, 0.3, 0, 0], [0, 0.6, 0.4, 0], [0, 0, 0, 1]])
    code = ac.polar_code(cells, 77, 150)
    messages = [0, 12345, code.size - 1]
    assert ac.Decoder(code).decode(code.encode(messages)).messages.tolist() == messages


def test_verify_claims_only_what_is_proved():
    code = ac.polar_code(ac.measured_noise(RRAM8), 1000, 1500)
    assert code.channel.errors > 2
    assert ac.verify(code).method == "cancellation"
    with pytest.raises(ac.UndecidedError):
        ac.verify(code, ac.symmetric_channel(8, 100))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda f: f["planes"].extend(f["planes"]), "1 to 2 entries"),
        (lambda f: f["planes"][0]["frozen"].append(9), "positions 0..8"),
        (lambda f: f["planes"][0]["frozen"].append(0), "twice"),
        (lambda f: f["planes"][1]["ratios"].pop(), "must be 2 × 4"),
        (lambda f: f["planes"][0].update(ratios=[[1, -128, 1, -1]]), "from -127"),
        (lambda f: f["planes"][0].update(ratios=[[1, -(2**63), 1, -1]]), "from -127"),
        (lambda f: f.update(levels=[0, 1, 1, 3]), "twice"),
        (lambda f: f.update(word=[4] * 9), "levels 0..3"),
        (lambda f: [p.update(frozen=list(range(9))) for p in f["planes"]], "every bit"),
        (lambda f: [p.update(soft_ratios=p["ratios"]) for p in f["planes"]], "do not fit"),
        (lambda f: f.update(reads={"decisions": [0, 1, 2, 3], "thresholds": None}), "at least 5"),
    ],
)
def test_a_damaged_code_file_is_refused(tmp_path, change, cause):
    ac.save(ac.polar_code(ac.Noise(made_up(4, 0.01)), 9, 8), path := tmp_path / "code.json")
    change(stored := json.loads(path.read_text("ascii")))
    path.write_text(json.dumps(stored), "ascii")
    with pytest.raises(ac.InputError, match=cause):
        ac.load(path)


@pytest.mark.parametrize(
    ("arguments", "more", "cause"),
    [
        ((ac.Noise(made_up(6, 0.01)), 9, 8), {}, "not 6"),
        ((CELLS, 9, 28), {}, "at most 27"),
        ((CELLS, 9, 8), {"levels": [0, 0]}, "twice"),
        ((CELLS, 9, 8), {"levels": [0, 8]}, "0..7"),
        ((CELLS, 1 << 18, 8), {}, "at most 131072"),
        ((RRAM8, 9, 8), {}, "must come from measured_noise"),
    ],
)
def test_bad_arguments_are_named(arguments, more, cause):
    with pytest.raises(ac.InputError, match=cause):
        ac.polar_code(*arguments, **more)


@pytest.mark.slow
def test_the_check_bits_for_the_measured_cells():
    exact = ac.design_measured(CELLS, 4096, 1e-9).candidates[0]
    sampled = designed(ac.measured_noise(100 * RRAM8), 4096, 1e-9)
    assert (exact.name, exact.redundant_bits <= 2850) == ("polar", True)
    assert sampled.redundant_bits <= 3150
    clean = ac.design_measured(CELLS.scaled(0.001), 4096, 1e-9).candidates
    assert [each.name for each in clean].index("polar") > 0
