"""Multilevel polar codes, after Arıkan, and Seidl, Schenk, Stierstorfer and Huber."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder
from asymcodes.algebra.codes.views import PolarPlanes, Whitening
from asymcodes.algebra.codes.views.stages import distinct_levels
from asymcodes.algebra.rings.alphabet import Zmod
from asymcodes.algebra.rings.words import index_array
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.polar_tree import LARGEST_RATIO, MAX_POLAR_LENGTH
from asymcodes.algebra.support.record import JsonObject
from asymcodes.algebra.support.validation import Array, Levels, frozen, integer, level_array


class PolarCode(Code, kind="polar"):
    def __init__(self, planes: PolarPlanes) -> None:
        self._planes, q = planes, planes.ratios[0].shape[1]
        super().__init__(Zmod(q), len(planes.word), asymmetric_channel(q, 0), "a polar code")

    @property
    def format_version(self) -> int:
        return 3

    def definition(self) -> dict[str, Any]:
        view = self._planes
        soft: Sequence[Array | None] = view.soft_ratios or [None] * len(view.free)
        planes = [
            {"frozen": np.flatnonzero(~free), "ratios": table, "soft_ratios": soft_table}
            for free, table, soft_table in zip(view.free, view.ratios, soft, strict=True)
        ]
        names = {"levels": view.levels, "word": view.word, "most_errors": view.most_errors}
        return {"planes": planes, **names, "cells": view.cells}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        record, q = stored.record, stored.alphabet.q
        n = integer("the length of a polar code", stored.length, 1, MAX_POLAR_LENGTH)
        planes = record.records("planes")
        if not 1 <= len(planes) < q.bit_length():
            raise InputError(f"{record.name('planes')} must have 1 to {q.bit_length() - 1} entries")
        count = 1 << len(planes)
        levels = distinct_levels(record.name("levels"), record.array("levels", 1), q, count)
        word = level_array(record.name("word"), record.array("word", 1), count, n)
        free = np.array([_free_positions(plane, n) for plane in planes])
        if not free.any():
            raise InputError("every bit of the polar code is frozen")
        ratios, soft = _tables(planes, "ratios", q), None
        if not planes[0].is_null("soft_ratios"):
            soft = _tables(planes, "soft_ratios", planes[0].array("soft_ratios", 2).shape[1])
        most = record.integer("most_errors", 0, n * q)
        cells = record.array("cells", 1) if "cells" in record.data else np.arange(n)
        if not np.array_equal(np.sort(cells), np.arange(n)):
            raise InputError(f"{record.name('cells')} must hold each of 0..{n - 1} once")
        arrays = frozen(levels), frozen(word), frozen(free)
        return cls(PolarPlanes(*arrays, ratios, soft, most, frozen(cells.astype(np.int64))))

    def _count(self) -> int:
        return 1 << int(self._planes.free.sum())

    def _contains(self, words: Levels) -> Array:
        again = self.encoder.encode_bits(self.encoder.message_bits(words))
        return np.asarray((again == words).all(axis=1))

    def _views(self) -> Views:
        planes = self._planes
        return {PolarPlanes: lambda: planes, Whitening: lambda: Whitening(planes.levels)}

    def _original_encoder(self) -> Encoder:
        return _FreeBits(self._planes)


def _free_positions(plane: JsonObject, length: int) -> Array:
    positions, free = plane.array("frozen", 1), np.ones(length, bool)
    if ((positions < 0) | (positions >= length)).any():
        raise InputError(f"{plane.name('frozen')} must hold positions 0..{length - 1}")
    free[positions.astype(np.int64)] = False
    if length - free.sum() < len(positions):
        raise InputError(f"{plane.name('frozen')} has a position twice")
    return free


def _tables(planes: list[JsonObject], key: str, width: int) -> list[Array]:
    tables = []
    for index, plane in enumerate(planes):
        table = plane.array(key, 2)
        if (
            table.shape != (1 << index, width)
            or max(int(table.max()), -int(table.min())) > LARGEST_RATIO
        ):
            raise InputError(
                f"{plane.name(key)} must be {1 << index} × {width}, with entries from "
                f"-{LARGEST_RATIO} to {LARGEST_RATIO}"
            )
        tables.append(frozen(table.astype(np.int8)))
    return tables


class _FreeBits(Encoder):
    """The message's bits stand in the free positions of the first plane, then of the second..."""

    name = "free-bits"

    def __init__(self, planes: PolarPlanes) -> None:
        self._planes, self._bits = planes, int(planes.free.sum())

    @property
    def is_systematic(self) -> bool:
        return True

    @property
    def bit_count(self) -> int:
        return self._bits

    @property
    def plan(self) -> PolarPlanes:
        return self._planes

    def encode_bits(self, rows: Array) -> Levels:
        cells = np.empty((len(rows), len(self._planes.word)), np.uint8)
        messages = rows.astype("<u8", copy=False)
        self._run(kernels.polar.encode, messages, self._planes.levels, cells)
        return cells

    def message_bits(self, codewords: Levels) -> Array:
        rows = kernels.bits.empty_rows(len(codewords), self._bits).view("<u8")
        self._run(kernels.polar.read_messages, codewords, self._planes.labels, rows)
        return rows.astype(np.uint64, copy=False)

    def _run(self, kernel: Any, source: Array, table: Levels, target: Array) -> None:
        polar, planes = kernels.polar, self._planes
        tables = polar.signed(planes.word), planes.cells, polar.padded(table), *planes.schedule
        given, results = polar.signed(source), target.view(np.int8)
        polar.in_groups(
            lambda rows: kernel(given[rows], *tables, results[rows]), len(source), len(planes.word)
        )

    def unrank(self, indices: Array) -> Levels:
        return self.encode_bits(kernels.bits.rows_of_numbers(indices, self._bits))

    def rank(self, codewords: Levels) -> Array:
        numbers = kernels.bits.numbers_of_rows(self.message_bits(codewords), self._bits)
        return index_array(numbers, 1 << self._bits)
