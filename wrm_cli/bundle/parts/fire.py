"""The fire table: increments by period as in the paper, or a simulator's running totals."""

from decimal import Decimal
from itertools import accumulate, pairwise
from typing import NamedTuple

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.parts import resampling, time_axis
from wrm_cli.bundle.parts.assumed_units import warn_of_assumed_units
from wrm_cli.bundle.parts.outline import outline_now
from wrm_cli.bundle.parts.row_times import step_between
from wrm_cli.bundle.parts.time_axis import Axis
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.headings import respelled
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem.fire import Outline

_LARGEST_DIP = 0.25
"""A simulated perimeter shrinks a little when fronts merge. A deeper fall is no running total."""


class FireTable(NamedTuple):
    """With no periods if the table has errors that hide them."""

    table: Table
    rows: list[list[int]]
    """For each period, the indexes of the rows that describe it."""
    growth: tuple[float, ...] = ()
    loss: tuple[float, ...] = ()
    loss_before: float | None = 0
    """The part of period 1's loss that came before it. None if a total does not tell."""
    opening_growth: float = 0
    outline: Outline = ()


class Sighting(NamedTuple):
    """The fire now, as a single shape gives it."""

    perimeter: float
    area: float
    outline: Outline


def sighting_in(table: Table, units: Units) -> Sighting | None:
    """None unless the table is one row, at minute 0, with a perimeter and an area."""
    if len(table) != 1 or table[c.ELAPSED].texts != ["0"]:
        return None
    perimeter, area = (units.amounts(table[own])[0] for own in (c.TOTAL_PERIMETER, c.BURNED_AREA))
    return Sighting(perimeter, area, outline_now(table, [(0, 0)])) if perimeter and area else None


def read_fire(
    table: Table, units: Units, loss_per_hectare: float | None, loss_so_far: float = 0
) -> FireTable:
    if seen := sighting_in(table, units):
        raise Place(table.place.file).refusal("single_shape", area=seen.area)
    has_time = c.ELAPSED in table or c.CLOCK in table
    has_time |= c.PERIOD not in table and (c.HOUR in table or c.DATE in table)
    timed = has_time and not (c.PERIOD in table and (c.GROWTH in table or c.LOSS in table))
    axis, parts = time_axis.by_time(table, units) if timed else (time_axis.by_period(table), {})
    perimeter, loss = _choose(table, c.PERIMETERS, timed), _choose(table, c.LOSSES, timed)
    lengths, losses = (units.amounts(series, Finding("give_value")) for series in (perimeter, loss))
    if timed and not any(column in table for column in c.LOSSES):
        losses = [0.0] * len(table)
    price = _price(loss, loss_per_hectare, units)
    if axis is None:
        return FireTable(table, [])
    times = [time for time, _ in axis]
    rows = [[index, *parts.get(index, ())] for _, index in axis]
    fire = FireTable(
        table, [[i for n in span for i in rows[n]] for span in resampling.spans(times)]
    )
    if None in lengths or None in losses:
        return fire
    if has_time and not timed:
        _check_step(table, axis, units)
    lengths_in_order = [_sum(lengths, indexes) for indexes in rows]
    losses_in_order = [_sum(losses, indexes) * price for indexes in rows]
    if perimeter.heading.column is not c.GROWTH:
        last = max(_sum(losses, indexes) for indexes in rows)
        warn_of_assumed_units(perimeter, max(lengths_in_order), loss, last, units)
    growth = _growth(perimeter, axis, lengths_in_order)
    opening = _opening_growth(table, axis, lengths_in_order, growth[0], units)
    fire = fire._replace(growth=growth, opening_growth=opening, outline=outline_now(table, axis))
    if loss.heading.column is c.LOSS or (loss.heading.column is c.SOME_LOSS and not timed):
        _warn_if_totals(loss, losses_in_order, slowing=True)
        return fire._replace(loss=tuple(losses_in_order))
    totals = _never_falling(loss, axis, losses_in_order)
    before = resampling.interpolated(times, totals, 0) if times[0] <= 0 else None
    if before is None:
        times, totals = [0, *times], [min(loss_so_far, totals[0]), *totals]
    ends = [resampling.interpolated(times, totals, n) for n in range(1, len(fire.rows) + 1)]
    return fire._replace(loss=resampling.increments(ends), loss_before=before)


def _sum(values: list[float | None], indexes: list[int]) -> float:
    """As decimals, so that 0.1 and 0.2 are 0.3."""
    return float(sum(Decimal(str(values[index] or 0)) for index in indexes))


def _choose(table: Table, columns: tuple[Column, ...], timed: bool) -> Series:
    """The one column of these that gives the quantity. The first is increments, the next totals."""
    step, total = columns[:2]
    given = [table[column] for column in columns if column in table]
    if not given:
        _report_lacking(table, columns, timed)
        return table[total]
    series, findings = given[0], table.findings
    if timed and series.heading.column is step and given[1:]:
        series = given[1]
    for other in given:
        if other is not series and other.heading.column is not c.BURNED_AREA:
            findings.warn(other.place(), "fire_column_ignored", title=series.title)
    column = series.heading.column
    unclear = column is c.SOME_PERIMETER or (column is c.SOME_LOSS and c.GROWTH not in table)
    if timed and column is step:
        findings.error(series.place(), "increments_by_time", total=total.name)
        return Series(table, series.heading, "", [""] * len(table))
    if unclear and not timed:
        as_step, as_total = (respelled(series.title, own.name) for own in (step, total))
        findings.error(series.place(), "increments_or_totals", step=as_step, total=as_total)
        return Series(table, series.heading, "", [""] * len(table))
    return series


def _report_lacking(table: Table, columns: tuple[Column, ...], timed: bool) -> None:
    step, total = columns[:2]
    if table.misspelled.intersection(columns):
        return
    if not timed:
        table.require([step], Finding("add_step_or_total", step=step.name, total=total.name))
    elif step is c.GROWTH:
        table.findings.error(table.place, "no_perimeter_column")
    elif any(column in table for column in c.PERIMETERS):
        table.findings.warn(table.place, "no_loss")


def _price(loss: Series, loss_per_hectare: float | None, units: Units) -> float:
    if loss.heading.column is not c.BURNED_AREA:
        return 1
    if loss_per_hectare is None and units.time:
        loss.table.findings.error(loss.place(), "area_without_price")
    return loss_per_hectare or 0


def _growth(series: Series, axis: Axis, values: list[float]) -> tuple[float, ...]:
    if series.heading.column is c.GROWTH:
        _warn_if_totals(series, values, slowing=False)
        return tuple(values)
    times, totals = [time for time, _ in axis], _never_falling(series, axis, values)
    ends = range(1, int(times[-1]) + 1)
    if any(b > max(a, 0) + 1 for a, b in pairwise([0, *times])):
        series.table.findings.warn(series.place(), "rows_far_apart")
    return resampling.increments([resampling.at_least(times, totals, end) for end in ends])


def _opening_growth(
    table: Table, axis: Axis, lengths: list[float], first: float, units: Units
) -> float:
    """As its own column states it, or else from the running total at the start."""
    series = table[c.OPENING_GROWTH]
    stated = units.amounts(series)
    for index in (index for _, index in axis[1:] if stated[index]):
        table.findings.error(series.place(index), "first_growth_repeated")
    if (own := stated[axis[0][1]]) is not None or axis[0][0] > 0:
        return own or 0
    before = resampling.interpolated([time for time, _ in axis], list(accumulate(lengths, max)), 0)
    return resampling.increments([first], before)[0]


def _never_falling(series: Series, axis: Axis, values: list[float]) -> list[float]:
    findings, peaks = series.table.findings, list(accumulate(values, max))
    for value, peak, (_, index) in zip(values, peaks, axis, strict=True):
        # A mapped perimeter may really fall so far, as a bay closes.
        if value < peak * (1 - _LARGEST_DIP) and c.OUTLINE not in series.table:
            findings.error(series.place(index), "total_falls")
            break
        if value < peak:
            findings.warn(series.place(index), "total_dips", once=True)
    return peaks


def _warn_if_totals(series: Series, values: list[float], slowing: bool) -> None:
    """Losses per period often rise steadily, so they are suspect only if they rise `slowing`."""
    rising = len(values) >= 3 and all(a <= b for a, b in pairwise(values))
    if rising and 0 < values[0] < values[-1] and not (slowing and values[1] > 1.5 * values[0]):
        total = c.TOTAL_LOSS if slowing else c.TOTAL_PERIMETER
        series.table.findings.warn(
            series.place(), "running_totals", once=True, title=respelled(series.title, total.name)
        )


def _check_step(table: Table, axis: Axis, units: Units) -> None:
    """Times beside the period numbers are only labels, but they may betray another step."""
    labels = step_between(table, axis[0][1], axis[1][1]) if axis[1:] else None
    if labels is not None and units.time and units.in_periods(labels) != 1:
        table.findings.error(
            table.place, "rows_not_periods", apart=labels, minutes=units.period_minutes
        )
