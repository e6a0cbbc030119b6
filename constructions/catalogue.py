"""The one list of families. Of two equal codes, `design` prefers the earlier family's."""

from collections.abc import Iterator
from importlib import import_module

from asymcodes.algebra.support.threads import loading
from asymcodes.constructions.family import Family

FAMILIES: list[Family | str] = [
    "coset.FAMILY",
    "outer.LEE",
    "outer.HAMMING",
    "power_sum.FAMILY",
    "symmetric.FAMILY",
    "groups.CONSTANTIN_RAO",
    "groups.VARSHAMOV_TENENGOLTS",
    "other_groups.FAMILY",
    "ternary.FAMILY",
    "partition.FAMILY",
    "record.FAMILY",
    "residue.FAMILY",
    "repeat.FAMILY",
    "shortened.FAMILY",
    "binary.FAMILY",
    "gray.FAMILY",
    "multilevel.FAMILY",
    "polar.FAMILY",
    "quadratic.FAMILY",
    "splitter.FAMILY",
    "sidon.FAMILY",
    "bands.FAMILY",
    "berger.BERGER",
    "berger.BOSE_LIN",
    "spaced.FAMILY",
    "record.LINEAR",
    "greedy.FAMILY",
]
"""Each is a family, or says where one stands in `families/`."""


def families() -> Iterator[Family]:
    """Each is imported when its turn comes, so that `build coset` does not wait for the rest."""
    for entry in FAMILIES:
        yield _imported(entry) if isinstance(entry, str) else entry


def _imported(place: str) -> Family:
    module, name = place.split(".")
    with loading:
        family: Family = getattr(import_module(f"{__package__}.families.{module}"), name)
    return family
