"""When a job is large enough to wait for numba."""

import sys

COMPILED_FROM = 1 << 22
_ONCE_LOADED = 1 << 10


def is_worth_compiling(cells: int) -> bool:
    is_loaded = "asymcodes.algebra.kernels.runtime" in sys.modules
    return cells >= (_ONCE_LOADED if is_loaded else COMPILED_FROM)
