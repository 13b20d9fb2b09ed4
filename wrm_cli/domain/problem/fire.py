"""One fire: where it is, and how it is forecast to grow."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import accumulate
from typing import Self

Outline = tuple[tuple[tuple[float, float], ...], ...]
"""Rings of latitude and longitude."""


class Phase(StrEnum):
    """Under confirmed containment. Any other fire counts as burning until nothing is left of it."""

    BURNING = "burning"
    OVERDUE = "overdue"
    """The line should have closed, and nobody has said that it has."""
    CONTAINED = "contained"
    """By a report. Only the guard is left to plan."""


@dataclass(frozen=True, kw_only=True)
class Fire:
    perimeter_growth: tuple[float, ...]
    """Period 1 holds the whole perimeter so far; later periods hold increments."""
    loss: tuple[float, ...]
    latitude: float | None = None
    longitude: float | None = None
    outline: Outline = field(default=(), compare=False, repr=False)
    """As it was last mapped, if a shape gave it."""
    opening_growth: float = field(default=0, compare=False)
    """The part of period 1's perimeter that is known to grow within that period."""
    line_in_place: bool = field(default=False, compare=False)
    """Earlier steps built line, so a perimeter of 0 is a fire that it holds.

    This and what follows come from the history.
    """
    closed_perimeter: float = field(default=0, compare=False)
    """What that line holds of period 1's whole perimeter. The table has only the open part."""
    phase: Phase = field(default=Phase.BURNING, compare=False)
    phase_minutes: float = field(default=0, compare=False)
    """How long it has been overdue, or contained."""
    pace: float = field(default=1, compare=False)
    """Its reported growth over its forecast growth, of late."""
    corrected: bool = field(default=False, compare=False)
    """Its growth and loss have been multiplied by that pace."""

    @property
    def centre(self) -> tuple[float, float] | None:
        """The middle of its outline's first ring, which is the largest."""
        if not self.outline:
            return None
        ys, xs = zip(*self.outline[0], strict=True)
        x = (min(xs) + max(xs)) / 2 if max(xs) - min(xs) < 180 else 180
        return round((min(ys) + max(ys)) / 2, 4), round(x, 4)

    def mapped(self, outline: Outline) -> Self:
        """With a new outline, if there is one. That places it too, unless the user has."""
        fire = replace(self, outline=outline or self.outline)
        if not fire.centre or (self.latitude, self.longitude) not in ((None, None), self.centre):
            return fire
        return replace(fire, latitude=fire.centre[0], longitude=fire.centre[1])

    @cached_property
    def perimeter(self) -> tuple[float, ...]:
        """The whole perimeter at the end of each period."""
        return tuple(accumulate(self.perimeter_growth))

    @property
    def open_share(self) -> float:
        """Of the whole perimeter, before any more line is built."""
        whole = self.perimeter_growth[0] + self.closed_perimeter
        return self.perimeter_growth[0] / whole if whole else 1

    @property
    def whole_opening_growth(self) -> float:
        """Where line slows the fire, `opening_growth` is only the open share of this."""
        return self.opening_growth / (self.open_share or 1)

    @cached_property
    def ignition(self) -> int:
        """The first period in which there is a fire to contain."""
        burning = (t for t, length in enumerate(self.perimeter_growth, 1) if length)
        return 1 if self.line_in_place else next(burning, 1)
