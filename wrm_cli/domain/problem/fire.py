"""One fire: where it is, and how it is forecast to grow."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate


@dataclass(frozen=True, kw_only=True)
class Fire:
    perimeter_growth: tuple[float, ...]
    """Period 1 holds the whole perimeter so far; later periods hold increments."""
    loss: tuple[float, ...]
    latitude: float | None = None
    longitude: float | None = None
    opening_growth: float = field(default=0, compare=False)
    """The part of period 1's perimeter that is known to grow within that period."""
    line_in_place: bool = field(default=False, compare=False)
    """Earlier steps built line, so a perimeter of 0 is a fire that it holds. From the history."""

    @cached_property
    def perimeter(self) -> tuple[float, ...]:
        """The whole perimeter at the end of each period."""
        return tuple(accumulate(self.perimeter_growth))

    @cached_property
    def ignition(self) -> int:
        """The first period in which there is a fire to contain."""
        burning = (t for t, length in enumerate(self.perimeter_growth, 1) if length)
        return 1 if self.line_in_place else next(burning, 1)
