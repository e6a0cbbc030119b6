"""The one list of families. Of two equal codes, `design` prefers the earlier family's."""

from asymcodes.constructions.families import (
    coset,
    groups,
    other_groups,
    outer,
    partition,
    power_sum,
    record,
    repeat,
    residue,
    shortened,
    symmetric,
    ternary,
)
from asymcodes.constructions.family import Family

FAMILIES: list[Family] = [
    coset.FAMILY,
    outer.LEE,
    outer.HAMMING,
    power_sum.FAMILY,
    symmetric.FAMILY,
    groups.CONSTANTIN_RAO,
    groups.VARSHAMOV_TENENGOLTS,
    other_groups.FAMILY,
    ternary.FAMILY,
    partition.FAMILY,
    record.FAMILY,
    residue.FAMILY,
    repeat.FAMILY,
    shortened.FAMILY,
]
