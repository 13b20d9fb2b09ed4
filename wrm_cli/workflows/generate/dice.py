"""Random draws that are the same on every Python and every platform."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Built on `random()` alone: Python promises a stable sequence for no other method.

    For the same reason, what is drawn never goes through `exp`, `log` or `**`, which depend
    on the C library, or through `sum`, whose rounding changed in Python 3.12.
    """

    def __init__(self, seed: str) -> None:
        self._random = Random()
        self._random.seed(seed, version=2)

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random.random()

    def whole(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        return low + int((high - low + 1) * self._random.random())

    def chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.whole(0, len(choices) - 1)]

    def drift(self, low: float, high: float, step: float, count: int) -> list[float]:
        """A random walk that stays between `low` and `high`, as the weather does."""
        values = [self.between(low, high)]
        while len(values) < count:
            values.append(min(high, max(low, values[-1] + self.between(-step, step))))
        return values
