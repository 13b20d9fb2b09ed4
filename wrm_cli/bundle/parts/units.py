"""The bundle's units: what a bare number means, and how times become whole periods."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from math import ceil, floor, log
from typing import Literal

from wrm_cli.bundle.csv_text import number_text
from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.tables import clock
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column, Datatype
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem.clock import wall_clock
from wrm_cli.quantities import BadValueError, Unit, measure
from wrm_cli.quantities.notation import readings, split, states_unit
from wrm_cli.quantities.units import (
    PERIOD,
    convert,
    currency_in,
    is_length,
    is_money,
    is_time,
    minutes_in,
    unit_in,
)

TimeUnit = Literal["periods", "minutes"]
DAY_MINUTES = 1440

_UNSTATED = Unit()
_ROUNDED_DOWN = (c.MAX_WORK, c.MAX_DAILY, c.REST_TAKEN, c.OFF_DUTY, c.AVAILABLE_UNTIL)
"""Less of these is the safe side; of any other time, more is."""


@dataclass(frozen=True)
class Time:
    value: float
    unit: TimeUnit | None
    stated: bool = True
    """False if its unit is only the bundle's."""


@dataclass(frozen=True)
class Units:
    time: TimeUnit | None = "periods"
    """None when the regulations could not be read: nothing that depends on them is judged."""
    period_minutes: float = 10
    start: datetime | None = None
    length: str = "km"
    currency: str = "EUR"
    currency_assumed: bool = False
    """`currency` is only the default label, so the money may all be in another."""
    _adopted: dict[bool, str] = field(default_factory=dict, compare=False)
    """Where the length (True) or currency (False) has no label, the first unit stated."""

    @property
    def clock_start(self) -> datetime | None:
        """The start, on the clock that the tables' times follow."""
        return self.start and wall_clock(self.start)

    def in_zone_of(self, series: Series) -> "Units":
        """With the start in the time zone that a column's heading states, if it states one."""
        start, findings = self.start, series.table.findings
        if start is None:
            return self
        if (zone := clock.zone_in(f"{series.title} {series.heading.unit}")) is None:
            if name := clock.foreign_zone_in(series.title, start):
                findings.warn(series.place(), "zone_not_converted", zone=name)
            return self
        local = start.astimezone()
        if start.tzinfo is None and local.utcoffset() != zone.utcoffset(None):
            findings.error(
                series.place(),
                "zone_without_start_zone",
                zone=zone,
                example=local.isoformat(" ", "minutes"),
            )
        return replace(self, start=start.astimezone(zone))

    def amounts(self, series: Series, if_blank: Finding | None = None) -> list[float | None]:
        """A column of lengths, areas, money or rates, in the problem's units."""
        column, stated, _ = series.heading
        if column in (c.GROWTH, c.LOSS) and stated.per == PERIOD:
            stated = Unit(stated.of)
        if column.datatype in (Datatype.LINE_RATE, Datatype.COST_RATE) and is_time(stated):
            stated = Unit(per=stated.of)
        parse = partial(self.amount, column.datatype, series.table.numerals, stated=stated)
        if not _heading_fits(series, parse):
            return [None] * len(series.texts)
        values = series.read(parse, if_blank)
        if column.datatype in (Datatype.LENGTH, Datatype.LINE_RATE) and True in self._adopted:
            series.table.findings.warn(
                Place(series.place().file), "length_unit_adopted", unit=self._adopted[True]
            )
        _warn_of_bare(series, values, stated.completed(self._usual(column.datatype)))
        return values

    def amount(
        self, datatype: Datatype, numerals: Numerals, text: str, stated: Unit = _UNSTATED
    ) -> float:
        """Rates are per period. `stated` is the heading's unit."""
        if self.time is None:
            return numerals.amount(text)
        word, of_length = (
            split(text)[1].of or stated.of,
            datatype in (Datatype.LENGTH, Datatype.LINE_RATE),
        )
        if self.currency_assumed and (code := currency_in(word)):
            self._adopted.setdefault(False, code)
        elif not self._usual(datatype).of and (is_length(word) if of_length else is_money(word)):
            self._adopted[of_length] = word
        usual = self._usual(datatype)
        if word == "%":
            raise BadValueError("percentage", text=text)
        wanted = Unit(usual.of, PERIOD if usual.per == "h" else usual.per)
        return measure(text, wanted, stated.completed(usual), numerals.amount, self.period_minutes)

    @property
    def money(self) -> str:
        """The currency that the amounts are in, whatever the label."""
        adopted = self._adopted.get(False) if self.currency_assumed else None
        return adopted.upper() if adopted else self.currency

    def warn_of_currency(self, place: Place, findings: Findings) -> None:
        if self.money != self.currency:
            findings.warn(place, "currency_assumed", money=self.money, currency=self.currency)

    def _usual(self, datatype: Datatype) -> Unit:
        """What a bare number is in."""
        length = unit_in(self.length).of or self._adopted.get(True, "")
        money = self._adopted.get(False) or unit_in(self.currency).of
        if datatype in (Datatype.LINE_RATE, Datatype.COST_RATE):
            per = "h" if self.time == "minutes" else PERIOD
            return Unit(length if datatype is Datatype.LINE_RATE else money, per)
        if datatype is Datatype.AREA_PRICE:
            return Unit(money, "ha")
        return Unit(
            length if datatype is Datatype.LENGTH else "ha" if datatype is Datatype.AREA else money
        )

    def times(self, series: Series, if_blank: Finding | None = None) -> list[Time | None]:
        parse = partial(self.time_in, series.table.numerals, stated=series.heading.unit)
        if not _heading_fits(series, parse):
            return [None] * len(series.texts)
        times = series.read(parse, if_blank)
        usual = series.heading.unit.completed(Unit(self.time or ""))
        _warn_of_bare(series, [self.minutes(time) if time else None for time in times], usual)
        return times

    def warn_of_bare_times(self, table: Table) -> None:
        """Beside "TRP (min)", a bare WP may well be in minutes too."""
        times = [
            series for series in table.series if series.heading.column.datatype is Datatype.TIME
        ]
        own = None if self.time == "periods" else 1
        other = next((s for s in times if minutes_in(s.heading.unit.of) not in (own, None)), None)
        bare = [s for s in times if s.has_bare_numbers()]
        if self.time and other and bare:
            titles = ", ".join(series.title for series in bare)
            table.findings.warn(
                table.place, "time_unit_assumed", titles=titles, unit=self.time, other=other.title
            )

    def time_in(self, numerals: Numerals, text: str, stated: Unit = _UNSTATED) -> Time:
        if not any(stated) and not states_unit(text):
            return Time(numerals.amount(text), self.time, stated=False)
        if split(text)[1].completed(stated) == Unit(PERIOD) and readings(text):
            return Time(numerals.amount(text), "periods")
        if ":" in stated.of and readings(text) and not states_unit(text):
            if numerals.amount(text):
                raise BadValueError("not_in_stated_form", text=text, form=stated)
            return Time(0, "minutes")
        minutes = measure(text, Unit("min"), stated, numerals.amount, self.period_minutes)
        return Time(minutes, "minutes")

    def minutes(self, time: Time) -> float:
        in_periods = time.unit == "periods"
        return convert(
            time.value, Unit(PERIOD if in_periods else "min"), Unit("min"), self.period_minutes
        )

    def in_periods(self, minutes: float) -> float:
        """Without the noise that would push an exact multiple over to the next period."""
        return round(minutes / self.period_minutes, 7)

    def periods(
        self,
        time: Time,
        column: Column,
        place: Place,
        findings: Findings,
        said: Finding | None = None,
    ) -> int:
        """As whole periods. `said` is what to call the time, if not by its minutes."""
        if self.time and time.unit == "minutes":
            return self._rounded(time, said, column, place, findings)
        if self.time and time.value % 1:
            findings.error(place, "not_whole_periods", text=number_text(time.value))
        return int(time.value)

    def _rounded(
        self, time: Time, said: Finding | None, column: Column, place: Place, findings: Findings
    ) -> int:
        exact = self.in_periods(time.value)
        down = column in _ROUNDED_DOWN
        whole = floor(exact) if down else ceil(exact)
        length, said = (
            number_text(self.period_minutes),
            said or Finding("minutes", minutes=time.value),
        )
        if column in (c.MAX_WORK, c.MAX_DAILY) and 0 < exact < 1:
            findings.error(place, "limit_below_period", text=said, minutes=length)
        elif whole != exact:
            findings.warn(
                place,
                "rounded_down" if down else "rounded_up",
                once=True,
                text=said,
                period=length,
                minutes=whole * self.period_minutes,
            )
        return whole


def _heading_fits(series: Series, parse: Callable[[str], object]) -> bool:
    """A heading's unit is judged once, not in every cell."""
    try:
        parse("0")
    except BadValueError as bad:
        fields = {**bad.fields, "text": Finding("the_column")}
        series.table.findings.error(series.place(), bad.code, **fields)
        return False
    return True


def _warn_of_bare(series: Series, values: list[float | None], usual: Unit) -> None:
    """Under "2 h", a bare 3 is more likely three hours than three minutes."""
    stated = set(filter(states_unit, set(series.texts)))
    cells = [
        (index, text, written, value)
        for index, (text, value) in enumerate(zip(series.texts, values, strict=True))
        if stated and value and (written := min(readings(text).values(), default=0))
    ]
    model = next((cell for cell in cells if cell[1] in stated), None)
    if model is None:
        return
    _, other, other_written, other_value = model
    for index, text, written, value in cells:
        as_written, as_read = log(written) - log(other_written), log(value) - log(other_value)
        if text not in stated and abs(as_written) + 0.5 < abs(as_read):
            series.table.findings.warn(
                series.place(index), "bare_time", once=True, text=text, other=other, unit=usual
            )
