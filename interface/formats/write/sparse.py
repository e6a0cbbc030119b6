"""Formats that write only the nonzero entries: MatrixMarket and alist."""

import warnings
from collections.abc import Iterator

import numpy as np

from asymcodes.algebra.rings.alphabet import GF
from asymcodes.algebra.rings.conway import conway_logarithms
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array, Levels, check_entries
from asymcodes.formats.write.listing import Listing


def number_lines(numbers: Array, line: str) -> Iterator[bytes]:
    """Each row of an integer array through a %-template."""
    step = max(1, (1 << 17) // numbers.shape[1])
    for start in range(0, len(numbers), step):
        part = numbers[start : start + step]
        yield (line * len(part) % tuple(part.ravel().tolist())).encode()


def write_matrix_market(listing: Listing) -> Iterator[bytes]:
    field = listing.code.alphabet
    if not field.is_field:
        raise InputError(
            f"MatrixMarket can name a field but not the ring {field}; use text, csv, json or npy"
        )
    line, values = f"% Field: {field.name}", np.arange(field.q)
    if field.degree > 1:
        # QDistRnd fails on a PrimitiveP(x) record, and without one takes the Conway polynomial.
        line += f"\n% exponents: of a root of {GF(field.q).polynomial}, so 0 stands for 1"
        values = np.array(conway_logarithms(field))
    total = sum(int(np.count_nonzero(batch)) for batch in listing.batches())
    yield f"%%MatrixMarket matrix coordinate integer general\n{line}\n".encode()
    # QDistRnd needs a comment here, or it loses the first entry.
    yield listing.header("%")
    yield f"{listing.count} {listing.code.length} {total}\n".encode()
    first = 1
    for batch in listing.batches():
        rows, columns = np.nonzero(batch)
        entries = np.column_stack([rows + first, columns + 1, values[batch[rows, columns]]])
        yield from number_lines(entries, "%d %d %d\n")
        first += len(batch)


def write_alist(listing: Listing) -> Iterator[bytes]:
    listing, alphabet = listing.nonempty(), listing.code.alphabet
    if not alphabet.is_field or alphabet.degree > 1:
        raise InputError(f"an alist can hold a prime field but not {alphabet}; use text or json")
    if not listing.count:
        raise InputError("an alist cannot hold a list without words")
    check_entries("an alist, which cannot be streamed,", listing.count, listing.code.length)
    if listing.content != "parity-check":
        warnings.warn(
            f"an alist is taken for parity checks; "
            f"read this one with {option('kind', listing.content)}",
            stacklevel=4,
        )
    matrix = np.concatenate(list(listing.batches()))
    halves = matrix.T, matrix
    weights = [np.count_nonzero(half, axis=1) for half in halves]
    sizes = [listing.code.length, listing.count, alphabet.q][: 2 if alphabet.q == 2 else 3]
    for numbers in (sizes, [weight.max() for weight in weights], *weights):
        yield " ".join(map(str, numbers)).encode() + b"\n"
    for half, weight in zip(halves, weights, strict=True):
        yield from _lists(half, max(int(weight.max()), 1), len(sizes) - 1)


def _lists(matrix: Levels, longest: int, width: int) -> Iterator[bytes]:
    """For each row its positions, with their values if `width` is 2, padded with zeros."""
    step = max(1, (1 << 20) // matrix.shape[1])
    for start in range(0, len(matrix), step):
        part = matrix[start : start + step]
        columns = np.argsort(part == 0, axis=1, kind="stable")[:, :longest]
        values = np.take_along_axis(part, columns, axis=1)
        pairs = np.stack([(columns + 1) * (values > 0), values], axis=2)[:, :, :width]
        yield from number_lines(
            pairs.reshape(len(part), -1), " ".join(["%d"] * longest * width) + "\n"
        )
