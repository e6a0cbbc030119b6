"""The file of an allocation: its targets and thresholds, and the counts between its levels."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.record import JsonObject
from asymcodes.formats.read.containers import ALLOCATION

VERSION = 1


def noise_to_dict(noise: Noise) -> dict[str, Any]:
    data = {"format": ALLOCATION, "version": VERSION}
    data |= {"targets": noise.targets, "thresholds": noise.thresholds}
    if noise.decisions is not None:
        data["decisions"] = noise.decisions
    if noise.counts is None:
        return data | {"counts": None, "probabilities": noise.probabilities.tolist()}
    return data | {"counts": noise.counts.tolist()}


def allocated_noise(data: dict[str, Any]) -> Noise:
    record = JsonObject(data)
    if (version := record.integer("version", 1)) > VERSION:
        raise InputError(
            f"this allocation has version {brief(version)}, from a later release; upgrade asymcodes"
        )
    decisions = tuple(record.array("decisions", 1).tolist()) if "decisions" in data else None
    places = tuple(record.get("targets", list)), tuple(record.get("thresholds", list)), decisions
    if record.is_null("counts"):
        return Noise(record.get("probabilities", list), None, *places)  # type: ignore[arg-type]
    counts = record.array("counts", 2)
    if counts.dtype == object or counts.min(initial=0) < 0 or counts.max(initial=0) > 1 << 46:
        raise InputError('"counts" must be whole numbers from 0 to 2^46')
    if not counts.any(axis=1).all():
        raise InputError('"counts" must have some cells for every level')
    return Noise(counts / counts.sum(axis=1, keepdims=True), np.asarray(counts), *places)


def allocated_columns(data: dict[str, Any]) -> tuple[str, ...]:
    names = data.get("columns")
    if names is None:
        return ()
    if not isinstance(names, list) or list(map(type, names)) != [str, str]:
        raise InputError('"columns" must be two headings, or null')
    return tuple(names)
