import numpy as np
import pytest
import scipy.optimize
from hypothesis import given, settings
from hypothesis import strategies as st

import asymcodes as ac
import oracle
import strategies
from asymcodes.algebra.analysis.bounds.programme import programme_bound
from asymcodes.algebra.analysis.bounds.upper import CERTIFIED


def best_weights(q, length, cost, errors):
    """The generalized sphere-packing programme on all words, with no use of symmetry."""
    space = oracle.space(q, length)
    balls = [oracle.ball(x, q, cost, errors) for x in space]
    matrix = np.array([[y in ball for y in space] for ball in balls], dtype=float)
    return scipy.optimize.linprog(np.ones(len(space)), -matrix, -np.ones(len(space))).fun


@settings(max_examples=120)
@given(st.data())
def test_no_sphere_packing_bound_is_below_the_unreduced_programme(data):
    q = data.draw(st.integers(2, 5))
    length = data.draw(st.integers(1, strategies.longest(q, 130)))
    channel, cost = data.draw(strategies.channels(q, length))
    best = int(best_weights(q, length, cost, channel.errors) + 1e-7)
    for bound in ac.upper_bounds(length, channel):
        assert bound.size >= best or bound.cited or bound.name in ("Varshamov", CERTIFIED)
    if channel.shared_cell is not None:
        assert programme_bound(channel, length) == best


@pytest.mark.parametrize("damage", [0.0, 0.5, 0.999999])
def test_a_wrong_answer_from_the_solver_is_repaired(damage, monkeypatch):
    solve = scipy.optimize.linprog

    def lie(*args, **kwargs):
        result = solve(*args, **kwargs)
        result.x *= damage
        return result

    monkeypatch.setattr(scipy.optimize, "linprog", lie)
    assert programme_bound(ac.asymmetric_channel(2), 10) >= 159


def test_sphere_packing_is_only_for_balls_of_one_size():
    def sizes(channel):
        return {bound.name: bound.size for bound in ac.upper_bounds(6, channel)}

    assert sizes(ac.asymmetric_channel(2, wrap=True)) == {"sphere packing": 64 // 7}
    assert "sphere packing" not in sizes(ac.asymmetric_channel(2))
    assert sizes(ac.asymmetric_channel(2))["Varshamov"] == 128 // 8
    assert sizes(ac.limited_magnitude_channel(8, 2, 3, wrap=True))["sphere packing"] == 8**6 // 154
    for verdict in (ac.is_perfect, ac.is_optimal_linear):
        with pytest.raises(ac.InputError, match="wrap-around"):
            verdict(ac.coset_code(3, 8), ac.asymmetric_channel(3))


def test_a_code_of_the_perfect_size_must_also_correct():
    code, channel = ac.LinearCode(np.eye(2, 8, dtype=int), 3), ac.asymmetric_channel(3, wrap=True)
    assert not ac.is_perfect(code, channel)
    assert not ac.is_optimal_linear(code, channel)


@pytest.mark.parametrize(("q", "n"), [(2, 2000), (8, 512), (5, 31)])
def test_level_counts_against_the_closed_form(q, n):
    exact = (q ** (n + 1) - 1) // ((n + 1) * (q - 1))
    size = next(b.size for b in ac.upper_bounds(n, ac.asymmetric_channel(q)) if "level" in b.name)
    assert exact <= size <= exact + exact // 10**30


def test_optimal_among_linear_codes_counts_those_that_are_not_free():
    channel = ac.asymmetric_channel(8, wrap=True)
    rival = ac.LinearCode(4 * np.array(oracle.space(2, 4)[1:]).T, ac.Zmod(8))
    assert rival.size == 4 * ac.coset_code(8, 15).size
    assert ac.is_optimal_linear(rival, channel)
    assert not ac.is_optimal_linear(ac.coset_code(8, 15), channel)
    assert ac.is_optimal_linear(ac.coset_code(8, 32), channel)
    # 32 cosets would hold a ball of 31 words, though 36 is less than twice 31.
    assert not ac.is_optimal_linear(ac.coset_code(6, 30), ac.asymmetric_channel(6, wrap=True))
    assert ac.is_optimal_linear(ac.coset_code(6, 32), ac.asymmetric_channel(6, wrap=True))


def test_a_costly_weighting_does_not_hide_a_cheap_one():
    assert ac.upper_bounds(300, ac.asymmetric_channel(256, 255))[0].size < 256**270
