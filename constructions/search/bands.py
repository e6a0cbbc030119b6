"""The choice of words for `band_code`: first whole classes of them, then single ones."""

from __future__ import annotations

from random import Random

import numpy as np

from asymcodes.algebra.rings.words import word_values
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.constructions.search.bit_space import graph_of_words
from asymcodes.constructions.search.graph import Graph
from asymcodes.constructions.search.kernels import Indices

_WORK_FOR_A_VERTEX = 20_000


def best_bands(
    sources: list[Levels], length: int, errors: int, iterations: int, seed: int
) -> Indices:
    """The values of the words. Each translate in turn may replace bands of the code so far."""
    rng, code = Random(f"bands {seed}"), np.zeros(1, np.uint32)
    for index in range(iterations):
        is_plain = index < len(sources)
        values, tails = _punctured(sources[index % len(sources)], length, errors, is_plain, rng)
        own = _expurgated(values, tails, errors, rng)
        parts = np.repeat([0, 1], [len(code), len(own)])
        joined = _expurgated(np.append(code, own), parts, errors, rng)
        code = max(joined, own, code, key=len)
    return np.sort(code)


def _punctured(
    words: Levels, length: int, errors: int, is_plain: bool, rng: Random
) -> tuple[Indices, Array]:
    """A translate's words without some random cells, and what each had in those."""
    cells = words.shape[1]
    words = words[:, rng.sample(range(cells), cells)]
    # Near a codeword the weights are the least spread.
    for cell in rng.sample(range(cells), 0 if is_plain else rng.randrange(errors + 2)):
        words[:, cell] ^= 1
    tails, values = np.divmod(word_values(words, [2] * cells), 1 << length)
    return values.astype(np.uint32), tails


def _expurgated(values: Indices, parts: Array, errors: int, rng: Random) -> Indices:
    """Many of these words that do not conflict. A class is the words of one part and weight."""
    graph = graph_of_words(values, errors)
    _, classes = np.unique(parts * 64 + np.bitwise_count(values), return_inverse=True)
    coarse = _collapsed(graph, classes)
    kept = coarse.empty_set()
    coarse.tabu(kept, 10 * _WORK_FOR_A_VERTEX * coarse.size, rng)
    chosen = kept[classes]
    # Only a poor outer code has conflicts within a class.
    rows = np.repeat(np.arange(graph.size), np.diff(graph.starts))
    chosen[rows[chosen[rows] & chosen[graph.targets] & (graph.targets < rows)]] = False
    graph.anneal(chosen, _WORK_FOR_A_VERTEX * graph.size, rng)
    return values[chosen]


def _collapsed(graph: Graph, classes: Array) -> Graph:
    sizes = np.bincount(classes).astype(np.int32)
    touch = np.zeros((len(sizes), len(sizes)), np.bool_)
    touch[np.repeat(classes, np.diff(graph.starts)), classes[graph.targets]] = True
    np.fill_diagonal(touch, False)
    starts = np.append(0, np.cumsum(touch.sum(axis=1))).astype(np.uint32)
    return Graph(starts, np.nonzero(touch)[1].astype(np.uint32), sizes)
