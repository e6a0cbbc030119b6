"""Elements of an abelian group whose sums of up to t, with repeats, are all different.

Each of n cells has a nonzero locator a in GF(P), and a sum names the polynomial with those roots.

- Varshamov: P is a prime above t, and the element is (a, a², ..., a^t). Newton's identities apply.
- Bose and Chowla: the element has log(1 - a/b) for t points b that are no locators. A sum gives t
values of a monic polynomial of degree t, where 0 stands for the missing roots. The points are what
GF(P) has to spare, and then conjugate pairs in GF(P²), of which one member is enough.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from asymcodes.algebra.rings.locators import MAX_LOCATOR_FIELD, LocatorField, prime_power_field
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import factorize, is_prime, is_prime_power
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, check_entries

FORMS = "varshamov", "bose-chowla"


@dataclass(frozen=True)
class SidonSet:
    form: str
    size: int
    """P."""
    length: int
    errors: int

    @property
    def _pairs(self) -> int:
        return max(self.errors - (self.size - 1 - self.length) + 1, 0) // 2

    @property
    def _singles(self) -> int:
        return self.errors - 2 * self._pairs

    def obstacle(self) -> str | None:
        """Which hypothesis fails, if any."""
        size = self.size
        if size <= self.length or not is_prime_power(size):
            return f"{size} is no prime power above the length"
        if self.form == "varshamov":
            return (
                None
                if is_prime(size) and size > self.errors
                else f"{size} is no prime above the errors"
            )
        if self._singles < 0 or self._pairs > size * (size - 1) // 2:
            return f"GF({size}) has too few points"
        return f"GF({size}²) is too large" if self._pairs and size**2 > MAX_LOCATOR_FIELD else None

    @property
    def group(self) -> list[int]:
        if self.form == "varshamov":
            return [self.size] * self.errors
        return [self.size - 1] * self._singles + [self.size**2 - 1] * self._pairs

    @property
    def order(self) -> int:
        return math.prod(self.group)

    @cached_property
    def field(self) -> LocatorField:
        if (obstacle := self.obstacle()) is not None:
            raise InputError(f"there is no such Sidon set: {obstacle}")
        ((p, degree),) = factorize(self.size).items()
        return prime_power_field(
            p, 2 * degree if self.form != "varshamov" and self._pairs else degree
        )

    @property
    def _stride(self) -> int:
        """The elements of GF(P) have these multiples as logarithms."""
        return len(self.field.exp) // (self.size - 1)

    @cached_property
    def locators(self) -> Array:
        if self.form == "varshamov":
            return np.arange(1, self.length + 1)
        return self.field.exp[self._stride * np.arange(self.length)]

    @cached_property
    def _point_logs(self) -> Array:
        """Of the single points, and then of one member of each pair."""
        period = len(self.field.exp)
        singles = [self._stride * (self.length + i) for i in range(self._singles)]
        leaders = (e for e in range(period) if e < e * self.size % period)
        return np.array([*singles, *itertools.islice(leaders, self._pairs)])

    @cached_property
    def elements(self) -> Array:
        field, period = self.field, len(self.field.exp)
        check_entries("the checks", 16 * len(self.group), self.length)
        logs = field.log[self.locators, None]
        if self.form == "varshamov":
            return np.asarray(field.exp[logs * np.arange(1, self.errors + 1) % period])
        ratios = field.exp[(logs - self._point_logs + field.log[field.p - 1]) % period]
        elements = field.log[field.add(ratios, np.ones(1, np.int64))]
        elements[:, : self._singles] //= self._stride
        return np.asarray(elements)

    def _with_conjugates(self, logs: Array) -> Array:
        conjugates = logs[..., self._singles :] * self.size
        exponents = np.concatenate([logs, conjugates], axis=-1) % len(self.field.exp)
        return np.asarray(self.field.exp[exponents])

    @property
    def points(self) -> Array:
        """All t of them; none for Varshamov's form."""
        return (
            np.zeros(0, np.int64)
            if self.form == "varshamov"
            else self._with_conjugates(self._point_logs)
        )

    def values(self, sums: Array) -> Array:
        """For rows of sums: the polynomial at the `points`, or else its power sums."""
        if self.form == "varshamov":
            return sums
        scales = [self._stride] * self._singles + [1] * self._pairs
        return self._with_conjugates(sums * scales + self.errors * self._point_logs)


def sidon_sets(length: int, errors: int) -> list[SidonSet]:
    """Those over the few smallest fields, the smallest group first."""

    def valid(form: str) -> Iterator[SidonSet]:
        sets = (
            SidonSet(form, size, length, errors)
            for size in range(max(length + 1, 3), MAX_LOCATOR_FIELD)
        )
        return (each for each in sets if each.obstacle() is None)

    found = [each for form in FORMS for each in itertools.islice(valid(form), 2)]
    return sorted(found, key=lambda each: each.order)
