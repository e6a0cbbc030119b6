"""The one limit on the work of a proof. A step is about one operation on an array's entry."""

from __future__ import annotations

from asymcodes.algebra.support.errors import LimitError

MAX_WORK = 1 << 32


class Work:
    """The steps that one attempt has left."""

    def __init__(self) -> None:
        self.left: float = MAX_WORK

    def plan(self, steps: float, obstacle: str) -> None:
        """Refuse at once a job of known size, unless half is left for what it may turn up."""
        if 2 * steps > self.left:
            raise LimitError(obstacle)
        self.left -= steps

    def spend(self, steps: float, obstacle: str) -> None:
        """Count steps as they are taken."""
        self.left -= steps
        if self.left < 0:
            raise LimitError(obstacle)
