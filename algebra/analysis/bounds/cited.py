"""Published upper bounds for the Z-channel. None of them is computed here."""

# Grassl, Shor, Smith, Smolin and Zeng, arXiv:1310.7536: the upper ends of "known bounds".
ONE_ERROR = dict(enumerate([12, 18, 36, 62, 117, 210, 410, 786, 1500, 2828, 5486], start=6))
# OEIS A010238: the optimal sizes.
TWO_ERRORS = dict(enumerate([1, 1, 2, 2, 2, 4, 4, 7, 12, 18], start=1))


def cited_bound(length: int, errors: int) -> tuple[str, int] | None:
    """The source and the figure, if one is known to us."""
    if errors == 1 and length in ONE_ERROR:
        return "the table of Grassl et al., 2013", ONE_ERROR[length]
    if errors == 2 and length in TWO_ERRORS:
        return "the optimum in OEIS A010238", TWO_ERRORS[length]
    return None
