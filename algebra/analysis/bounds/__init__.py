"""Upper bounds on the size of a code, each only for the channels where it holds."""

from asymcodes.algebra.analysis.bounds.packing import is_optimal_linear, is_perfect
from asymcodes.algebra.analysis.bounds.upper import Bound, upper_bounds

__all__ = ["Bound", "is_optimal_linear", "is_perfect", "upper_bounds"]
