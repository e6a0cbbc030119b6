"""Sets of check columns under which all error patterns have different syndromes.

An element of Z_q^r is one integer, with a few bits for each digit. A set is a union of orbits of
one matrix. For drops it is a B_t set of n + 1 points, and the columns are the others less the
first.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, lean
from asymcodes.algebra.support.validation import Array
from asymcodes.constructions.search.kernels.local import below, next_state

_SIZE, _BITS, _ORIGIN, _POINTS, _WORK, _RANDOM, _LAYERS = range(7)
_FIRST_BITS = 10
_OWNERS = 62
_NO_CONFLICT = -1
_HASH = np.uint64(0x2545F4914F6CDD1D)


class Sums(NamedTuple):
    """`ones` has a 1 in each digit of `width` bits. `steps` has rows (error value, its cost).

    With `is_affine` the first point is the origin. With `is_signed`, h and -h are one column.
    """

    q: int
    width: int
    ones: int
    steps: Array
    budget: int
    is_affine: bool
    is_signed: bool


class Ball(NamedTuple):
    """The `syndromes` of all patterns in order of arrival, and a hash table of their numbers.

    `owners` has a bit for each orbit that a pattern uses. `layers[c]` lists the patterns of cost c,
    below the budget. `state` has the counts, and `saved` a copy of them.
    """

    syndromes: Array
    owners: Array
    slots: Array
    layers: Array
    points: Array
    state: Array
    saved: Array


def new_ball(sums: Sums, patterns: int, inner: int, points: int) -> Ball:
    """With room for so many patterns, of which `inner` are below the budget."""
    slots = np.zeros(max(2 << patterns.bit_length(), 1 << _FIRST_BITS) * 2, np.int32)
    counts = np.zeros((3, _LAYERS + sums.budget), np.int64)
    layers = np.empty((sums.budget, inner), np.int32)
    syndromes, owners = np.empty((2, patterns), np.int64)
    return Ball(syndromes, owners, slots, layers, np.empty(points, np.int64), counts[0], counts[1:])


@lean
def _plus(sums: Sums, a: int, b: int) -> int:
    if sums.q == 3:
        # Each trit's low bit says that it is 1, and its high bit that it is 2.
        swapped = ((b & sums.ones) << 1) | ((b >> 1) & sums.ones)
        either = a | swapped
        differ = (either ^ (either >> 1)) & sums.ones
        return ((((a | b) >> 1) & sums.ones) ^ differ) | ((((a | b) & sums.ones) ^ differ) << 1)
    top, total = sums.width - 1, a + b
    return total - (((total + sums.ones * ((1 << top) - sums.q)) >> top) & sums.ones) * sums.q


@lean
def _times(sums: Sums, factor: int, a: int) -> int:
    total = 0
    while factor:
        total = _plus(sums, total, a) if factor & 1 else total
        a, factor = _plus(sums, a, a), factor >> 1
    return total


@lean
def _image(sums: Sums, images: Array, a: int) -> int:
    """`images[i, d]` is the matrix times the element whose only digit is d, at place i."""
    total = 0
    for i in range(len(images)):
        total = _plus(sums, total, images[i, (a >> (i * sums.width)) & ((1 << sums.width) - 1)])
    return total


@lean
def _random(ball: Ball, bound: int) -> int:
    ball.state[_RANDOM] = next_state(ball.state[_RANDOM])
    return below(ball.state[_RANDOM], bound)


@lean
def _slot(slots: Array, syndromes: Array, bits: int, syndrome: int) -> int:
    """Where it is in the table, or else the empty place for it."""
    mask = (1 << bits) - 1
    at = int(np.int64((np.uint64(syndrome) * _HASH) >> np.uint64(64 - bits)))
    while slots[np.uint64(at)] and syndromes[np.uint64(slots[np.uint64(at)] - 1)] != syndrome:
        at = (at + 1) & mask
    return at


@lean
def _grow(ball: Ball) -> None:
    ball.slots[: 1 << ball.state[_BITS]] = 0
    ball.state[_BITS] += 1
    for i in range(ball.state[_SIZE]):
        ball.slots[_slot(ball.slots, ball.syndromes, ball.state[_BITS], ball.syndromes[i])] = i + 1


@lean
def _go_back(ball: Ball, counts: Array) -> None:
    """To earlier counts. The latest go first, which leaves the table as it was."""
    state = ball.state
    for i in range(state[_SIZE] - 1, counts[_SIZE] - 1, -1):
        ball.slots[_slot(ball.slots, ball.syndromes, state[_BITS], ball.syndromes[i])] = 0
    state[_WORK] += state[_SIZE] - counts[_SIZE]
    state[_SIZE], state[_ORIGIN], state[_POINTS] = counts[_SIZE], counts[_ORIGIN], counts[_POINTS]
    for i in range(_LAYERS, len(state)):
        state[i] = counts[i]


@lean
def _copy(source: Array, target: Array, count: int) -> None:
    for i in range(count):
        target[i] = source[i]


@lean
def _clear(ball: Ball) -> None:
    """Leave only the pattern without errors."""
    state = ball.state
    ball.slots[: 1 << state[_BITS]] = 0
    state[_WORK] += (1 << state[_BITS]) >> 4
    state[_LAYERS:] = 0
    state[_SIZE], state[_ORIGIN], state[_POINTS], state[_LAYERS] = 1, 0, 0, 1
    ball.syndromes[0] = ball.owners[0] = ball.layers[0, 0] = 0
    ball.slots[_slot(ball.slots, ball.syndromes, state[_BITS], 0)] = 1


@lean
def _add_point(sums: Sums, ball: Ball, point: int, owner: int) -> bool:
    """False if two patterns then share a syndrome, or there is no room; the caller must go back."""
    syndromes, owners, slots, layers, points, state, saved = ball
    if state[_POINTS] == len(points):
        return False
    points[state[_POINTS]] = point
    state[_POINTS] += 1
    if sums.is_affine and state[_POINTS] == 1:
        state[_ORIGIN] = _times(sums, sums.q - 1, point)
        return True
    column, before = _plus(sums, point, state[_ORIGIN]), saved[1]
    _copy(state, before, len(state))
    for row in range(len(sums.steps)):
        shift, price = _times(sums, sums.steps[row, 0], column), sums.steps[row, 1]
        for cost in range(sums.budget - price + 1):
            for i in range(before[_LAYERS + cost]):
                if 8 * state[_SIZE] > 1 << state[_BITS] and 2 << state[_BITS] <= len(slots):
                    _grow(ball)
                old, new = layers[cost, i], state[_SIZE]
                syndrome = _plus(sums, syndromes[old], shift)
                at = _slot(slots, syndromes, state[_BITS], syndrome)
                if slots[at] or new == len(syndromes):
                    return False
                slots[at], syndromes[new], owners[new] = new + 1, syndrome, owners[old] | owner
                state[_SIZE] += 1
                state[_WORK] += 2
                if cost + price < sums.budget:
                    if state[_LAYERS + cost + price] == layers.shape[1]:
                        return False
                    layers[cost + price, state[_LAYERS + cost + price]] = new
                    state[_LAYERS + cost + price] += 1
    return True


@lean
def _add_orbit(sums: Sums, ball: Ball, images: Array, leader: int, number: int) -> int:
    """Give its size; or 0, and change nothing."""
    _copy(ball.state, ball.saved[0], len(ball.state))
    owner = 1 << number if number < _OWNERS else 0
    twin = _times(sums, sums.q - 1, leader) if sums.is_signed else leader
    point, size = leader, 0
    while size == 0 or (point != leader and point != twin):
        ball.state[_WORK] += 4 * len(images)
        if not _add_point(sums, ball, point, owner):
            _go_back(ball, ball.saved[0])
            return 0
        point, size = _image(sums, images, point), size + 1
    return size


@lean
def _rebuild(sums: Sums, ball: Ball, images: Array, orbits: Array, count: int) -> int:
    """From the first `count` rows (leader, size). Those that fit move up; give their number."""
    _clear(ball)
    kept = 0
    for i in range(count):
        size = _add_orbit(sums, ball, images, orbits[i, 0], kept)
        if size:
            orbits[kept, 0], orbits[kept, 1] = orbits[i, 0], size
            kept += 1
    return kept


@lean
def _blockers(sums: Sums, ball: Ball, point: int, suspects: int) -> int:
    """The orbits among `suspects` that are in every conflict of the point with old patterns."""
    syndromes, owners, slots, layers, _, state, _ = ball
    if sums.is_affine and state[_POINTS] == 0:
        return _NO_CONFLICT
    column, bits, found, work = _plus(sums, point, state[_ORIGIN]), state[_BITS], _NO_CONFLICT, 10
    for row in range(len(sums.steps)):
        shift, price = _times(sums, sums.steps[row, 0], column), sums.steps[row, 1]
        for cost in range(sums.budget - price, -1, -1):
            for i in range(state[_LAYERS + cost]):
                old = np.uint64(layers[np.uint64(cost), np.uint64(i)])
                work += 1
                syndrome = _plus(sums, syndromes[old], shift)
                other = slots[np.uint64(_slot(slots, syndromes, bits, syndrome))]
                if other:
                    found &= suspects & (owners[old] | owners[other - 1])
                    if not found:
                        state[_WORK] += work
                        return 0
    state[_WORK] += work
    return found


@lean
def _any_bit(ball: Ball, bits: int) -> int:
    number = _random(ball, _OWNERS)
    while not bits >> number & 1:
        number = (number + 1) % _OWNERS
    return number


@lean
def _swap(
    sums: Sums, ball: Ball, images: Array, orbits: Array, count: int, old: int, leader: int
) -> bool:
    """Put a new orbit in an old one's place, if it fits and is no smaller."""
    former, size = orbits[old, 0], orbits[old, 1]
    orbits[old, 0] = orbits[count - 1, 0]
    _rebuild(sums, ball, images, orbits, count - 1)
    added = _add_orbit(sums, ball, images, leader, count - 1)
    if 0 < added < size:
        _go_back(ball, ball.saved[0])
    if added < size:
        _add_orbit(sums, ball, images, former, count - 1)
    orbits[count - 1, 0] = leader if added >= size else former
    orbits[count - 1, 1] = max(added, size)
    return bool(added >= size)


@compiled
def improve(
    sums: Sums,
    ball: Ball,
    images: Array,
    draws: Array,
    masks: Array,
    start: Array,
    effort: tuple[int, int, int],
) -> Array:
    """The most points found by adding random orbits, swapping one for another, and dropping some.

    A random point is a sum of `draws`, now and then cut down by one of the `masks` so that its
    orbit is short. `effort` is the work, the failures after which a set is stuck, and a seed.
    """
    work, patience, ball.state[_RANDOM] = effort
    state, orbits = ball.state, np.zeros((len(ball.points) + len(start), 2), np.int64)
    ball.slots[: 1 << state[_BITS]] = 0
    state[_BITS], state[_WORK] = _FIRST_BITS, 0
    orbits[: len(start), 0] = start
    count = _rebuild(sums, ball, images, orbits, len(start))
    best, walk, tried, swapping = ball.points[: state[_POINTS]].copy(), 0, 0, 0
    work += state[_WORK]
    while state[_WORK] < work:
        walk = _plus(sums, walk, draws[_random(ball, len(draws))])
        point = walk & masks[_random(ball, len(masks))] if _random(ball, 8) == 0 else walk
        # A swap costs a rebuilding, so swaps get only half of the work.
        may_swap = count <= _OWNERS and 2 * swapping < state[_WORK]
        blockers = _blockers(sums, ball, point, (1 << count) - 1 if may_swap else 0)
        tried += 1
        if blockers == _NO_CONFLICT:
            size = _add_orbit(sums, ball, images, point, count)
            if size:
                orbits[count, 0], orbits[count, 1] = point, size
                count, tried = count + 1, 0
        elif blockers:
            before, old = state[_WORK], _any_bit(ball, blockers)
            is_new = point not in ball.points[: state[_POINTS]]
            if is_new and _swap(sums, ball, images, orbits, count, old, point):
                tried = 0
            swapping += state[_WORK] - before
        if state[_POINTS] > len(best) or (tried == 0 and state[_POINTS] == len(best)):
            best = ball.points[: state[_POINTS]].copy()
        if tried > patience:
            for _ in range(min(1 + _random(ball, 2), count)):
                count -= 1
                orbits[_random(ball, count + 1), 0] = orbits[count, 0]
            count, tried = _rebuild(sums, ball, images, orbits, count), 0
    return best


@compiled
def all_fit(sums: Sums, ball: Ball, points: Array) -> bool:
    """Start the ball anew, with these points."""
    ball.state[_BITS] = max(ball.state[_BITS], _FIRST_BITS)
    _clear(ball)
    count = 0
    while count < len(points) and _add_point(sums, ball, points[count], 0):
        count += 1
    return count == len(points)


@compiled
def extensions(sums: Sums, ball: Ball, points: Array, candidates: Array) -> Array:
    """Those candidates that can each join the points."""
    if not all_fit(sums, ball, points):
        return candidates[:0]
    fits = np.zeros(len(candidates), np.bool_)
    _copy(ball.state, ball.saved[0], len(ball.state))
    for i in range(len(candidates)):
        if _blockers(sums, ball, candidates[i], 0) == _NO_CONFLICT:
            fits[i] = _add_point(sums, ball, candidates[i], 0)
            _go_back(ball, ball.saved[0])
    return candidates[fits]
