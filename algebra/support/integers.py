"""Small number theory and very large integers, without the cost of importing sympy."""

import decimal
import itertools
import math
from collections.abc import Iterable
from typing import Literal, TypeAlias

Rounding: TypeAlias = Literal["nearest", "down", "up"]


def factorize(number: int) -> dict[int, int]:
    """Map each prime factor of a small number to its exponent."""
    factors: dict[int, int] = {}
    prime = 2
    while prime * prime <= number:
        while number % prime == 0:
            factors[prime] = factors.get(prime, 0) + 1
            number //= prime
        prime += 1
    if number > 1:
        factors[number] = 1
    return factors


def is_prime(number: int) -> bool:
    return factorize(number) == {number: 1}


def is_prime_power(number: int) -> bool:
    return len(factorize(number)) == 1


def is_power_of_two(number: int) -> bool:
    return number > 0 and number & (number - 1) == 0


def ceil_divide(number: int, divisor: int) -> int:
    return (number + divisor - 1) // divisor


def ceil_log(base: int, number: int) -> int:
    """The least r with base**r >= number."""
    if number <= 1:
        return 0
    exponent = max(int(math.log(number, base)) - 1, 0)
    while base**exponent < number:
        exponent += 1
    return exponent


def decimal_string(number: int) -> str:
    """`str(number)`, but without Python's limit of 4300 digits or its quadratic time."""
    if number.bit_length() < 2000:
        return str(number)
    context = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    def convert(value: int) -> decimal.Decimal:
        if value.bit_length() < 8000:
            return decimal.Decimal(value)
        half = value.bit_length() // 2
        low = convert(value & ((1 << half) - 1))
        return context.fma(convert(value >> half), context.power(2, half), low)

    return format(convert(number), "f")


def parse_decimal(digits: str) -> int:
    """`int(digits)` for a string of decimal digits of any length."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return parse_decimal(digits[:-half]) * scale + parse_decimal(digits[-half:])


def brief(number: int, rounding: Rounding = "nearest") -> str:
    """A number in full if it is short, else as 1.234e56. Round a bound so that it stays one."""
    if abs(number) < 10**16:
        return str(number)
    exponent, fraction = divmod(math.log10(abs(number)), 1)
    # The margin covers the logarithm's own error.
    leading, margin = 1000 * 10**fraction, 1e-3
    digits = {
        "nearest": round(leading),
        "down": math.floor(leading - margin),
        "up": math.ceil(leading + margin),
    }[rounding]
    if digits < 1000:
        digits, exponent = 9999, exponent - 1
    elif digits >= 10_000:
        digits, exponent = ceil_divide(digits, 10), exponent + 1
    sign = "-" if number < 0 else ""
    return f"{sign}{digits / 1000:.3f}e{int(exponent)}"


def counted(number: int, noun: str, rounding: Rounding = "nearest") -> str:
    """'1 error', '2 errors'."""
    return f"{brief(number, rounding)} {noun}{'' if number == 1 else 's'}"


def first_few(items: Iterable[object], count: int, separator: str = ", ") -> str:
    """The first `count` items, and three dots if there are more."""
    shown = [str(item) for item in itertools.islice(items, count + 1)]
    if len(shown) > count:
        shown[count] = "..."
    return separator.join(shown)
