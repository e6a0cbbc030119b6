"""What a design is to achieve: the most data, the fewest cells, or the lowest failure rate."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from asymcodes.algebra.codes.base import Code, for_sector
from asymcodes.algebra.codes.payload import stored_bits
from asymcodes.constructions.design.lengths import fewest_cells
from asymcodes.constructions.design.measured.drafts import Draft, Source

MAX_LENGTH = 1 << 17
LEAST_FAILURE = 1e-100
ALMOST_ALWAYS = 1 - 1e-6
_RETRIES = 10
_CLOSE_ENOUGH = 1.5


@dataclass(frozen=True)
class MeasuredCandidate:
    """A `code` of the family `name`, with its bound on `failure` from `failure_bound`."""

    name: str
    code: Code
    failure: float

    @property
    def redundant_bits(self) -> float:
        return self.code.redundant_bits


_Best: TypeAlias = dict[str, MeasuredCandidate]


class Goal(ABC):
    def candidates(self, sources: Iterable[Source]) -> tuple[MeasuredCandidate, ...]:
        """The best of each name, the best first. Each bound is worked out from the code itself."""
        best: _Best = {}
        for source in sources:
            rivals = [each for name, each in best.items() if source.rival in (name, "")]
            self._improve(best, source, min(rivals, key=self._rank, default=None))
        return tuple(sorted(best.values(), key=self._rank))

    @abstractmethod
    def _rank(self, candidate: MeasuredCandidate) -> tuple[float, ...]:
        """Less is better."""

    @abstractmethod
    def _improve(self, best: _Best, source: Source, rival: MeasuredCandidate | None) -> None: ...


class _WithTarget(Goal):
    """The codes must keep their failure rate below a limit."""

    @abstractmethod
    def allowed(self, data_bits: int) -> float:
        """The limit for a block of so many bits."""

    @abstractmethod
    def _first_target(self, source: Source) -> float: ...

    @abstractmethod
    def _codes(
        self, source: Source, target: float, rival: MeasuredCandidate | None
    ) -> Iterable[tuple[str, Code]]: ...

    def _improve(self, best: _Best, source: Source, rival: MeasuredCandidate | None) -> None:
        """A source chooses as if cells were independent, so its code may miss the target.

        It is then asked for one that is safer by the factor missed, and by its powers if that is
        not enough. Where that overshoots, we bisect.
        """
        target, enough, too_high = self._first_target(source), 0.0, 0.0
        for attempt in range(_RETRIES):
            # For each code that misses: the estimate by which it was chosen, and the factor.
            misses = []
            for name, code in self._codes(source, target, rival):
                hoped = self._rank(MeasuredCandidate(name, code, 0))
                if name in best and hoped[0] >= self._rank(best[name])[0]:
                    continue
                chance = source.demands.bound(code)
                allowed = self.allowed(stored_bits(code))
                if chance <= allowed:
                    best[name] = MeasuredCandidate(name, code, chance)
                else:
                    misses.append((min(source.demands.estimate(code), target), chance / allowed))
            if misses:
                too_high = max(estimate for estimate, _ in misses)
                power = 1 if enough else max(attempt - 1, 1)
                target = 0.999 * max(estimate * factor**-power for estimate, factor in misses)
                target = max(target, LEAST_FAILURE**2)
            else:
                enough = target
            if too_high <= _CLOSE_ENOUGH * enough:
                return
            if target <= enough:
                target = math.sqrt(enough) * math.sqrt(too_high)


@dataclass(frozen=True)
class MostData(_WithTarget):
    """With `is_per_bit`, the `failure` rate is allowed for each data bit of a block."""

    length: int
    failure: float
    is_per_bit: bool = False

    def allowed(self, data_bits: int) -> float:
        return min(self.failure * (data_bits if self.is_per_bit else 1), ALMOST_ALWAYS)

    def _rank(self, candidate: MeasuredCandidate) -> tuple[float, ...]:
        return (-candidate.code.size,)

    def _first_target(self, source: Source) -> float:
        return self.allowed(math.ceil(self.length * math.log2(source.levels)))

    def _codes(
        self, source: Source, target: float, rival: MeasuredCandidate | None
    ) -> Iterable[tuple[str, Code]]:
        # The table shows what each family can do, even where it loses.
        is_contest = rival is not None and source.rival != ""
        if rival and is_contest and source.levels**self.length <= rival.code.size:
            return []
        return [(draft.name, source.built(draft)) for draft in source.drafts(self.length, target)]


@dataclass(frozen=True)
class FewestCells(_WithTarget):
    data_bits: int
    failure: float

    def allowed(self, data_bits: int) -> float:
        return self.failure

    def _rank(self, candidate: MeasuredCandidate) -> tuple[float, ...]:
        return candidate.code.length, candidate.failure

    def _first_target(self, source: Source) -> float:
        return self.failure

    def _codes(
        self, source: Source, target: float, rival: MeasuredCandidate | None
    ) -> Iterable[tuple[str, Code]]:
        bits_at, most = partial(source.bits, target=target), MAX_LENGTH
        if rival is not None:
            most = rival.code.length - 1
            if most * math.log2(source.levels) < self.data_bits or bits_at(most) < self.data_bits:
                return []
        length = fewest_cells(bits_at, self.data_bits, source.levels, most)
        draft = None if length is None else source.best(length, target)
        return (
            [] if draft is None else [(draft.name, for_sector(source.built(draft), self.data_bits))]
        )


@dataclass(frozen=True)
class Safest(Goal):
    data_bits: int
    length: int

    def _rank(self, candidate: MeasuredCandidate) -> tuple[float, ...]:
        return (candidate.failure,)

    def _improve(self, best: _Best, source: Source, rival: MeasuredCandidate | None) -> None:
        """Bisect for the lowest target that still leaves room for the data."""
        high = ALMOST_ALWAYS if rival is None else rival.failure
        if high <= LEAST_FAILURE or (draft := self._fitting(source, high)) is None:
            return
        low = LEAST_FAILURE
        while high > _CLOSE_ENOUGH * low:
            middle = math.sqrt(low * high)
            if safer := self._fitting(source, middle):
                draft, high = safer, middle
            else:
                low = middle
        code = for_sector(source.built(draft), self.data_bits)
        chance = source.demands.bound(code)
        if chance < (best[draft.name].failure if draft.name in best else 1):
            best[draft.name] = MeasuredCandidate(draft.name, code, chance)

    def _fitting(self, source: Source, target: float) -> Draft | None:
        if self.length * math.log2(source.levels) < self.data_bits:
            return None
        draft = source.best(self.length, target)
        return draft if draft is not None and draft.data_bits >= self.data_bits else None
