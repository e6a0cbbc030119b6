"""Remarks on a decoder that corrects far less than its code can."""

from __future__ import annotations

import warnings

import numpy as np

from asymcodes.algebra.channels import Channel, symmetric_channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import FoundSums, Whitening
from asymcodes.algebra.decoding.choice import goes_beyond_channel
from asymcodes.algebra.proof.choice import proof_cost, verify
from asymcodes.algebra.proof.strategy import INSTANT
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.options import is_command_line
from asymcodes.algebra.support.validation import Levels


def remark_on_other_channel(code: Code, channel: Channel) -> None:
    """A code for noise goes far past its own channel, and past no other."""
    if channel != code.channel and code.view(Whitening) is not None and goes_beyond_channel(code):
        warnings.warn(
            f"this decoder corrects {channel} and no more; without a channel it would go as far "
            "as the code's failure rate says",
            stacklevel=3,
        )


def remark_on_stronger_channel(code: Code, channel: Channel) -> None:
    """Once for each cyclic code, if it was left with the default of one asymmetric error."""
    if not isinstance(code, LinearCode) or not (least := code.take_remark(channel)):
        return
    generator = code.checks.generator
    if generator is None or (errors := _quickly_proved(code, generator)) < least:
        return
    stronger = symmetric_channel(code.q, errors)
    if is_command_line():
        advice = f"--channel symmetric --errors {errors}"
    else:
        advice = f"channel=symmetric_channel({code.q}, {errors})"
    warnings.warn(
        f"this decoder is for the default of {channel}, but the code corrects at least "
        f"{stronger}; for those give {advice}",
        stacklevel=3,
    )


def _quickly_proved(code: LinearCode, generator: Levels) -> int:
    sums = code.view(FoundSums)
    errors = 0 if sums is None else sums.powers // 2
    # The generator polynomial is a codeword, so its weight bounds the distance.
    while 2 * (errors + 1) < np.count_nonzero(generator):
        more = symmetric_channel(code.q, errors + 1)
        try:
            if proof_cost(code, more) > INSTANT or not verify(code, more):
                break
        except LimitError:
            break
        errors += 1
    return errors
