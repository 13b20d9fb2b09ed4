"""The bundle's units, and its times and rates in periods."""

import math
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column, Kind
from wrm_cli.bundle.tables.headings import units_in
from wrm_cli.bundle.tables.table import Table

TimeUnit = Literal["periods", "minutes"]
DAY_MINUTES = 1440

_ROUNDED_DOWN = (c.MAX_WORK, c.MAX_DAILY, c.REST_TAKEN, c.OFF_DUTY, c.AVAILABLE_UNTIL)
"""Less of these is the safe side; of any other time, more is."""


class Units(NamedTuple):
    time: TimeUnit | None = "periods"
    """None when the regulations could not be read: nothing that depends on them is judged."""
    period_minutes: float = 10
    start: datetime | None = None
    length: str = "km"
    currency: str = "EUR"

    def rate(self, value: float) -> float:
        """Per period, from the bundle's own unit."""
        return per_period(value, self.period_minutes) if self.time == "minutes" else value

    def in_periods(self, minutes: float) -> float:
        """Without the noise that would push an exact multiple over to the next period."""
        return round(minutes / self.period_minutes, 7)

    def periods(self, value: float, column: Column, place: Place, findings: Findings) -> int:
        """A time in the bundle's own unit, as whole periods."""
        if self.time == "minutes":
            return self.rounded(value, f"{number_text(value)} minutes", column, place, findings)
        if self.time and not value.is_integer():
            message = f"{number_text(value)} is not a whole number of periods"
            findings.error(place, message, "Round it, or give all times with units: minutes.")
        return int(value)

    def rounded(
        self, minutes: float, said: str, column: Column, place: Place, findings: Findings
    ) -> int:
        exact = self.in_periods(minutes)
        down = column in _ROUNDED_DOWN
        whole = math.floor(exact) if down else math.ceil(exact)
        length = number_text(self.period_minutes)
        if column in (c.MAX_WORK, c.MAX_DAILY) and 0 < exact < 1:
            message = f"a limit of {said} is shorter than one period of {length} minutes"
            findings.error(place, message, "Give it in minutes, or set units: periods.")
        elif whole != exact:
            message = (
                f"{said} is not a whole number of {length}-minute periods; to be safe it is "
                f"rounded {'down' if down else 'up'} to {whole * self.period_minutes:g} minutes"
            )
            findings.warn(place, message, None, "rounded")
        return whole


@lru_cache(maxsize=1024)
def per_period(per_hour: float, period_minutes: float) -> float:
    """By exact arithmetic on the digits, so that 2.7 an hour is 0.45 in ten minutes."""
    return float(Fraction(str(per_hour)) * Fraction(str(period_minutes)) / 60)


def check_stated_units(table: Table, units: Units) -> None:
    """A heading such as "TRP (min)" must agree with the regulations."""
    if units.time is None:
        return
    time, per = ("min", "h") if units.time == "minutes" else ("period", "period")
    expected = {
        Kind.TIME: time,
        Kind.LENGTH: units.length,
        Kind.MONEY: units.currency,
        Kind.AREA: "ha",
        Kind.LINE_RATE: f"{units.length} per {per}",
        Kind.COST_RATE: f"{units.currency} per {per}",
    }
    for series in table.series:
        column, stated, _ = series.heading
        if column in (c.GROWTH, c.LOSS):
            stated -= {"period"}
        if column.kind in expected and not stated <= units_in(expected[column.kind]):
            ours = expected[column.kind].strip() or "no stated unit"
            table.findings.error(
                series.place(),
                f"its heading says {', '.join(sorted(stated))}, but the bundle reads it in: {ours}",
                "Convert the column, or set units, length_unit or currency in the regulations.",
            )
