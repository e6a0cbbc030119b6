"""What can be said of a code: distances, enumerators, formulas, bounds and error rates."""
