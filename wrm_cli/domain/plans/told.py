"""One thing that the field reported, as the log of a fire keeps it."""

from typing import NamedTuple


class Told(NamedTuple):
    kind: str
    """line, open, area, spread, wind, down, back, late, contained, forecast, actual or new_day.

    In a province also added, for a first report, and joined, for a bundle of one fire.
    """
    value: float | None = None
    """A length in the bundle's unit, an area in ha, a spread in m/min or a wind in km/h."""
    name: str | None = None
    """Of the resource that is down, back or late, or of the file of a forecast or a record."""
    period: int | None = None
    """For a resource: how many periods after the step's start. All else is as of the step's end."""
    fire: str | None = None
    """In a province, the fire or sector that it is about."""
