"""The paper recomputed: Grassl, Shor, Smith, Smolin and Zeng, arXiv:1310.7536."""

from collections.abc import Iterator

from asymcodes.constructions.paper import binary, nonbinary, tables
from asymcodes.constructions.paper.claim import Claim

SECTIONS = {
    "II. Binary codes from ternary outer codes": (binary.listings, binary.pairs),
    "III. Binary codes with structure": (tables.rates, tables.generators, binary.extension),
    "IV. VT-CR codes as ternary codes": (binary.group_examples, binary.group_remarks, tables.sizes),
    "V. Nonbinary codes": (nonbinary.single_errors, nonbinary.several_errors),
    "VI. Limited-magnitude errors": (nonbinary.limited_magnitude,),
}


def claims() -> Iterator[tuple[str, Claim]]:
    """Each claim with its section."""
    for section, parts in SECTIONS.items():
        for part in parts:
            yield from ((section, claim) for claim in part())
