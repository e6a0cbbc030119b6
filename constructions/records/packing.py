"""A set of words as short text. A binary one may be held as groups and their orbits' leaders."""

import base64
import zlib
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.support.validation import Array


def pack_values(values: Array) -> str:
    """The gaps between the words' values, byte plane by byte plane, deflated, in base 64."""
    gaps = np.diff(np.sort(values), prepend=0).astype("<u4")
    planes = gaps.view(np.uint8).reshape(-1, 4).T
    return base64.b64encode(zlib.compress(planes.tobytes(), 9)).decode()


def unpack_values(text: str) -> Array:
    """The inverse of `pack_values`, in increasing order."""
    planes = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8).reshape(4, -1)
    return np.cumsum(planes.T.copy().view("<u4").ravel(), dtype=np.int64)


def permuted(values: Array, order: Sequence[int]) -> Array:
    """The values of binary words x after each becomes x[order]."""
    images = np.zeros_like(values)
    for cell in order:
        images = (images << 1) | ((values >> (len(order) - 1 - cell)) & 1)
    return images


def orbits_of(leaders: Array, generators: Sequence[Sequence[int]]) -> Array:
    """All images of these binary words under the group of these permutations."""
    found, new = set(leaders.tolist()), leaders
    while len(new):
        images = {image for order in generators for image in permuted(new, order).tolist()}
        new = np.array(list(images - found), np.int64)
        found |= images
    return np.array(list(found), np.int64)
