"""What the user asks of one advance, with times and figures as they were typed."""

from dataclasses import dataclass, field
from pathlib import Path

from wrm_cli.bundle.parts.fire import Sighting
from wrm_cli.bundle.shapes import Hints
from wrm_cli.domain.settings import Covers


@dataclass(frozen=True, kw_only=True)
class Request:
    periods: int | str | None = None
    """Or a time: 30min, 17:30. With neither this nor `at`, the number comes from the clock."""
    at: str | None = None
    """It is now this time. It takes the place of `periods`."""
    to: Path | None = None
    """A new folder for the next bundle. None advances in place."""
    results: Path | None = None
    forecast: Path | None = None
    forecast_covers: Covers = Covers.WHOLE
    hints: Hints = field(default_factory=Hints)
    """For a forecast that is a GIS file."""
    seen: Sighting | None = None
    """The single shape that gave `area`."""
    actual: Path | None = None
    new_day: bool = False
    period_minutes: float | None = None

    fire: str | None = None
    """In a province, the one that the forecast and the reports of the fire are about."""
    line: str | None = None
    """The line that really holds. This and what follows are reports, as of the step's end."""
    open: str | None = None
    """The perimeter that is still open."""
    area: str | None = None
    spread: str | None = None
    wind: str | None = None
    down: tuple[str, ...] = ()
    """Each is NAME or NAME=TIME, like `back`."""
    back: tuple[str, ...] = ()
    late: tuple[str, ...] = ()
    """Each is NAME=TIME."""
    contained: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.periods, int) and self.periods < 0:
            raise ValueError("periods must not be negative")

    @property
    def by_clock(self) -> bool:
        return self.at in ("now", "ahora") or (self.at is None and self.periods is None)

    @property
    def has_reports(self) -> bool:
        return bool(self.down or self.back or self.late) or self.reports_fire

    @property
    def reports_fire(self) -> bool:
        figures = self.line, self.open, self.area, self.spread, self.wind
        return self.contained or any(figure is not None for figure in figures)
