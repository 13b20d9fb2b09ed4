"""The initial state: a table of its own, or more columns of the resources table."""

from collections.abc import Iterator

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import Names, loose, shown
from wrm_cli.bundle.parts.availability import read_availability
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.parts.units import Time, Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.problem import Resource, State


def read_states(table: Table, fleet: Fleet | None, units: Units) -> dict[str, State]:
    """With no fleet to match it to, the table is still checked."""
    table.require((c.NAME, *c.PAPER_STATE))
    units.warn_of_bare_times(table)
    states = _states(table, units)
    if fleet is None:
        return {}
    rows = fleet.rows if table is fleet.table else _match(table, fleet)
    for name, index in rows.items():
        _check_against(fleet.resources[name], states[index], table, index, units)
    return {name: states[index] for name, index in rows.items()}


def _states(table: Table, units: Units) -> list[State]:
    here, elsewhere, paid, withdrawn, due = (
        table[column].read(words.flag, "Write 1 or 0." if column in c.PAPER_STATE else None)
        for column in (
            c.ON_THIS_FIRE,
            c.ON_OTHER_FIRE,
            c.FIXED_COST_PAID,
            c.WITHDRAWN,
            c.ON_ITS_WAY,
        )
    )
    amounts = {
        column: units.times(table[column], "Write 0 for none." if column in c.PAPER_STATE else None)
        for column in (*c.PAPER_STATE[2:], c.TO_BASE, c.REST_DUE, c.OFF_DUTY, c.DAY_SPAN, c.HOME_IN)
    }
    times = {column: list(_periods(table, column, amounts[column], units)) for column in amounts}
    first, last = read_availability(table, units)
    for index in range(len(table)):
        if here[index] and elsewhere[index]:
            message = "ITW and IOW are both set, but a resource is on one fire at most"
            table.findings.error(table[c.ON_OTHER_FIRE].place(index), message, "Set one to 0.")
        since, taken = amounts[c.SINCE_REST][index], amounts[c.REST_TAKEN][index]
        if since and taken and units.minutes(taken) > units.minutes(since):
            message = "CRP ({}) is above CWP ({})".format(
                *(table[column].texts[index] for column in (c.REST_TAKEN, c.SINCE_REST))
            )
            remedy = "CWP includes the rest taken so far: add CRP to it."
            table.findings.error(table[c.REST_TAKEN].place(index), message, remedy)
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


def _match(table: Table, fleet: Fleet) -> dict[str, int]:
    """Each resource's row. One without a row is an error: no arrival time is safe to assume."""
    if c.NAME not in table or c.NAME not in fleet.table:
        return {}
    series, findings, known = table[c.NAME], table.findings, Names(fleet.resources)
    rows: dict[str, int] = {}
    strangers: list[tuple[str, Place]] = []
    for index, text in enumerate(series.read(words.name, "Name the resource.")):
        name = text and known.find(text)
        if name in rows:
            message = f"{shown(name)} is already on row {table.row_numbers[rows[name]]}"
            findings.error(series.place(index), message, "Keep one of the two.")
        elif name:
            rows[name] = index
        elif text:
            strangers.append((text, series.place(index)))
    absent = dict.fromkeys(name for name in fleet.resources if name not in rows)
    for text, place in strangers:
        meant = findings.nearest(text, absent)
        absent.pop(meant or "", None)
        remedy = f"Did you mean {meant}?" if meant else "Add it there, or remove this row."
        findings.error(place, f"{shown(text)} is not in the resources table", remedy)
    for name in absent:
        remedy = (
            "Add one. A rested resource that is free has its arrival time in A, and 0 elsewhere."
        )
        findings.error(Place(table.place.file), f"has no row for {shown(name)}", remedy)
    return rows


def _check_against(
    resource: Resource, state: State, table: Table, index: int, units: Units
) -> None:
    findings, name = table.findings, shown(resource.name)

    def place(column: Column) -> Place:
        return table[column].place(index)

    group = table[c.GROUP].texts[index] if c.GROUP in table else ""
    if group and resource.group and loose(group) != loose(resource.group):
        message = f"{name} is in group {shown(resource.group)} in the resources table"
        findings.error(place(c.GROUP), message, "Make the two agree.")
    if state.periods_to_base is not None and not state.on_this_fire:
        message = f"{name} is not on this fire, so it has no trip to its base"
        findings.error(place(c.TO_BASE), message, "Leave it blank, or set ITW.")
    elif (state.periods_to_base or 0) > resource.travel_periods:
        message = f"{name} is further from its base than its TRP"
        findings.error(place(c.TO_BASE), message, "Give at most TRP.")
    free = not (state.on_this_fire or state.on_other_fire)
    if free and resource.rest_periods and state.periods_since_rest and not state.rest_due:
        message = f"{name} is on no fire, so it counts as rested whatever its CWP"
        findings.warn(place(c.SINCE_REST), message, "If it must rest first, give rest_due.", "free")
    unbroken = state.periods_since_rest - state.rest_taken
    if (
        not free
        and resource.rest_periods
        and unbroken > max(state.used_today, resource.max_work_periods)
    ):
        hours = (f"{n * units.period_minutes / 60:.3g} h" for n in (unbroken, state.used_today))
        message = "{} has been on duty for {} since its last rest, but for only {} today"
        remedy = "Check CWP and CUP. A time may state its unit, as in 90 min."
        findings.warn(place(c.SINCE_REST), message.format(name, *hours), remedy, "unfitting")
    if state.used_today > resource.max_daily_periods > 0:
        message = f"{name} is already past its daily limit"
        findings.warn(place(c.USED_TODAY), message, "Check CUP and UP.", "spent")
