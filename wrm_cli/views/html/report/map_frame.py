"""Latitude and longitude on a page, and labels that keep clear of each other."""

from collections.abc import Iterator, Sequence
from math import cos, floor, hypot, log10, radians, sin
from typing import NamedTuple

_KM_A_DEGREE = 111.2
_PADDING = 44
_LEAST_KM = 1.0
"""What a map of one point covers."""
_REACHES = (11, 22, 40, 64, 96)
_BEARINGS = (0, 180, 315, 45, 225, 135, 270, 90)


class Spot(NamedTuple):
    x: float
    y: float


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def overlap(self, other: "Box") -> float:
        across = min(self.x + self.width, other.x + other.width) - max(self.x, other.x)
        down = min(self.y + self.height, other.y + other.height) - max(self.y, other.y)
        return max(0, across) * max(0, down)

    def nearest(self, spot: Spot) -> Spot:
        x = min(max(spot.x, self.x), self.x + self.width)
        return Spot(x, min(max(spot.y, self.y), self.y + self.height))


class Frame:
    """An equirectangular view with north up, which is true to scale over a province."""

    def __init__(self, points: Sequence[tuple[float, float]], width: int, tallest: int) -> None:
        latitudes = [latitude for latitude, _ in points]
        self._origin = (min(latitudes) + max(latitudes)) / 2, points[0][1]
        xs, ys = zip(*map(self._kilometres, points), strict=True)
        across, down = (max(_LEAST_KM, max(values) - min(values)) for values in (xs, ys))
        self.scale: float = min((width - 2 * _PADDING) / across, (tallest - 2 * _PADDING) / down)
        """Pixels to the kilometre."""
        self.width = width
        self.height = max(round(down * self.scale) + 2 * _PADDING, tallest // 2)
        self._middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        self._taken = [Box(0, self.height - 30, width / 3 + 50, 30), Box(width - 30, 0, 30, 44)]
        """The scale bar and the north arrow come first."""

    def spot(self, point: tuple[float, float]) -> Spot:
        x, y = (a - b for a, b in zip(self._kilometres(point), self._middle, strict=True))
        return Spot(
            round(self.width / 2 + x * self.scale, 1), round(self.height / 2 - y * self.scale, 1)
        )

    def bar(self) -> tuple[float, float]:
        """A round number of kilometres, and its pixels."""
        most = self.width / 3 / self.scale
        unit: float = 10.0 ** floor(log10(most))
        length = max(step * unit for step in (1, 2, 5) if step * unit <= most * (1 + 1e-9))
        return length, round(length * self.scale, 1)

    def keep_clear(self, spot: Spot) -> None:
        self._taken.append(Box(spot.x - 8, spot.y - 8, 16, 16))

    def keep_way_clear(self, start: Spot, end: Spot) -> None:
        """Only where it leaves a place and where it arrives, since that is where labels go."""
        length = hypot(end.x - start.x, end.y - start.y)
        for along, half in ((_REACHES[1], 2), (length - _REACHES[0], 5), (length - _REACHES[1], 2)):
            part = min(1, max(0, along / length))
            x, y = (a + (b - a) * part for a, b in zip(start, end, strict=True))
            self._taken.append(Box(x - half, y - half, 2 * half, 2 * half))

    def label(self, spot: Spot, width: float, height: float) -> Box:
        """The nearest free place, or else the least crowded."""
        best, least = Box(*spot, width, height), float("inf")
        for box in self._around(spot, width, height):
            if (crowding := sum(map(box.overlap, self._taken))) < least:
                best, least = box, crowding
            if not least:
                break
        self._taken.append(best)
        return best

    def _around(self, spot: Spot, width: float, height: float) -> Iterator[Box]:
        for reach in _REACHES:
            for bearing in map(radians, _BEARINGS):
                dx, dy = cos(bearing), sin(bearing)
                x = spot.x + dx * reach - width * (1 - round(dx)) / 2
                y = spot.y + dy * reach - height * (1 - round(dy)) / 2
                if 2 <= x <= self.width - width - 2 and 2 <= y <= self.height - height - 2:
                    yield Box(round(x, 1), round(y, 1), width, height)

    def _kilometres(self, point: tuple[float, float]) -> tuple[float, float]:
        east = (point[1] - self._origin[1] + 180) % 360 - 180
        north = point[0] - self._origin[0]
        return east * _KM_A_DEGREE * cos(radians(self._origin[0])), north * _KM_A_DEGREE


def arrow(start: Spot, end: Spot, bend: float) -> tuple[str, str] | None:
    """The paths of a shaft and its head. It bends to its left, so two ways do not coincide."""
    dx, dy = end.x - start.x, end.y - start.y
    if hypot(dx, dy) < 16:
        return None
    via = Spot(start.x + dx / 2 + dy * bend, start.y + dy / 2 - dx * bend)
    last = hypot(end.x - via.x, end.y - via.y)
    ux, uy = (end.x - via.x) / last, (end.y - via.y) / last

    def back(along: float, aside: float = 0) -> str:
        return f"{end.x - ux * along + uy * aside:.1f},{end.y - uy * along - ux * aside:.1f}"

    shaft = f"M{start.x},{start.y} Q{via.x:.1f},{via.y:.1f} {back(14)}"
    return shaft, f"M{back(6)} L{back(16, 4.5)} L{back(16, -4.5)}Z"
