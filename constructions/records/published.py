"""Published sizes of binary codes. They are cited for comparison; none is computed here."""

from asymcodes.algebra.analysis.bounds.cited import OPTIMA

# Grassl, Shor, Smith, Smolin and Zeng, the table of sizes of 1-codes, for lengths 6 to 16: the
# lower end of "known bounds", and the columns "ternary" and "cyclic ternary".
_PAPER = {
    "any": (12, 18, 36, 62, 112, 198, 379, 699, 1273, 2288, 4280),
    "ternary": (12, 16, 32, 55, 105, 180, 351, 612, 1200, 2144, 3952),
    "cyclic": (12, 16, 29, 53, 98, 154, 336, 612, 1200, 2144, 3952),
}

_SIZES = {
    (length, 2, 1, structure): size
    for structure, sizes in _PAPER.items()
    for length, size in enumerate(sizes, 6)
} | {
    (length, 2, errors, "any"): size
    for errors, (_, sizes) in OPTIMA.items()
    for length, size in enumerate(sizes, 1)
}


def published_size(length: int, q: int, errors: int, structure: str) -> int | None:
    """The best size that these sources give against asymmetric errors, if they give one."""
    return _SIZES.get((length, q, errors, structure))
