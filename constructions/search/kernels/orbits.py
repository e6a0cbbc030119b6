"""Orbits of a group on the words, and the confusion graph with each orbit collapsed."""

import numpy as np
from numpy.typing import NDArray

from asymcodes.algebra.kernels.runtime import compiled
from asymcodes.constructions.search.kernels import Indices, Integers, Mask


@compiled
def word_permutation(worth: NDArray[np.int64], levels: NDArray[np.int64], image: Indices) -> None:
    """Fill `image` with each word's image, when level a at coordinate i adds `worth[i, a]`."""
    image[0] = 0
    done = 1
    for i in range(len(levels) - 1, -1, -1):
        for level in range(levels[i] - 1, -1, -1):
            block = image[level * done : (level + 1) * done]
            step = np.uint32(worth[i, level])
            for j in range(done):
                block[j] = image[j] + step
        done *= levels[i]


@compiled
def label_orbits(images: Indices, label: Integers, leaders: Indices) -> int:
    """Number the orbits of the permutations `images` by their least words. Return the count."""
    stack = np.empty(len(label), np.uint32)
    count = 0
    for word in range(len(label)):
        if label[word] >= 0:
            continue
        label[word] = count
        leaders[count] = stack[0] = word
        depth = 1
        while depth:
            depth -= 1
            top = stack[depth]
            for generator in range(len(images)):
                other = images[generator, top]
                if label[other] < 0:
                    label[other] = count
                    stack[depth] = other
                    depth += 1
        count += 1
    return count


@compiled
def link_orbits(
    balls: tuple[Indices, Indices, Indices, Indices],
    label: Integers,
    leaders: Indices,
    degrees: NDArray[np.int64],
    targets: Indices,
) -> int:
    """Find the orbits that share a received word with each leader. Return the work done.

    `degrees` gets their number, or -1 for an orbit that conflicts with itself. `targets` gets the
    orbits themselves unless it is empty. Words labelled -1 are passed over.
    """
    ball_starts, received, sender_starts, senders = balls
    seen = np.full(len(leaders) + 1, -1, np.int32)
    filled = work = 0
    for orbit in range(len(leaders)):
        word = leaders[orbit]
        seen[0] = orbit
        degree = 0
        for output in received[ball_starts[word] : ball_starts[word + 1]]:
            rivals = senders[sender_starts[output] : sender_starts[output + 1]]
            work += len(rivals)
            for rival in rivals:
                other = label[rival]
                if other == orbit:
                    if rival != word:
                        degree = -1
                        break
                elif seen[np.uint32(other + 1)] != orbit:
                    seen[np.uint32(other + 1)] = orbit
                    degree += 1
                    if len(targets):
                        targets[filled] = other
                        filled += 1
            if degree < 0:
                break
        degrees[orbit] = degree
    return work


@compiled
def pack_balls(ball_starts: Indices, received: Indices, order: Indices) -> Mask:
    """Take the words of `order` in turn, each if its error ball is still free."""
    taken = np.zeros(len(ball_starts) - 1, np.bool_)
    covered = np.zeros(len(taken), np.bool_)
    for word in order:
        ball = received[ball_starts[word] : ball_starts[word + 1]]
        for output in ball:
            if covered[output]:
                break
        else:
            taken[word] = True
            for output in ball:
                covered[output] = True
    return taken


@compiled
def induced(
    starts: Indices, targets: Indices, label: Integers, kept: Indices
) -> tuple[Indices, Indices]:
    """The subgraph on `kept`, whose vertices `label` numbers in order; the others have -1."""
    room = 0
    for v in kept:
        room += starts[v + 1] - starts[v]
    new_starts = np.empty(len(kept) + 1, np.uint32)
    new_targets = np.empty(room, np.uint32)
    new_starts[0] = filled = 0
    for i in range(len(kept)):
        for edge in range(starts[kept[i]], starts[kept[i] + 1]):
            if label[targets[edge]] >= 0:
                new_targets[filled] = label[targets[edge]]
                filled += 1
        new_starts[i + 1] = filled
    return new_starts, new_targets[:filled]
