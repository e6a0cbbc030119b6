"""One sector in each block, with no framing. Stored data depends on it: see docs/encoding.md."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.payload import sector_bits
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.decoder import as_decoder
from asymcodes.algebra.decoding.erased_pages import ErasedPage, erased_pages
from asymcodes.algebra.kernels.bits import empty_rows
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide, counted
from asymcodes.algebra.support.validation import Array, Levels, frozen, integer
from asymcodes.streams.packing import packer_for

LAST_BLOCK = (1 << 64) - 1


@dataclass(frozen=True, repr=False)
class DecodedSectors:
    """The result of `decode_sectors`; true if every block decoded.

    `data` has all sectors in order, with zeros for one that failed. `errors`, of shape (blocks,),
    is the cost of the errors corrected in each, or -1. `failed` has the numbers of those blocks.
    `erased` has an entry (`block`, `level`, `flips`) for each that looks like an erased page.
    """

    data: bytes
    errors: Array
    failed: tuple[int, ...]
    erased: tuple[ErasedPage, ...]

    def __bool__(self) -> bool:
        return not self.failed

    def __repr__(self) -> str:
        sectors = counted(len(self.errors), "sector")
        return f"<{sectors}: {len(self.failed)} failed, {len(self.erased)} erased>"


class Sectors:
    """A sector is the first `bits` of its `size` bytes, and the first of its block's bits."""

    def __init__(self, code: Code) -> None:
        self._packer = packer_for(code)
        self.bits = sector_bits(code)
        self.size = ceil_divide(self.bits, 8)
        self._spare = (1 << (-self.bits % 8)) - 1

    def check_size(self, total: int) -> None:
        if total % self.size:
            raise InputError(
                f"the data has {counted(total, 'byte')}, which is no whole number of this code's "
                f"sectors of {counted(self.size, 'byte')}; add {-total % self.size} more"
            )

    def encode(self, data: bytes | memoryview, first: int) -> Levels:
        self.check_size(len(data))
        sectors = np.frombuffer(data, np.uint8).reshape(-1, self.size)
        _check_numbers(first, len(sectors))
        if (wrong := np.flatnonzero(sectors[:, -1] & self._spare)).size:
            raise InputError(
                f"sector {first + int(wrong[0])} has more than this code's {self.bits} data bits: "
                f"the low {counted(-self.bits % 8, 'bit')} of its last byte must be 0"
            )
        rows = empty_rows(len(sectors), self._packer.bits)
        rows.view(np.uint8)[:, : self.size] = sectors
        return self._packer.encode(rows.view(">u8").astype(np.uint64), first)

    def decode(
        self, decoder: Decoder, received: ArrayLike, erasures: ArrayLike | None, first: int
    ) -> DecodedSectors:
        """`received` has rows."""
        result = decoder.decode(received, erasures)
        _check_numbers(first, len(result.errors))
        rows, is_unused = self._packer.rows(result, first)
        sectors, rest = np.hsplit(rows.astype(">u8").view(np.uint8), [self.size])
        # No sector gives a message with bits past its own, so that was a miscorrection.
        is_wrong = is_unused | rest.any(axis=1) | (sectors[:, -1] & self._spare > 0)
        errors = np.where(is_wrong, -1, result.errors)
        sectors[errors < 0] = 0
        failed = tuple(first + index for index in np.flatnonzero(errors < 0).tolist())
        mask = None if erasures is None else np.asarray(erasures)
        erased = erased_pages(decoder, np.asarray(received), mask, errors, first)
        return DecodedSectors(sectors.tobytes(), frozen(errors), failed, erased)


def _check_numbers(first: int, count: int) -> None:
    if first + count - 1 > LAST_BLOCK:
        raise InputError(f"the blocks' numbers would pass the last one, 2^64 - 1 = {LAST_BLOCK}")


def encode_sectors(code: Code, data: bytes, block: int = 0) -> Levels:
    """One block for each sector of the bytes `data`: an array of shape (sectors, n).

    A sector has the code's `data_bits`, or else as many whole bytes as a block carries. The first
    has the number `block`. A whitened code scrambles each by its number, which decoding then needs.

    >>> from asymcodes import design
    >>> code = design(8, data_bits=64).code
    >>> cells = encode_sectors(code, b"8 bytes, 8 more.")
    >>> cells.shape, decode_sectors(code, cells[1], block=1).data
    ((2, 23), b' 8 more.')
    """
    try:
        view = memoryview(data)
    except TypeError:
        raise InputError(f"data must be bytes, not {type(data).__name__}") from None
    if view.itemsize != 1:
        raise InputError(f"data must be bytes, but its items have {view.itemsize} bytes each")
    first = integer("block", block, 0, LAST_BLOCK)
    return Sectors(as_code("code", code)).encode(view.tobytes(), first)


def decode_sectors(
    code: Code | Decoder,
    received: ArrayLike,
    block: int = 0,
    *,
    erasures: ArrayLike | None = None,
    channel: Channel | None = None,
) -> DecodedSectors:
    """Recover the sectors of `encode_sectors` from `received`, of shape (n,) or (blocks, n).

    The first has the number `block`. `code` may be a `Decoder`, and `erasures` is as for its
    `decode`. There is no checksum: a block with too many errors, or with the wrong number, can give
    wrong data unnoticed.
    """
    decoder, first = as_decoder(code, channel), integer("block", block, 0, LAST_BLOCK)
    cells = _rows("received", received)
    mask = None if erasures is None else _rows("erasures", erasures)
    return Sectors(decoder.code).decode(decoder, cells, mask, first)


def _rows(name: str, given: ArrayLike) -> Array:
    try:
        array = np.asanyarray(given)
    except ValueError:
        raise InputError(f"{name} has rows of unequal length") from None
    if array.ndim not in (1, 2):
        raise InputError(f"{name} must have the shape (n,) or (blocks, n), not {array.shape}")
    return np.atleast_2d(array)
