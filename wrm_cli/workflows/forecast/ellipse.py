"""A free-burning fire as an ellipse that keeps its shape."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from wrm_cli.bundle.parts.fire import Sighting
from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.language import mark, say

_SQUARE_METRES = 10_000
"""In a hectare."""
_NO_ACCELERATION = mark(
    "A new fire takes some 20 minutes to near its steady speed. That is left out, so the first"
    " hour is overstated."
)
_RANGES = {
    "area": (Finding("the_area"), 0, 1e6, " ha"),
    "spread": (Finding("the_spread"), 0, 1000, " m/min"),
    "length_ratio": (Finding("the_length_ratio"), 1, 20, ""),
    "hours": (Finding("the_hours"), 0.1, 720, " h"),
}


def length_ratio_in(wind: float) -> float:
    """From the 10 m wind in km/h: Forestry Canada (1992), equation 79, for fuels but grass."""
    return float(1 + 8.729 * (1 - math.exp(-0.030 * wind)) ** 2.155)


def length_ratio_of(area: float, perimeter: float) -> float | None:
    """Of the ellipse with these hectares and km. None if no likely one has them."""

    def is_longer(hundredths: int) -> bool:
        unit = FirstReport(area=1, spread=0, length_ratio=hundredths / 100, hours=1)
        return unit.perimeter_at(0) * math.sqrt(area) >= perimeter

    found = 100 + bisect_left(range(100, 1001), True, key=is_longer)
    return found / 100 if area and perimeter and found <= 1000 else None


@dataclass(frozen=True, kw_only=True)
class FirstReport:
    area: float
    """Hectares, now."""
    spread: float
    """Metres a minute, at the head."""
    length_ratio: float
    hours: float
    """How far ahead to forecast."""
    seen: Sighting | None = None
    """The shape that gave the area, with its perimeter in km."""

    def __post_init__(self) -> None:
        errors = [
            Finding("figure_out_of_range", what=what, value=value, unit=unit, low=low, high=high)
            for name, (what, low, high, unit) in _RANGES.items()
            if not low <= (value := getattr(self, name)) <= high
        ]
        if not (self.area or self.spread):
            errors.append(Finding("no_fire_reported"))
        if errors:
            raise InputError(errors)

    def summary(self) -> list[str]:
        """What was understood, what follows from it, and how far to trust that."""
        end = self.hours * 60
        return [
            say(
                "Now: {area:,.1f} ha and {perimeter:,.2f} km of perimeter, {length_ratio:.2f}"
                " times as long as broad. The head spreads at {spread:.4g} m/min.",
                area=self.area,
                perimeter=self.perimeter_at(0),
                length_ratio=self.length_ratio,
                spread=self.spread,
            ),
            say(
                "In {hours:.4g} h: {area:,.1f} ha and {perimeter:,.2f} km of perimeter.",
                hours=self.hours,
                area=self.area_at(end),
                perimeter=self.perimeter_at(end),
            ),
            say(
                "This is a free-burning estimate in steady conditions. It knows nothing of slope,"
                " fuel, spotting or a change of wind."
            ),
            *([] if self.area else [say(_NO_ACCELERATION)]),
        ]

    def area_at(self, minutes: float) -> float:
        """In hectares."""
        return math.pi * self._semi_axis(minutes) ** 2 / self.length_ratio / _SQUARE_METRES

    def perimeter_at(self, minutes: float) -> float:
        """In km. A mapped perimeter gains what the ellipse's does."""
        edge = self._edge_at(minutes)
        return edge - self._edge_at(0) + self.seen.perimeter if self.seen else edge

    def _edge_at(self, minutes: float) -> float:
        """By Ramanujan's second approximation."""
        long = self._semi_axis(minutes) / 1000
        h = ((self.length_ratio - 1) / (self.length_ratio + 1)) ** 2
        correction = 1 + 3 * h / (10 + math.sqrt(4 - 3 * h))
        return math.pi * (long + long / self.length_ratio) * correction

    def _semi_axis(self, minutes: float) -> float:
        """The long one, in metres. The head lies 1 + e times that from the ignition, a focus."""
        eccentricity = math.sqrt(1 - 1 / self.length_ratio**2)
        now = math.sqrt(self.area * _SQUARE_METRES * self.length_ratio / math.pi)
        return now + minutes * self.spread / (1 + eccentricity)
