"""Importing optional dependencies."""

import importlib
from types import ModuleType

from asymcodes.algebra.support.errors import MissingExtraError
from asymcodes.algebra.support.threads import loading


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say how to install the extra that brings it."""
    try:
        with loading:
            return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, which is not installed; "
            f'in the asymcodes checkout, run: pip install ".[{extra}]"'
        ) from error
