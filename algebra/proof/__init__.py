"""Deciding whether a code corrects a channel's errors, with a proof or a witness."""

from asymcodes.algebra.proof.routes import METHODS, require_correcting, verify
from asymcodes.algebra.proof.verdict import NotCorrectingError, Verdict, Witness

__all__ = ["METHODS", "NotCorrectingError", "Verdict", "Witness", "require_correcting", "verify"]
