"""Word error rates on a memoryless channel, by Monte Carlo."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from numbers import Real
from statistics import NormalDist

import numpy as np

from asymcodes.algebra.analysis.failure import failure_bound, is_average
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.noise import Noise, random_generator, step_noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoder import SymbolEncoder
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.decoder import as_decoder
from asymcodes.algebra.decoding.failure.conditions import noise_for
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Levels, integer, several

MAX_TRIALS = 10**10


@dataclass(frozen=True)
class SimulationPoint:
    """The outcome of `trials` words at one error `probability`.

    `failures` are the words that the decoder flagged, and `miscorrections` those that it decoded
    wrongly.
    """

    probability: float
    trials: int
    failures: int
    miscorrections: int

    @property
    def word_error_rate(self) -> float:
        """The failures and miscorrections together, as a fraction of the trials."""
        return (self.failures + self.miscorrections) / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% confidence interval for the word error rate."""
        rate = self.word_error_rate
        pull = NormalDist().inv_cdf(0.975) ** 2 / self.trials
        radius = math.sqrt(pull * rate * (1 - rate) + pull**2 / 4)
        low, high = ((rate + pull / 2 + sign * radius) / (1 + pull) for sign in (-1, 1))
        return (low if rate > 0 else 0.0), (high if rate < 1 else 1.0)


@dataclass(frozen=True)
class MeasuredPoint(SimulationPoint):
    """With the `bound` that is calculated for the same noise.

    `bound_is_average` says that it is an average over the messages, and not true of each.
    """

    bound: float
    bound_is_average: bool = False


def simulate(
    code: Code | Decoder,
    probabilities: float | Iterable[float],
    *,
    channel: Channel | None = None,
    trials: int = 10_000,
    seed: int | np.random.Generator = 0,
    progress: Callable[[int], None] | None = None,
    noise: Noise | None = None,
) -> list[SimulationPoint]:
    """Estimate the word error rate by Monte Carlo: a `SimulationPoint` for each probability.

    Args:
        code: A code, or a `Decoder`.
        probabilities: One or several. Each cell above level 0 drops by one level with that
            probability, independently. Where the costs of the decoder's channel favour rises, cells
            rise instead.
        channel: What the decoder corrects, if `code` is no `Decoder`.
        trials: The number of uniformly random messages for each probability.
        progress: Called with the number of trials in each finished batch.
        noise: A `Noise` to use instead, scaled so that each probability is its mean error rate.
            Give `noise.error_rate` for the cells as they were measured. Each point then also has
            `bound`, from `failure_bound`.
    """
    trials = integer("trials", trials, 1, MAX_TRIALS)
    rates = [_probability(p) for p in several(probabilities)]
    rng = random_generator(seed)
    decoder = as_decoder(code, channel)
    code = decoder.code
    if code.size == 0:
        raise InputError("the code has no words to send")

    def losses(send: Callable[[Levels], Levels]) -> tuple[int, int]:
        failures, wrong, step = 0, 0, max(1, (1 << 22) // code.length)
        for done in range(0, trials, step):
            sent = random_codewords(code, min(step, trials - done), rng)
            result = decoder.decode(send(sent))
            failures += int((result.errors < 0).sum())
            wrong += int(((result.errors >= 0) & (result.codewords != sent).any(axis=1)).sum())
            if progress is not None:
                progress(len(sent))
        return failures, wrong

    if noise is None:
        return [
            SimulationPoint(p, trials, *losses(partial(_stepped, decoder.channel, p, rng)))
            for p in rates
        ]
    scaled = [noise_for(code, noise).scaled(p) for p in rates]
    bounds = [failure_bound(code, each, channel=decoder.channel) for each in scaled]
    is_mean = is_average(code, decoder.channel)
    return [
        MeasuredPoint(p, trials, *losses(partial(each.apply, seed=rng)), bound, is_mean)
        for p, each, bound in zip(rates, scaled, bounds, strict=True)
    ]


def _probability(value: object) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"a probability must be between 0 and 1, not {value!r}")
    return float(value)


def random_codewords(code: Code, count: int, rng: np.random.Generator) -> Levels:
    if isinstance(code.encoder, SymbolEncoder):
        radices = code.encoder.radices
        # One bound draws faster than a row of them.
        bound = code.q if (radices == code.q).all() else radices
        symbols = rng.integers(bound, size=(count, len(radices)), dtype=np.uint16)
        return code.encoder.encode(symbols.astype(np.uint8))
    if (code.size >> 63) == 0:
        return code.encode(rng.integers(code.size, size=count))
    # 64 spare bits leave a bias that no number of trials could see.
    width = code.size.bit_length() // 8 + 9
    rows = np.frombuffer(rng.bytes(count * width), f"V{width}").tolist()
    return code.encode(np.array([int.from_bytes(row) % code.size for row in rows], dtype=object))


def _stepped(
    channel: Channel, probability: float, rng: np.random.Generator, sent: Levels
) -> Levels:
    parts = [
        step_noise(cell.q, probability, cell.rises).apply(sent[:, span], rng)
        for cell, span in channel.runs(sent.shape[1])
    ]
    return parts[0] if len(parts) == 1 else np.hstack(parts)
