"""Proving that a code corrects a channel's errors, or finding two codewords that it confuses."""

from asymcodes.algebra.proof.choice import require_correcting, verify
from asymcodes.algebra.proof.strategies import (
    balls,
    cancellation,
    columns,
    copies,
    distance,
    errorless,
    goppa,
    graph,
    gray,
    image,
    outer_code,
    pairs,
    parts,
    power_sums,
    ring_sums,
    sidon,
    stages,
    syndromes,
)
from asymcodes.algebra.proof.strategy import STRATEGIES, method_names
from asymcodes.algebra.proof.verdict import NotCorrectingError, Verdict, Witness

STRATEGIES.extend(
    [
        power_sums.ByPowerSums,
        ring_sums.ByRingSums,
        goppa.ByGoppaSums,
        sidon.BySidonSums,
        stages.ByStages,
        cancellation.ByCancellation,
        copies.ByCopies,
        syndromes.BySyndromes,
        outer_code.ByOuterCode,
        image.ByImage,
        gray.ByGrayLabels,
        parts.ByParts,
        power_sums.ByFoundSums,
        columns.ByColumns,
        distance.ByDistance,
        graph.ByGraph,
        balls.ByBalls,
        pairs.ByPairs,
        errorless.WithoutErrors,
    ]
)

__all__ = [
    "NotCorrectingError",
    "Verdict",
    "Witness",
    "method_names",
    "require_correcting",
    "verify",
]
