"""A set of words as short text: one bit for each word of the space, deflated, in base 64."""

import base64
import zlib

import numpy as np

from asymcodes.algebra.support.validation import Array


def pack_values(values: Array) -> str:
    """The text for the words with these values."""
    bits = np.zeros(int(values.max()) + 1, np.bool_)
    bits[values] = True
    return base64.b64encode(zlib.compress(np.packbits(bits).tobytes(), 9)).decode()


def unpack_values(text: str) -> Array:
    """The inverse of `pack_values`, in increasing order."""
    packed = zlib.decompress(base64.b64decode(text))
    return np.flatnonzero(np.unpackbits(np.frombuffer(packed, np.uint8)))
