"""Compiled loops, cached on disk.

numba takes a while to load, so a module here loads when it is first named, as in `kernels.sums`.
"""

from typing import TYPE_CHECKING

from asymcodes.algebra.support.threads import on_first_use

__all__ = [
    "binary_bch",
    "bits",
    "characters",
    "costs",
    "densities",
    "errata",
    "fields",
    "locators",
    "lookup",
    "patches",
    "planes",
    "polar",
    "popov",
    "ranking",
    "ring_locators",
    "runs",
    "runtime",
    "sidon",
    "stages",
    "sums",
    "symbols",
]

if TYPE_CHECKING:
    from asymcodes.algebra.kernels import (
        binary_bch,
        bits,
        characters,
        costs,
        densities,
        errata,
        fields,
        locators,
        lookup,
        patches,
        planes,
        polar,
        popov,
        ranking,
        ring_locators,
        runs,
        runtime,
        sidon,
        stages,
        sums,
        symbols,
    )
else:
    __getattr__ = on_first_use(globals(), {name: f"{__name__}.{name}" for name in __all__})
