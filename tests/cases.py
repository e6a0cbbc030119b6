"""Cases of a parametrized test, of which a plain `pytest` runs only the quick ones."""

import pytest


def case(*values, slow, name=None):
    return pytest.param(*values, marks=[pytest.mark.slow] if slow else [], id=name)
