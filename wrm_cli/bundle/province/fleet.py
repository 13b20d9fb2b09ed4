"""A province's fleet: where each resource is based, how it travels, and where it is now."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.names import Names
from wrm_cli.bundle.parts.fleet import Fleet, read_fleet
from wrm_cli.bundle.parts.regulations import Regulations
from wrm_cli.bundle.parts.states import check_against, match_rows, states_in
from wrm_cli.bundle.parts.units import Units
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.columns import Column
from wrm_cli.bundle.tables.numerals import Numerals
from wrm_cli.bundle.tables.table import Series, Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import State
from wrm_cli.quantities import BadValueError, Unit, measure

_T = TypeVar("_T")
_Parse = Callable[[Numerals, Unit, str], _T]
_KMH = Unit("km", "h")
_SPEEDS = (1, 1200)
_DETOURS = (1, 10)
_LONG_TURNOUT_MINUTES = 60


def read_based_fleet(table: Table, rules: Regulations, bases: Names | None) -> Fleet:
    """With no `bases` to match it to, the table is still checked."""
    fleet = read_fleet(table, rules, trips=False)

    def column(which: Column, parse: _Parse[_T]) -> dict[str, _T | None]:
        """A blank takes its group's."""
        series, shared = table[which], of_groups(rules, which, parse)
        own = series.read(partial(parse, table.numerals, series.heading.unit))
        return {
            name: own[n] if series.texts[n] else shared.get(fleet.resources[name].group)
            for name, n in fleet.rows.items()
        }

    homes = column(c.BASE, partial(_base, bases, table.findings))
    speeds, detours = column(c.SPEED, _speed), column(c.DETOUR, detour)
    turnouts = column(c.TURNOUT, partial(_turnout, rules.units))
    _check_based(fleet, rules)
    usual, resources = of_groups(rules, c.DETOUR, detour), {}
    for name, resource in fleet.resources.items():
        speed, (turnout, bare) = speeds[name], turnouts[name] or (0, False)
        shared = usual.get(resource.group) or 1
        if speed and (own := detours[name] or shared) != shared:
            speed = round(speed * shared / own, 9)  # A longer way takes as long as a lower speed.
        if bare and turnout > _LONG_TURNOUT_MINUTES:
            place = _place_of(fleet, name, c.TURNOUT, rules)
            table.findings.warn(place, "turnout_long", once=True, minutes=turnout)
        resources[name] = replace(
            resource, base=homes[name] or "", speed=speed, turnout_minutes=turnout
        )
    return fleet._replace(resources=resources)


def of_groups(rules: Regulations, column: Column, parse: _Parse[_T]) -> dict[str, _T | None]:
    if (values := rules.values) is None:
        return {}
    read = partial(parse, values.numerals, Unit())
    return {name: values.optional(g.further.get(column), read) for name, g in rules.groups.items()}


def _place_of(fleet: Fleet, name: str, column: Column, rules: Regulations) -> Place:
    if fleet.table[column].texts[fleet.rows[name]]:
        return fleet.place(name, column)
    return rules.groups[fleet.resources[name].group].further[column].place


def _check_based(fleet: Fleet, rules: Regulations) -> None:
    table, remedy = fleet.table, Finding("give_for_group", title=c.BASE.name)
    shared = {name for name, base in of_groups(rules, c.BASE, lambda *_: True).items() if base}
    if rules.units.time is None:
        return
    if not shared:
        table.require([c.BASE], remedy)
    for name, index in fleet.rows.items():
        given = table[c.BASE].texts[index] or fleet.resources[name].group in shared
        if not given and (shared or c.BASE in table):
            table.findings.error(fleet.place(name, c.BASE), "blank", remedy=remedy)


def _base(bases: Names | None, findings: Findings, _: Numerals, __: Unit, text: str) -> str:
    text = words.name(text)
    if bases is None or (name := bases.find(text)):
        return text if bases is None else name or text
    remedy = findings.did_you_mean(text, list(bases), Finding("list_the_base"))
    raise BadValueError("unknown_base", name=text, remedy=remedy)


def _speed(numerals: Numerals, stated: Unit, text: str) -> float:
    speed = measure(text, _KMH, stated.completed(_KMH), numerals.amount)
    if not _SPEEDS[0] <= speed <= _SPEEDS[1]:
        raise BadValueError("speed_out_of_range", text=text, low=_SPEEDS[0], high=_SPEEDS[1])
    return speed


def detour(numerals: Numerals, stated: Unit, text: str) -> float:
    factor = numerals.share(text, stated)
    if not _DETOURS[0] <= factor <= _DETOURS[1]:
        raise BadValueError("detour_out_of_range", text=text, high=_DETOURS[1])
    return factor


def _turnout(units: Units, numerals: Numerals, stated: Unit, text: str) -> tuple[float, bool]:
    """In minutes, and whether it was only taken to be in periods."""
    time = units.time_in(numerals, text, stated)
    return units.minutes(time), time.unit == "periods" and not time.stated


def fires_named(series: Series, sites: Mapping[str, str]) -> list[str]:
    """Each cell's fire, or "". `sites` has the name of each, and of the fire that it is part of."""
    known, findings = Names((*sites, *filter(None, sites.values()))), series.table.findings

    def site(text: str) -> str:
        if (name := known.find(words.name(text))) is None:
            remedy = findings.did_you_mean(text, sites, Finding("name_a_listed_fire"))
            raise BadValueError("fire_not_listed", name=text, remedy=remedy)
        if name not in sites:
            sectors = [sector for sector, whole in sites.items() if whole == name]
            raise BadValueError("fire_has_sectors", name=name, sectors=sectors)
        return name

    return [name or "" for name in series.read(site)]


def read_placed_states(
    table: Table, fleet: Fleet, sites: Mapping[str, str] | None, units: Units
) -> dict[str, State]:
    """A resource with no row is at its base and rested, and a blank is 0."""
    table.require([c.NAME])
    units.warn_of_bare_times(table)
    states = states_in(table, units, required=())
    fires = table[c.FIRE].texts if sites is None else fires_named(table[c.FIRE], sites)
    rows = fleet.rows if table is fleet.table else match_rows(table, fleet, complete=False)
    placed = {}
    for name, index in rows.items():
        _check_place(name, states[index], table, index)
        state = replace(states[index], fire=fires[index], on_this_fire=False, on_other_fire=False)
        if state.fire or not table[c.FIRE].texts[index]:  # Otherwise its fire was refused.
            check_against(fleet.resources[name], state, table, index, units)
        if (
            state.fire
            and fleet.resources[name].rest_periods
            and not table[c.SINCE_REST].texts[index]
        ):
            table.findings.warn(table[c.SINCE_REST].place(index), "out_but_fresh", text=name)
        placed[name] = state
    return placed


def _check_place(name: str, state: State, table: Table, index: int) -> None:
    """A resource is at a fire or bound for it, or else it is at its base or bound for that."""
    findings = table.findings
    if table[c.FIRE].texts[index]:
        homeward = {
            c.TO_BASE: state.periods_to_base,
            c.HOME_IN: state.home_in,
            c.REST_TAKEN: state.rest_taken,
        }
        for column in (column for column, value in homeward.items() if value):
            findings.error(table[column].place(index), "at_fire_and_base", text=name)
        return
    for column, value in (
        (c.ON_THIS_FIRE, state.on_this_fire),
        (c.ON_OTHER_FIRE, state.on_other_fire),
        (c.ARRIVAL, state.arrival_periods),
        (c.ON_ITS_WAY, state.on_its_way),
    ):
        if value:
            flag = column in (c.ON_THIS_FIRE, c.ON_OTHER_FIRE)
            code = "flag_in_province" if flag else "bound_for_no_fire"
            findings.error(table[column].place(index), code, text=name)
