"""GIS files as a fire table: a row for each time, with the perimeter, the area and the outline.

Start at `table.read_shapes`. It goes through `sources` (folders and archives), `markup` and
`binary` (each format's features), `ground` (coordinates), `rings` (what has burned), `times` and
`growth`. Only this module and `table` can be imported without the extra `gis`.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from wrm_cli.domain.problem.fire import Outline


@dataclass(frozen=True, kw_only=True)
class Hints:
    """What the user says where the files leave a doubt, as it was typed."""

    crs: str | None = None
    """Such as EPSG:25829, or `local` for plain metres."""
    time_field: str | None = None
    every: str | None = None
    """The time from one shape to the next."""
    where: tuple[str, ...] = ()
    """Each is FIELD=VALUE."""

    def __bool__(self) -> bool:
        return any(vars(self).values())


class Clock(NamedTuple):
    moment: datetime
    tells: Literal["moment", "day", "yearless", "time of day"] = "moment"
    """What it leaves out is made up."""


class Stage(NamedTuple):
    """The fire at one time."""

    minutes: float
    """Since the simulation began, or else since the first shape. A single shape is at 0."""
    clock: Clock | None
    perimeter: float
    """In km."""
    area: float
    """In hectares."""
    outline: Outline
    """Empty for plain metres, which have no place on Earth."""
