"""The exceptions that the library raises on purpose."""

from __future__ import annotations


class InputError(ValueError):
    """An argument or a file is wrong. The message names the cause."""


class LimitError(InputError):
    """The request is well formed but past a stated limit."""


class UndecidedError(LimitError):
    """Neither a proof nor a counterexample is within reach."""


class UnknownDistanceError(UndecidedError):
    """A minimum distance is out of reach, but is proved to be `at_least` this much."""

    def __init__(self, metric: str, at_least: int) -> None:
        super().__init__(metric, at_least)
        self.at_least = at_least

    def __str__(self) -> str:
        return (
            f"the minimum {self.args[0]} distance is at least {self.at_least}; more is out of reach"
        )


class MissingExtraError(ImportError):
    """An optional dependency is not installed. The message gives the install command."""
