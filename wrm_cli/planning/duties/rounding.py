"""Sums of round numbers fall on a grid, so a bound between two grid points can be rounded."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, gcd

_FINEST = 1e-5
"""A step below this share of the largest value gains nothing and risks rounding errors."""


def step_of(values: Iterable[float]) -> float:
    """The largest number of which all values are whole multiples, or 0 if it is too fine."""
    step = Fraction(0)
    ordered = sorted({abs(value) for value in values} - {0}, reverse=True)
    for value in ordered:
        exact = Fraction(value).limit_denominator(10**6)
        shared = gcd(step.numerator * exact.denominator, exact.numerator * step.denominator)
        step = Fraction(shared, step.denominator * exact.denominator)
        if abs(exact - value) > value * 1e-14 or step < ordered[0] * _FINEST:
            return 0
    return float(step)


def steps_to(value: float, step: float) -> int:
    """The fewest steps that reach a value, forgiving floating-point error."""
    steps = value / step
    return ceil(steps - 1e-7 - abs(steps) * 1e-12)
