"""Groups and quotient graphs, held to the confusion graph of the oracle."""

import itertools
from random import Random

import networkx as nx
import numpy as np
import pytest

import oracle
from asymcodes.algebra import channels
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.constructions.search.ball_space import BallSpace
from asymcodes.constructions.search.groups import compose
from asymcodes.constructions.search.problem import make_problem

Z = oracle.asymmetric(2)
# Both 1 and 2 fall to 0, and nothing falls twice. Reversing the levels is no symmetry here.
FORK = channels.graph_channel(nx.DiGraph([(1, 0), (2, 0), (3, 2)]), 2, compose=False)
OPPOSED = [(channels.asymmetric_channel(2), 3), (channels.asymmetric_channel(2, direction="up"), 2)]
CASES = {
    "Z": ((6,), Z),
    "Z twice": ((6, 2, channels.asymmetric_channel(2, 2)), Z),
    "q=3": ((4, 3), oracle.asymmetric(3)),
    "wrap": ((3, 4, channels.asymmetric_channel(4, wrap=True)), oracle.asymmetric(4, wrap=True)),
    "limited": ((3, 4, channels.limited_magnitude_channel(4, 1, 2)), oracle.limited(4, 2)),
    "lee": ((2, 7, channels.lee_channel(7)), oracle.lee(7)),
    "ternary": ((7, 2, None, "ternary"), [Z, *[oracle.ternary] * 3]),
    "fork": (
        (3, 4, FORK),
        lambda a, b: 0 if a == b else {(1, 0): 1, (2, 0): 1, (3, 2): 1}.get((a, b)),
    ),
    "opposed": (
        (5, 2, channels.product_channel(OPPOSED)),
        [Z] * 3 + [oracle.asymmetric(2, up=True)] * 2,
    ),
}


def random_groups(problem, count):
    rng = Random(0)
    for _ in range(count):
        group = problem.group
        for _ in range(rng.randint(1, 3)):
            group = problem.symmetries.enlarged(group, 50, rng) or group
        yield group


def act(problem, element, word):
    image = [None] * len(word)
    for level, place, levels in zip(word, *problem.symmetries.parts(element), strict=True):
        image[place] = levels[level]
    return tuple(image)


@pytest.mark.parametrize("name", CASES)
def test_the_quotient_graph_is_the_confusion_graph_with_orbits_collapsed(name):
    arguments, cost = CASES[name]
    problem = make_problem(*arguments)
    space, errors = BallSpace(problem), problem.outer_channel.errors
    words = list(itertools.product(*map(range, problem.levels)))
    balls = {word: set(oracle.ball(word, problem.levels, cost, errors)) for word in words}
    orders = set()
    for group in random_groups(problem, 25):
        orders.add(group.order)
        every = sorted({tuple(sorted({act(problem, g, w) for g in group.elements})) for w in words})
        covers = {orbit: set().union(*map(balls.get, orbit)) for orbit in every}
        usable = [o for o in every if len(covers[o]) == sum(len(balls[word]) for word in o)]
        collapsed = space.orbits(group)
        graph = space.graph(collapsed)
        assert [words[leader] for leader in collapsed.leaders] == [orbit[0] for orbit in usable]
        for i, orbit in enumerate(usable):
            row = sorted(graph.targets[graph.starts[i] : graph.starts[i + 1]])
            assert row == [j for j, o in enumerate(usable) if j != i and covers[o] & covers[orbit]]
            image = oracle.ternary_image(orbit, 1) if name == "ternary" else orbit
            assert graph.weights[i] == len(image)
            assert tuple(words[v] for v in np.flatnonzero(collapsed.label == i)) == orbit
    assert len(orders - {1}) >= 2


def test_groups_are_closed_and_subgroups_proper():
    problem = make_problem(8, symmetries=["(1 2)(3 4)(5 6)(7 8)"])
    for group in random_groups(problem, 30):
        elements = set(group.elements)
        assert {compose(g, h) for g in elements for h in elements} == elements
        if group.order > 2:
            smaller = group.subgroup(problem.group, Random(1))
            assert set(problem.group.elements) <= set(smaller.elements) < elements


def test_cycles_are_read_from_one_and_the_tilde_complements():
    problem = make_problem(4, 3, symmetries=["(1, 2, 3)~"])
    assert act(problem, problem.generators[0], (0, 1, 2, 0)) == (0, 2, 1, 2)
    assert problem.group.order == 6


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ((4,), "1 2", "cannot read"),
        ((4,), "(1 5)", "each of 1..4"),
        ((4,), "(0 1)", "each of 1..4"),
        ((4,), "(1 2)(2 3)", "at most once"),
        ((3, 4, FORK), "~", "not a symmetry"),
        ((5, 2, None, "ternary"), "(1 2)", "not a symmetry"),
    ],
)
def test_a_bad_symmetry_is_refused(arguments, text, message):
    with pytest.raises(InputError, match=message):
        make_problem(*arguments, symmetries=[text])


def test_a_huge_group_is_refused():
    with pytest.raises(LimitError, match="give a subgroup"):
        make_problem(12, symmetries=["(1 2)", "(1 2 3 4 5 6 7 8 9 10 11 12)"])
