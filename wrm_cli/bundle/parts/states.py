"""The initial state: a table of its own, or more columns of the resources table."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import Names, loose
from wrm_cli.bundle.parts.availability import read_availability
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.parts.units import Time, Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Resource, State
from wrm_cli.domain.problem.position import start_of


def read_states(table: Table, fleet: Fleet | None, units: Units) -> dict[str, State]:
    """With no fleet to match it to, the table is still checked."""
    table.require((c.NAME, *c.PAPER_STATE))
    units.warn_of_bare_times(table)
    states = states_in(table, units, c.PAPER_STATE)
    if fleet is None:
        return {}
    rows = fleet.rows if table is fleet.table else match_rows(table, fleet)
    for name, index in rows.items():
        check_trip(fleet.resources[name], states[index], table, index)
        check_against(fleet.resources[name], states[index], table, index, units)
    return {name: states[index] for name, index in rows.items()}


def states_in(table: Table, units: Units, required: Collection[Column]) -> list[State]:
    """Of each row. A `required` column may have no blanks."""
    here, elsewhere, paid, withdrawn, due = (
        table[column].read(words.flag, Finding("write_flag") if column in required else None)
        for column in (
            c.ON_THIS_FIRE,
            c.ON_OTHER_FIRE,
            c.FIXED_COST_PAID,
            c.WITHDRAWN,
            c.ON_ITS_WAY,
        )
    )
    amounts = {
        column: units.times(table[column], Finding("write_0") if column in required else None)
        for column in (*c.PAPER_STATE[2:], c.TO_BASE, c.REST_DUE, c.OFF_DUTY, c.DAY_SPAN, c.HOME_IN)
    }
    times = {column: list(_periods(table, column, amounts[column], units)) for column in amounts}
    first, last = read_availability(table, units)
    sorties = table[c.SORTIES_TODAY].read(table.numerals.whole)
    for index in range(len(table)):
        if here[index] and elsewhere[index]:
            table.findings.error(table[c.ON_OTHER_FIRE].place(index), "on_two_fires")
        since, taken = amounts[c.SINCE_REST][index], amounts[c.REST_TAKEN][index]
        if since and taken and units.minutes(taken) > units.minutes(since):
            texts = [table[column].texts[index] for column in (c.REST_TAKEN, c.SINCE_REST)]
            table.findings.error(
                table[c.REST_TAKEN].place(index), "rest_above_duty", taken=texts[0], since=texts[1]
            )
    return [
        State(
            on_this_fire=bool(here[index]),
            on_other_fire=bool(elsewhere[index]),
            arrival_periods=times[c.ARRIVAL][index] or 0,
            periods_since_rest=times[c.SINCE_REST][index] or 0,
            rest_taken=times[c.REST_TAKEN][index] or 0,
            used_today=times[c.USED_TODAY][index] or 0,
            fixed_cost_paid=bool(paid[index]),
            periods_to_base=times[c.TO_BASE][index],
            rest_due=times[c.REST_DUE][index] or 0,
            off_duty_periods=times[c.OFF_DUTY][index] or 0,
            day_span=times[c.DAY_SPAN][index],
            sorties_today=int(sorties[index] or 0),
            on_its_way=bool(due[index]),
            home_in=times[c.HOME_IN][index] or 0,
            available_from=first[index],
            available_until=last[index],
            withdrawn=bool(withdrawn[index]),
        )
        for index in range(len(table))
    ]


def _periods(
    table: Table, column: Column, amounts: list[Time | None], units: Units
) -> Iterator[int | None]:
    series = table[column]
    for index, amount in enumerate(amounts):
        if amount is None:
            yield None
        else:
            yield units.periods(amount, column, series.place(index), table.findings)


def match_rows(table: Table, fleet: Fleet, complete: bool = True) -> dict[str, int]:
    """Each resource's row. For one fire they must be `complete`: no arrival is safe to assume."""
    if c.NAME not in table or c.NAME not in fleet.table:
        return {}
    series, findings, known = table[c.NAME], table.findings, Names(fleet.resources)
    rows: dict[str, int] = {}
    strangers: list[tuple[str, Place]] = []
    for index, text in enumerate(series.read(words.name, Finding("name_resource"))):
        name = text and known.find(text)
        if name in rows:
            findings.error(
                series.place(index),
                "already_on_row",
                text=name,
                first_row=table.row_numbers[rows[name]],
            )
        elif name:
            rows[name] = index
        elif text:
            strangers.append((text, series.place(index)))
    absent = dict.fromkeys(name for name in fleet.resources if name not in rows)
    for text, place in strangers:
        meant = findings.nearest(text, absent)
        absent.pop(meant or "", None)
        remedy = Finding("did_you_mean", name=meant) if meant else Finding("add_to_resources")
        findings.error(place, "state_of_unknown", text=text, remedy=remedy)
    for name in absent if complete else ():
        findings.error(Place(table.place.file), "no_state_row", text=name)
    return rows


def _is_out(resource: Resource, state: State) -> bool:
    start = start_of(replace(resource, state=state))
    return start.away or start.home > 0


def check_trip(resource: Resource, state: State, table: Table, index: int) -> None:
    place = table[c.TO_BASE].place(index)
    if state.periods_to_base is not None and not state.on_this_fire:
        table.findings.error(place, "trip_without_fire", text=resource.name)
    elif (state.periods_to_base or 0) > resource.travel_periods:
        table.findings.error(place, "beyond_base", text=resource.name)


def check_against(resource: Resource, state: State, table: Table, index: int, units: Units) -> None:
    findings, name = table.findings, resource.name

    def place(column: Column) -> Place:
        return table[column].place(index)

    group = table[c.GROUP].texts[index] if c.GROUP in table else ""
    if group and resource.group and loose(group) != loose(resource.group):
        findings.error(place(c.GROUP), "groups_disagree", text=name, group=resource.group)
    free = not (state.on_this_fire or state.on_other_fire or state.fire or state.periods_to_base)
    resting = state.rest_due or (resource.base and state.rest_taken)
    if free and resource.rest_periods and state.periods_since_rest and not resting:
        findings.warn(place(c.SINCE_REST), "counted_as_rested", once=True, text=name)
    unbroken = state.periods_since_rest - state.rest_taken
    if (
        not free
        and resource.rest_periods
        and unbroken > max(state.used_today, resource.max_work_periods)
    ):
        hours = units.period_minutes / 60
        findings.warn(
            place(c.SINCE_REST),
            "duty_above_today",
            once=True,
            text=name,
            unbroken=unbroken * hours,
            today=state.used_today * hours,
        )
    if state.sorties_today and not (state.used_today or _is_out(resource, state)):
        findings.error(place(c.SORTIES_TODAY), "sorties_without_duty", text=name)
    if state.used_today > resource.max_daily_periods > 0:
        findings.warn(place(c.USED_TODAY), "past_daily_limit", once=True, text=name)
