"""Taking Sage's and galois's linear codes wherever one of ours is taken."""

from __future__ import annotations

from typing import Any

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.foreign import is_from
from asymcodes.algebra.support.errors import InputError


def as_code(name: str, code: Any) -> Code:
    """Another system's code keeps its generator, so that messages mean what they do there."""
    if isinstance(code, Code):
        return code
    if is_from("sage", code) and hasattr(code, "generator_matrix"):
        generator = code.generator_matrix()
    elif is_from("galois", code) and hasattr(code, "G"):
        generator = code.G
    else:
        raise InputError(f"{name} must be a code, such as a ListedCode, not {type(code).__name__}")
    return LinearCode.from_generator(generator, keep=True)
