"""What the field says, as of a step's end."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from wrm_cli.bundle import Forecast
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.settings import Covers


@dataclass(frozen=True, kw_only=True)
class NewForecast:
    """Its period 1 is the first after the step."""

    values: Forecast
    covers: Covers = Covers.WHOLE
    name: str | None = None
    """Of its file, like `digest`."""
    digest: str | None = None
    observed: bool = False
    """Its growth is what the field sees now, so the errors of earlier forecasts do not apply."""
    tells_size: bool = True
    """If not, only its growth is news, and the perimeter so far stays as it was reckoned."""
    shape: float | None = None
    """The fire's length over its breadth, if this was made from a report."""


@dataclass(frozen=True, kw_only=True)
class Report:
    forecast: NewForecast | None = None
    line: float | None = None
    """The line that really holds."""
    open: float | None = None
    """The perimeter that is still open."""
    contained: bool = False
    new_day: bool = False
    amend: Callable[[Problem], Problem] = lambda later: later
    """Corrects the resources of the next problem, once the step has carried their states."""
    told: tuple[Told, ...] = ()
    """All of it, for the log."""
    fires: "Mapping[str, Report]" = field(default_factory=dict)
    """In a province, what is said of each fire or sector: the first four fields."""
