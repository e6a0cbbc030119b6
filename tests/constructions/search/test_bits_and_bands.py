"""The search that keeps no error balls, and the weight bands that it starts from."""

from random import Random

import numpy as np
import pytest

import asymcodes as ac
import oracle
from asymcodes.constructions.families.bands import _lengthened_nordstrom_robinson
from asymcodes.constructions.search.ball_space import BallSpace
from asymcodes.constructions.search.bit_space import BitSpace
from asymcodes.constructions.search.kernels import bit_words
from asymcodes.constructions.search.problem import make_problem


def rows_of(graph):
    return [sorted(row.tolist()) for row in np.split(graph.targets, graph.starts[1:-1])]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "t"), [(8, 2), (11, 3), (13, 2)])
def test_bits_and_balls_give_the_same_graphs(n, t):
    problem, rng = make_problem(n, 2, ac.asymmetric_channel(2, t)), Random(n)
    bits, balls, group = BitSpace(problem), BallSpace(problem), problem.group
    for _ in range(12):
        ours, theirs = bits.orbits(group), balls.orbits(group)
        assert ours.leaders.tolist() == theirs.leaders.tolist()
        assert ours.weights.tolist() == theirs.weights.tolist()
        assert rows_of(bits.graph(ours)) == rows_of(balls.graph(theirs))
        chosen = np.arange(len(ours.leaders)) % 3 == 0
        assert np.array_equal(ours.words(chosen), theirs.words(chosen))
        parent = group if rng.random() < 0.5 else problem.group
        group = problem.symmetries.enlarged(parent, 200, rng) or group


def test_conflicts_are_counted_by_the_definition():
    words, space = [3, 77, 100, 127], oracle.space(2, 7)
    counts = np.zeros(128, np.uint32)
    bit_words.count_conflicts(np.array(words, np.uint32), 2, 128, counts)
    expected = [sum(oracle.delta(space[w], x) <= 2 for w in words) for x in space]
    assert counts.tolist() == expected


def test_a_search_by_bits_keeps_its_symmetry_and_resumes(tmp_path):
    channel = ac.asymmetric_channel(2, 4, direction="up")
    options = {"symmetries": ["(1 2 3)(4 5 6)"], "checkpoint": tmp_path / "s.json", "workers": 1}
    first = ac.search_code(15, 2, channel, iterations=1, **options).code
    code = ac.search_code(15, 2, channel, iterations=1, **options).code
    words = list(code.words())
    assert code.size >= first.size > 4
    assert oracle.corrects(words, 2, oracle.asymmetric(2, up=True), 4)
    assert {(w[1], w[2], w[0], w[4], w[5], w[3], *w[6:]) for w in words} == set(words)


@pytest.mark.parametrize(("n", "t"), [(2, 2), (5, 6), (9, 2), (13, 2), (14, 3), (16, 4)])
def test_bands_correct_their_errors(n, t):
    code = ac.band_code(n, t, iterations=3, seed=n)
    assert code.length == n
    assert oracle.corrects(list(code.words()), 2, errors=t)


def test_bands_beat_the_code_that_they_come_from():
    golay = ac.quadratic_residue_code(2, 23)
    assert ac.band_code(20, 3, iterations=4, outer=golay).size > 1.5 * golay.size / 8


@pytest.mark.slow
def test_a_poor_outer_code_still_gives_a_true_one(cli):
    assert cli("build hamming --q 2 --redundancy 4 -o h.json").status == 0
    assert cli("build bands --length 9 --errors 2 --outer h.json -o c.json").status == 0
    assert oracle.corrects(list(ac.load("c.json").words()), 2, errors=2)
    assert "of length 16 to 23" in cli("build bands --length 16 --errors 2 --outer h.json").err


def test_the_nonlinear_source_has_distance_six():
    code = ac.ListedCode(_lengthened_nordstrom_robinson(), 2)
    assert (code.length, code.size, code.minimum_distance("hamming")) == (20, 2048, 6)
