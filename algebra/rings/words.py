"""Words as numbers: mixed-radix values, first coordinate most significant."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels, check_entries

Radices: TypeAlias = Sequence[int] | Array
Word: TypeAlias = tuple[int, ...]
INT64_LIMIT = 1 << 63


def product(radices: Radices) -> int:
    """The exact product of many small numbers."""
    values, counts = np.unique(np.asarray(radices, dtype=np.int64), return_counts=True)
    return math.prod(int(value) ** int(count) for value, count in zip(values, counts, strict=True))


def index_array(values: Array, size: int) -> Array:
    """Numbers below `size` in the cheapest exact type: int64, else Python ints."""
    return values.astype(np.int64 if size < INT64_LIMIT else object, copy=False)


def _spans(radices: list[int]) -> Iterator[tuple[int, int, int]]:
    """Cut into (start, stop, product) with each product within int64."""
    start, scale = 0, 1
    for position, radix in enumerate(radices):
        if scale * radix >= INT64_LIMIT:
            yield start, position, scale
            start, scale = position, 1
        scale *= radix
    yield start, len(radices), scale


def _bits_per_digit(radices: list[int]) -> int:
    """b if a number is too large for int64 and all radices are 2^b <= 256, as in flash; else 0."""
    radix = max(radices, default=0)
    bits = radix.bit_length() - 1
    fits = 0 < bits <= 8 and min(radices) == radix == 1 << bits and bits * len(radices) >= 63
    return bits if fits else 0


def numbers_to_bits(numbers: Array, count: int) -> Levels:
    """Each number as a row of `count` bits, most significant first."""
    width = 8 if count < 63 else ceil_divide(count, 8)
    if count < 63:
        data = numbers.astype(">i8").tobytes()
    else:
        data = b"".join([number.to_bytes(width) for number in numbers.tolist()])
    return np.unpackbits(np.frombuffer(data, np.uint8)).reshape(-1, 8 * width)[:, -count:]


def bits_to_numbers(bits: Levels) -> Array:
    """The inverse of `numbers_to_bits`."""
    count = bits.shape[1]
    width = 8 if count < 63 else ceil_divide(count, 8)
    padded = np.zeros((len(bits), 8 * width), np.uint8)
    padded[:, -count:] = bits
    rows = np.packbits(padded.ravel())
    if count < 63:
        return rows.view(">i8").astype(np.int64)
    return np.array(list(map(int.from_bytes, rows.view(f"V{width}").tolist())), object)


def word_values(words: Array, levels: Radices) -> Array:
    """The value of each row: int64 if all words of these levels fit, else Python ints."""
    radices = np.asarray(levels).tolist()
    if bits := _bits_per_digit(radices):
        digits = words.astype(np.uint8, copy=False)
        planes = np.stack([(digits >> shift) & 1 for shift in reversed(range(bits))], axis=2)
        return bits_to_numbers(planes.reshape(len(words), bits * len(radices)))
    values = np.zeros(len(words), np.int64)
    for start, stop, scale in _spans(radices):
        part = np.zeros(len(words), np.int64)
        for position in range(start, stop):
            part *= radices[position]
            part += words[:, position]
        values = values.astype(object) * scale + part.astype(object) if start else part
    return values


def words_of(values: Array, levels: Radices) -> Array:
    """The inverse of `word_values`; uint8 unless a radix exceeds 256."""
    radices = np.asarray(levels).tolist()
    if bits := _bits_per_digit(radices):
        stream = numbers_to_bits(np.asarray(values), bits * len(radices))
        digits = stream[:, ::bits].copy()
        for shift in range(1, bits):
            digits = digits + digits + stream[:, shift::bits]
        return digits
    kind = np.uint8 if max(radices, default=0) <= 256 else np.int64
    columns = np.zeros((len(radices), len(values)), kind)
    values = np.asarray(values)
    for start, stop, scale in reversed(list(_spans(radices))):
        if not values.any():
            break
        part, values = (values % scale).astype(np.int64), values // scale
        for position in reversed(range(start, stop)):
            part, columns[position] = np.divmod(part, radices[position])
    return np.ascontiguousarray(columns.T)


def all_words(levels: Radices) -> Levels:
    """Every word with these levels per coordinate, in increasing order."""
    count = product(levels)
    check_entries("the list of all words", count, len(levels))
    return words_of(np.arange(count), levels)


def sort_keys(words: Levels, q: int) -> Array:
    """One item per row that sorts and compares as the row does."""
    length = words.shape[1]
    if length < 64 and q**length < INT64_LIMIT:
        return word_values(words, [q] * length)
    return np.ascontiguousarray(words).view(f"V{length}")[:, 0]


def key_weights(levels: Radices) -> Array:
    """Weights whose wrapping uint64 sum over a word is its value, or a hash if values overflow.

    Equal words always get equal keys, so distinct keys prove distinct words either way.
    """
    if keys_are_exact(levels):
        places = np.cumprod([1, *np.asarray(levels).tolist()[::-1]], dtype=np.uint64)
        return places[-2::-1]
    return np.random.default_rng(0).integers(1 << 64, size=len(levels), dtype=np.uint64) | 1


def keys_are_exact(levels: Radices) -> bool:
    return product(levels) < INT64_LIMIT


def as_word(row: Array | Sequence[int]) -> Word:
    return tuple(np.asarray(row).tolist())


def show_word(word: Sequence[int], packed: bool | None = None) -> str:
    """Digits side by side, or with spaces if a level has two digits."""
    if packed is None:
        packed = max(word, default=0) < 10
    return ("" if packed else " ").join(map(str, word))
