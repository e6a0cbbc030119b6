"""Marks for the cases that a plain `pytest` leaves out, or that need OR-Tools."""

from importlib.util import find_spec

import pytest

HAS_EXACT = find_spec("ortools") is not None
needs_exact = pytest.mark.skipif(not HAS_EXACT, reason="OR-Tools is not installed")


def case(*values, slow, name=None):
    return pytest.param(*values, marks=[pytest.mark.slow] if slow else [], id=name)
