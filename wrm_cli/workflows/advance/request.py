"""What the user asks of one advance."""

from dataclasses import dataclass
from pathlib import Path

from wrm_cli.domain.settings import Covers


@dataclass(frozen=True, kw_only=True)
class Request:
    periods: int | None = None
    """None takes the number from the clock."""
    to: Path | None = None
    """A new folder for the next bundle. None advances in place."""
    results: Path | None = None
    forecast: Path | None = None
    forecast_covers: Covers = Covers.WHOLE
    actual: Path | None = None
    new_day: bool = False
    period_minutes: float | None = None

    def __post_init__(self) -> None:
        if self.periods is not None and self.periods < 0:
            raise ValueError("periods must not be negative")
