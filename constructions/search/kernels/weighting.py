"""Local search with edge weights, after the idea of NuMVC (Cai, Su, Luo and Sattar, 2013).

The set is kept heavier than the best independent one, so some of its vertices clash. The price of
an edge rises for as long as its ends clash, which drives the search from where it lingers.

Each vertex has a row of `book`. Its merit is minus the prices of its edges into the set, scaled
to be per unit of its own weight, and is lowered further while the vertex may not enter.
"""

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled
from asymcodes.constructions.search.kernels import Indices, Integers, Mask
from asymcodes.constructions.search.kernels.local import below, copy_mask, degree, next_state

_MERIT, _MOVED, _STIRRED, _SCALE, _CHARGED = range(5)
_INSIDE, _RESTING, _PRICE_LIMIT = 1 << 30, 1 << 29, 1 << 26
_VERTEX_BITS, _NO_KEY = 24, 1 << 62


@compiled
def _pick(merit: Integers, moved: Integers) -> int:
    """The vertex of highest merit that has been still for longest. Both passes vectorise."""
    top = merit[0]
    for v in range(len(merit)):
        top = max(top, merit[v])
    oldest = _NO_KEY
    for v in range(len(merit)):
        # With the vertex in the low bits of its time, one minimum finds both.
        key = (int(np.int64(moved[v])) << _VERTEX_BITS) + v
        oldest = min(oldest, key if merit[v] == top else _NO_KEY)
    return oldest & ((1 << _VERTEX_BITS) - 1)


@compiled
def _flip(
    starts: Indices, targets: Indices, price: Integers, book: Integers, chosen: Mask, v: int
) -> None:
    sign = 1 if chosen[v] else -1
    chosen[v] = not chosen[v]
    merit, stirred, scale = book[_MERIT], book[_STIRRED], book[_SCALE]
    merit[v] += sign * _INSIDE
    stirred[v] = 0
    for edge in range(starts[v], starts[v + 1]):
        u = targets[edge]
        merit[u] += sign * price[edge] * scale[u]
        stirred[u] = 1


@compiled
def _add_clashes(
    starts: Indices, targets: Indices, chosen: Mask, v: int, clashes: Indices, count: int
) -> int:
    """List each edge from v into the set, by its places in the rows of both ends."""
    for edge in range(starts[v], starts[v + 1]):
        u = targets[edge]
        if chosen[u]:
            for twin in range(starts[u], starts[u + 1]):
                if targets[twin] == v:
                    clashes[count], clashes[count + 1] = edge, twin
                    count += 2
                    break
    return count


@compiled
def _drop_clashes(targets: Indices, v: int, clashes: Indices, count: int) -> int:
    kept = 0
    for i in range(0, count, 2):
        if targets[clashes[i]] != v and targets[clashes[i + 1]] != v:
            clashes[kept], clashes[kept + 1] = clashes[i], clashes[i + 1]
            kept += 2
    return kept


@compiled
def _loser(book: Integers, u: int, v: int) -> int:
    """The end of a clash to remove: never one whose surroundings are as they were on entry."""
    for row, sign in ((_STIRRED, 1), (_MERIT, -1), (_MOVED, -1)):
        if book[row, u] != book[row, v]:
            return u if sign * book[row, u] > sign * book[row, v] else v
    return v


@compiled
def edge_weighting(
    starts: Indices,
    targets: Indices,
    weights: Integers,
    best: Mask,
    work: int,
    state: int,
    scale: Integers,
) -> int:
    """Improve `best` in place and return its weight. `scale` is about 1/weight, from 1 to 256."""
    size = len(best)
    chosen = np.full(size, False, np.bool_)
    price = np.full(len(targets), 1, np.int32)
    book = np.full((5, size), 0, np.int32)
    clashes = np.empty(len(targets), np.uint32)
    total = count = done = step = 0
    for v in range(size):
        book[_SCALE, v] = scale[v]
    for v in range(size):
        if best[v]:
            total += weights[v]
            _flip(starts, targets, price, book, chosen, v)
    record, resting = total, -1
    while done < work:
        step += 1
        while total <= record:
            v = _pick(book[_MERIT], book[_MOVED])
            if chosen[v]:
                return record
            _flip(starts, targets, price, book, chosen, v)
            count = _add_clashes(starts, targets, chosen, v, clashes, count)
            total += weights[v]
            book[_MOVED, v] = step
            done += size // 4 + 4 * degree(starts, v) + 200 + 4 * count
        if resting >= 0:
            book[_MERIT, resting] += _RESTING
            resting = -1
        if count:
            for i in range(count):
                price[clashes[i]] += 1
                u = targets[clashes[i]]
                book[_MERIT, u] -= scale[u]
                book[_CHARGED, u] += scale[u]
                if book[_CHARGED, u] > _PRICE_LIMIT:  # Stop before a merit can overflow.
                    return record
            state = next_state(state)
            i = 2 * below(state, count // 2)
            resting = _loser(book, targets[clashes[i]], targets[clashes[i + 1]])
            _flip(starts, targets, price, book, chosen, resting)
            count = _drop_clashes(targets, resting, clashes, count)
            total -= weights[resting]
            book[_MERIT, resting] -= _RESTING
            book[_MOVED, resting] = step
        if count == 0 and total > record:
            record = total
            copy_mask(chosen, best)
    return record
