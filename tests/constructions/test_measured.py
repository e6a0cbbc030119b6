"""Multilevel codes, and designs for measured cells."""

import io

import numpy as np
import pytest
from scipy.stats import binom

import asymcodes as ac
from asymcodes.algebra.analysis.failure import rate_at_failure
from asymcodes.algebra.codes.views import Stages
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.algebra.support.whitening import splitmix
from cells import RRAM8, made_up

NOISE = ac.measured_noise(RRAM8)


@pytest.mark.slow
def test_check_bits_for_the_rram():
    result = ac.design_measured(NOISE, 4095, 1e-9, confidence=0)
    bits = {c.name: round(c.redundant_bits) for c in result.candidates}
    assert result.capacity_bits < bits["multilevel"] <= 3500
    assert bits["Gray + BCH"] == 4403
    assert list(bits.values()) == sorted(bits.values())
    for candidate in result.candidates:
        assert candidate.failure == ac.failure_bound(candidate.code, NOISE, confidence=0) <= 1e-9
    assert ac.design_measured(NOISE, 4095, 1e-9).code.redundant_bits > bits["multilevel"]


def test_gray_labels_get_the_least_strength():
    # Every level errs alike, and by one flipped bit, so the count of errors is binomial.
    noise = ac.Noise(0.94 * np.eye(8) + 0.06 * np.roll(np.eye(8), -1, axis=1))
    result = ac.design_measured(noise, 500, 1e-6)
    gray = next(c.code for c in result.candidates if c.name == "Gray + BCH")
    errors = next(t for t in range(500) if binom.sf(t, 500, 0.06) <= 1e-6)
    assert gray.size == ac.gray_code(8, 500, errors).size


def blocks_of(code, kind, count):
    size = count * code.size.bit_length() // 8
    data = {
        "random": np.random.default_rng(0).bytes(size),
        "zeros": bytes(size),
        "one level": b"\x24\x92\x49" * (size // 3),
    }[kind]
    ac.encode_bytes(code, io.BytesIO(data), cells := io.BytesIO())
    return np.loadtxt(io.BytesIO(cells.getvalue()), np.uint8)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["multilevel", "Gray + BCH"])
@pytest.mark.parametrize("kind", ["random", "zeros", "one level", "one message"])
def test_simulation_agrees_with_the_bound_for_any_data(name, kind):
    result = ac.design_measured(NOISE, 255, 1e-2, confidence=0)
    candidate = next(c for c in result.candidates if c.name == name)
    code = candidate.code
    sent = code.encode([0] * 10_000) if kind == "one message" else blocks_of(code, kind, 10_000)
    decoded = ac.Decoder(code).decode(NOISE.apply(sent, 5))
    lost = ((decoded.errors < 0) | (decoded.codewords != sent).any(axis=1)).sum()
    expected = candidate.failure * len(sent)
    assert expected / 3 < lost < expected + 3 * expected**0.5


@pytest.mark.parametrize("kind", ["symbols", "number"])
def test_a_whitened_file_uses_all_messages_alike(kind, tmp_path):
    """Else a level that errs more could be written more often than the bound assumes."""
    plain = ac.coset_code(3, 5) if kind == "symbols" else ac.residue_code(6, 3, 1)
    code = WhitenedCode(plain, "modular").relabelled(plain.channel.with_errors(0))
    data = bytes(700_000)
    ac.encode_bytes(code, io.BytesIO(data), tmp_path / "cells.npy")
    messages = code.unencode(np.load(tmp_path / "cells.npy"))
    shares = np.bincount(messages, minlength=code.size) * code.size / len(messages)
    assert np.allclose(shares, 1, atol=0.04)
    assert ac.decode_bytes(code, tmp_path / "cells.npy", back := io.BytesIO())
    assert back.getvalue() == data

    # A block of zeros is its shift, as docs/encoding.md specifies it.
    if kind == "symbols":
        a, b, c = (splitmix(300, 3) % 3).tolist()
        assert messages[100] == 9 * a + 3 * b + c
    else:
        high, low = splitmix(200, 2).tolist()
        assert messages[100] == (high * 2**64 + low) % code.size


def test_simulate_gives_the_bound_beside_what_it_sees():
    # On all 8 levels: a code that leaves out the noisy ones fails too seldom at any scale.
    candidates = ac.design_measured(NOISE, 255, 1e-6).candidates
    code = next(each.code for each in candidates if each.name == "Gray + BCH")
    rate = rate_at_failure(code, NOISE, 0.1)
    calm, rough = ac.simulate(code, [NOISE.error_rate, rate], noise=NOISE, trials=3000)
    assert calm.word_error_rate == 0 < calm.bound < 1e-6
    assert rough.bound == pytest.approx(0.1, rel=0.01)
    assert rough.bound / 3 < rough.word_error_rate
    assert rough.interval[0] <= rough.bound


@pytest.mark.slow
@pytest.mark.parametrize("q", [2, 3, 5, 6, 7, 12, 32])
def test_any_number_of_levels(q, tmp_path):
    noise = ac.Noise(made_up(q, 0.01))
    result = ac.design_measured(noise, 200, 1e-7)
    assert result.candidates[0].failure <= 1e-7
    assert any(c.name == "Gray + BCH" for c in result.candidates) == (q in (2, 32))
    for candidate in result.candidates[:2]:
        ac.save(candidate.code, tmp_path / "code.json")
        ac.encode_bytes(candidate.code, io.BytesIO(bytes(3000)), tmp_path / "cells.npy")
        np.save(tmp_path / "cells.npy", noise.apply(np.load(tmp_path / "cells.npy")))
        back = ac.load(tmp_path / "code.json")
        assert ac.decode_bytes(back, tmp_path / "cells.npy", out := io.BytesIO()).corrected
        assert out.getvalue() == bytes(3000)
        assert ac.failure_bound(back, noise) == candidate.failure


def test_cells_that_only_drop_get_a_code_for_drops():
    drops = np.eye(8) * (1 - 1e-5) + np.eye(8, k=-1) * 1e-5
    drops[0, 0] = 1
    result = ac.design_measured(ac.Noise(drops), 4095, 1e-9)
    gray = next(c for c in result.candidates if c.name == "Gray + BCH")
    assert result.code.redundant_bits < gray.redundant_bits


@pytest.mark.slow
@pytest.mark.parametrize("target", [1e-19, 1e-30, 1e-90])
def test_what_is_called_reachable_is_reached(target):
    noise = ac.Noise(made_up(16, 0.3))
    result = ac.design_measured(noise, 20, target)
    if result.code is None:
        assert result.nearest.failure > target
        assert ac.design_measured(noise, 20, result.nearest.failure * 1.01).code is not None
    else:
        assert result.candidates[0].failure <= target


def test_cells_that_hold_nothing():
    result = ac.design_measured(ac.Noise(np.full((4, 4), 0.25)), 100, 1e-3)
    assert result.code is None
    assert result.capacity_bits == pytest.approx(200)


def test_two_thousand_errors_in_a_plane():
    code, rng = ac.multilevel_code(4, 32767, [2000, 20]), np.random.default_rng(0)
    sent = code.encoder.encode(rng.integers(2, size=(2, len(code.encoder.radices)), dtype=np.uint8))
    received = sent.copy()
    for row in received:
        hit = rng.choice(np.flatnonzero(row % 3), 2000, replace=False)
        # A rise is decided wrongly in the upper plane too.
        row[hit[20:]] -= 1
        row[hit[:20]] += 1
    result = ac.Decoder(code).decode(received)
    assert np.array_equal(result.codewords, sent)
    assert result.errors.tolist() == [2000, 2000]


def test_each_plane_is_a_bch_code():
    code = ac.multilevel_code(8, 15, [3, 1, 0])
    words = code.encode(list(range(0, code.size, code.size // 50 + 1)))
    assert code.size == 2 ** (5 + 11 + 15)
    for plane, errors in enumerate([3, 1]):
        assert ac.bch_code(2, 15, errors).contains(words >> plane & 1).all()


def test_decisions_follow_the_noise():
    rising = ac.measured_noise(RRAM8[::-1, ::-1])
    # The level read is 2, and the lowest bit is known to be 1: so it was 3, or 1.
    for noise, second_bit in [(NOISE, 1), (rising, 0)]:
        stages = ac.multilevel_code(8, 15, [3, 1, 0], noise).view(Stages)
        assert stages.decisions[1][1, 2] == second_bit


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ac.multilevel_code(8, 15, [1, 1]), "3 numbers"),
        (lambda: ac.multilevel_code(6, 15, [1, 1]), "power of two"),
        (lambda: ac.multilevel_code(4, 15, [1, 1], NOISE), "measured cells have 8"),
        (lambda: ac.design_measured(RRAM8, 15, 0.1), "measured_noise"),
        (lambda: ac.design_measured(NOISE, 15, 0), "failure must be"),
        (lambda: ac.design_measured(NOISE, 15, float("nan")), "failure must be"),
        (lambda: ac.design_measured(NOISE, 10**6, 0.1), "length"),
        (lambda: ac.design_measured(NOISE, 15, 0.1, confidence=95), "such as 0.95"),
        (lambda: ac.simulate(ac.coset_code(8, 7), 0.9, noise=NOISE), "scaled to a rate"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ac.InputError, match=message):
        call()
