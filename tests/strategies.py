"""Small random codes and channels, each beside the oracle's own description of it."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from hypothesis import strategies as st

import asymcodes as ac
import oracle
from asymcodes.algebra.codes.coset_lift import CosetLift
from asymcodes.algebra.codes.repeated import repeated
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.partition import Partition

ALPHABETS = [ac.Zmod(q) for q in (2, 3, 4, 5, 6, 8, 12)] + [ac.GF(q) for q in (4, 8, 9)]


class Errors(NamedTuple):
    channel: ac.Channel
    cost: object


def longest(q, words=1500):
    return int(np.log(words) / np.log(q))


def rng_of(draw):
    """Hypothesis favours zeros, which make dull codes; a seeded generator does not."""
    return np.random.default_rng(draw(st.integers(0, 2**32)))


@st.composite
def cells(draw, q, errors):
    kind = draw(st.sampled_from(["asymmetric", "asymmetric", "limited", "lee", "symmetric", "own"]))
    wrap, up = draw(st.booleans()), draw(st.booleans())
    how = {"wrap": wrap, "direction": "up" if up else "down"}
    if kind == "asymmetric":
        return Errors(ac.asymmetric_channel(q, errors, **how), oracle.asymmetric(q, wrap, up))
    if kind == "limited":
        size = draw(st.integers(1, min(q - 1, 3)))
        channel = ac.limited_magnitude_channel(q, errors, size, **how)
        return Errors(channel, oracle.limited(q, size, wrap, up))
    if kind == "lee":
        return Errors(ac.lee_channel(q, errors), oracle.lee(q))
    if kind == "symmetric":
        return Errors(ac.symmetric_channel(q, errors), oracle.symmetric(q))
    if q == 3 and wrap:
        return Errors(ac.ternary_channel(errors), oracle.ternary)
    level = st.integers(0, q - 1)
    edges = draw(st.dictionaries(st.tuples(level, level), st.integers(1, 2), max_size=4))
    graph = nx.DiGraph([(a, b, {"cost": cost}) for (a, b), cost in edges.items()])
    graph.add_nodes_from(range(q))
    channel = ac.graph_channel(graph, errors, compose=False)
    return Errors(channel, lambda a, b: 0 if a == b else edges.get((a, b)))


@st.composite
def channels(draw, q, length):
    errors = draw(st.sampled_from([1, 1, 1, 2, 2, 3]))
    first = draw(cells(q, errors))
    if length == 1 or draw(st.integers(0, 5)):
        return first
    second, cut = draw(cells(q, errors)), draw(st.integers(1, length - 1))
    channel = ac.product_channel([(first.channel, cut), (second.channel, length - cut)], errors)
    return Errors(channel, [first.cost] * cut + [second.cost] * (length - cut))


@st.composite
def matrices(draw, words=1500, alphabets=ALPHABETS):
    """An alphabet and a matrix; over a ring, often full of zero divisors."""
    alphabet = draw(st.sampled_from(alphabets))
    q, rng = alphabet.q, rng_of(draw)
    length = max(1, longest(q, words) - int(rng.integers(3)))
    matrix = rng.integers(q, size=(rng.integers(length + 2), length))
    if not alphabet.is_field and rng.integers(2):
        matrix = matrix * rng.choice([2, 3, 4], size=matrix.shape) % q
    return alphabet, matrix


@st.composite
def linear_codes(draw, words=1500, alphabets=ALPHABETS):
    alphabet, checks = draw(matrices(words, alphabets))
    listing = oracle.kernel(checks, checks.shape[1], alphabet.q, alphabet.is_field)
    return ac.LinearCode(checks, alphabet), listing


@st.composite
def group_codes(draw):
    rng = rng_of(draw)
    q, group = int(rng.integers(2, 5)), rng.integers(2, 12, size=rng.integers(1, 3)).tolist()
    elements = rng.integers(group, size=(longest(q, 600) - rng.integers(3), len(group))).tolist()
    residue = rng.integers(group).tolist()
    return ac.GroupCode(q, group, elements, residue), oracle.group_code(q, group, elements, residue)


@st.composite
def listed_codes(draw, q=None, length=None):
    rng = rng_of(draw)
    q, length = q or int(rng.integers(2, 6)), length or int(rng.integers(1, 6))
    words = sorted(set(map(tuple, rng.integers(q, size=(rng.integers(1, 6), length)).tolist())))
    return ac.ListedCode(words, q), words


@st.composite
def concatenated_codes(draw):
    rng = rng_of(draw)
    q, symbols = int(rng.integers(2, 4)), int(rng.integers(2, 6))
    labels = [rng.integers(symbols, size=q), rng.integers(symbols, size=(q, q))]
    if rng.integers(2):
        labels = [np.arange(q) % symbols, (np.arange(q) - np.arange(q)[:, None]) % symbols]
    singles, pairs = int(rng.integers(2)), int(rng.integers(1, 6 - q))
    outer, outer_words = draw(listed_codes(symbols, singles + pairs))
    order = rng.permutation(singles + 2 * pairs).tolist()

    def spelled(x):
        y = [x[i] for i in order]
        starts = range(singles, len(y), 2)
        return (*(labels[0][a] for a in y[:singles]), *(labels[1][y[i], y[i + 1]] for i in starts))

    blocks = [(Partition(labels[0]), singles), (Partition(labels[1]), pairs)]
    code = ac.ConcatenatedCode(outer, blocks, ac.Zmod(q), positions=order)
    return code, [x for x in oracle.space(q, len(order)) if spelled(x) in outer_words]


@st.composite
def coset_lifts(draw):
    outer, words = draw(linear_codes(64, [ac.GF(3), ac.GF(4), ac.Zmod(4), ac.GF(5), ac.GF(8)]))
    q, unpaired = outer.q, min(draw(st.integers(1, 2)), outer.length)
    slope = draw(st.integers(1, q - 1))
    add, multiply = oracle.arithmetic(q, outer.alphabet.is_field)
    lifted = [
        word[:unpaired]
        + sum(
            ((a, add(multiply(slope, a), s)) for a, s in zip(free, word[unpaired:], strict=True)),
            (),
        )
        for word in words
        for free in oracle.space(q, outer.length - unpaired)
    ]
    return CosetLift(outer, unpaired, slope), sorted(lifted)


@st.composite
def repeated_codes(draw):
    outer, words = draw(st.one_of(listed_codes(length=2), linear_codes(40, ALPHABETS[:5])))
    times = draw(st.integers(1, 3 if outer.length < 3 else 2))
    return repeated(outer, times), [tuple(np.repeat(word, times).tolist()) for word in words]


KINDS = {
    "linear": linear_codes(),
    "group": group_codes(),
    "listed": listed_codes(),
    "concatenated": concatenated_codes(),
    "coset": coset_lifts(),
    "repeated": repeated_codes(),
}


def any_planes(rng, q, count, length, largest=127):
    """With no regard to any channel. Free bits come in runs, so that nodes of all sizes occur."""
    free = np.repeat(rng.random((count, length)) < 0.6, rng.choice([1, 3, 8]), axis=1)[:, :length]
    free[-1, -1] = True
    tables = [rng.integers(-largest, largest + 1, (1 << p, q), np.int8) for p in range(count)]
    word = rng.integers(1 << count, size=length).astype(np.uint8)
    levels = rng.permutation(q)[: 1 << count].astype(np.uint8)
    return PolarPlanes(levels, word, free, tables, None, length * q, rng.permutation(length))
