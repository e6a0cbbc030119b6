"""Published upper bounds for the Z-channel. None of them is computed here."""

# Grassl, Shor, Smith, Smolin and Zeng, arXiv:1310.7536: the upper ends of "known bounds".
ONE_ERROR = dict(enumerate([12, 18, 36, 62, 117, 210, 410, 786, 1500, 2828, 5486], start=6))
# By errors: the entry of the OEIS, and the optimal sizes from length 1. For three errors the entry
# prints 4 at length 6, which its next term rules out.
OPTIMA = {
    2: ("A010238", [1, 1, 2, 2, 2, 4, 4, 7, 12, 18]),
    3: ("A054536", [1, 1, 1, 2, 2, 2, 2, 4, 4, 6, 8, 12, 18]),
    4: ("A010336", [1, 1, 1, 1, 2, 2, 2, 2, 2, 4, 4, 4, 6, 8, 12, 16, 26]),
}


def cited_bound(length: int, errors: int) -> tuple[str, int] | None:
    """The source and the figure, if one is known to us."""
    if errors == 1 and length in ONE_ERROR:
        return "the table of Grassl et al., 2013", ONE_ERROR[length]
    entry, sizes = OPTIMA.get(errors, ("", []))
    if length <= len(sizes):
        return f"the optimum in OEIS {entry}", sizes[length - 1]
    return None
