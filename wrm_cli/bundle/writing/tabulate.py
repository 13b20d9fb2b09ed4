"""A Problem as plain tables and settings, ready to be written in any form."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import TypeVar

from wrm_cli.bundle.csv_text import Value, number_text
from wrm_cli.bundle.parts.outline import outline_text
from wrm_cli.bundle.tables.numerals import is_ambiguous
from wrm_cli.domain.problem import Containment, Group, Hours, Problem, Resource, Rules, State

Columns = dict[str, Sequence[Value]]
"""A table: each heading with its cells."""

NO_LIMIT = "none"
_T = TypeVar("_T")


def digits(number: float, mark: str = ".") -> str:
    """1.234 gets a trailing zero, so that nobody can take it for 1234."""
    text = number_text(number).replace(".", mark)
    return f"{text}0" if is_ambiguous(text) else text


def resource_columns(problem: Problem, *, minutes: bool = False) -> Columns:
    fleet = problem.resources

    def time(periods: int) -> float:
        return time_value(periods, problem, minutes)

    def rate(value: float) -> float:
        return float(f"{value * 60 / problem.period_minutes:.13g}") if minutes else value

    return {
        "Name": [r.name for r in fleet],
        "G": [r.group for r in fleet],
        "BPR": [rate(r.line_rate) for r in fleet],
        "P": [r.fixed_cost for r in fleet],
        "C": [rate(r.period_cost) for r in fleet],
        **(
            _bases(problem)
            if problem.province
            else {"TRP": [time(r.travel_periods) for r in fleet]}
        ),
        "WP": [time(r.max_work_periods) for r in fleet],
        "RP": [time(r.rest_periods) for r in fleet],
        "UP": [time(r.max_daily_periods) for r in fleet],
    }


def _bases(problem: Problem) -> Columns:
    fleet = problem.resources
    optional: Columns = {
        "speed": [r.speed for r in fleet],
        "turnout": [
            _length_of_time(r.turnout_minutes) if r.turnout_minutes else None for r in fleet
        ],
    }
    used = {name: cells for name, cells in optional.items() if set(cells) - {None}}
    return {"base": [r.base for r in fleet], **used}


def stated(resource: Resource) -> State:
    """Its state, without what a province works out from the fire that it names, or lacks."""
    state = resource.state
    if not resource.base:
        return state
    state = replace(state, on_this_fire=False, on_other_fire=False)
    if state.fire:
        return replace(state, periods_to_base=None)
    return replace(state, arrival_periods=0, on_its_way=False)


def state_columns(problem: Problem, *, minutes: bool = False) -> Columns:
    """Optional columns appear only when used."""
    states = [stated(resource) for resource in problem.resources]

    def time(periods: int | None) -> float | None:
        return None if periods is None else time_value(periods, problem, minutes)

    def first(period: int) -> float | None:
        return None if period <= 1 else time(period - 1) if minutes else period

    where: Columns = {
        "ITW": [int(s.on_this_fire) for s in states],
        "IOW": [int(s.on_other_fire) for s in states],
    }
    if problem.province:
        where = {"fire": [s.fire or None for s in states]}
    columns: Columns = {
        "Name": [resource.name for resource in problem.resources],
        **where,
        "A": [time(s.arrival_periods) for s in states],
        "CWP": [time(s.periods_since_rest) for s in states],
        "CRP": [time(s.rest_taken) for s in states],
        "CUP": [time(s.used_today) for s in states],
    }
    optional: Columns = {
        "fixed_cost_paid": [1 if s.fixed_cost_paid else None for s in states],
        "to_base": [time(s.periods_to_base) for s in states],
        "rest_due": [time(s.rest_due or None) for s in states],
        "off_duty": [time(s.off_duty_periods or None) for s in states],
        "day_span": [time(s.day_span) for s in states],
        "sorties_today": [s.sorties_today or None for s in states],
        "on_its_way": [1 if s.on_its_way else None for s in states],
        "home_in": [time(s.home_in or None) for s in states],
        "available_from": [first(s.available_from) for s in states],
        "available_until": [time(s.available_until) for s in states],
        "withdrawn": [1 if s.withdrawn else None for s in states],
    }
    return columns | {name: cells for name, cells in optional.items() if set(cells) - {None}}


def fire_columns(problem: Problem, groups: Mapping[str, Mapping[str, object]]) -> Columns:
    """The forecast, with a column for each limit that `groups`, the regulations, do not give."""
    columns: Columns = {
        "Period": list(problem.periods),
        "PER": problem.perimeter_growth,
        "NVC": problem.loss,
    }
    if problem.opening_growth:
        columns["opening_growth"] = [problem.opening_growth, *[None] * (problem.horizon - 1)]
    for group in problem.groups:
        columns |= _efficiency_columns(problem, group.name)
    for group in problem.groups:
        given = {"nMin": 0, "nMax": None, **groups.get(group.name, {})}
        for key, limits in limits_of(group).items():
            if given[key] != limits and any(limit != given[key] for limit in limits):
                columns[f"{key}.{group.name}"] = [NO_LIMIT if n is None else n for n in limits]
    if outline := outline_text(problem.fire.outline):
        columns["outline"] = [outline, *[None] * (problem.horizon - 1)]
    return columns


def settings(problem: Problem) -> dict[str, Value]:
    """The regulations other than the groups, without those that are at their default."""
    ahead, place = problem.lookahead_hours, (problem.latitude, problem.longitude)
    latitude, longitude = (None, None) if place == problem.fire.centre else place
    given: dict[str, Value] = {
        "rules": None if problem.rules is Rules.PAPER else problem.rules.value,
        "containment": "confirmed" if problem.containment == Containment.CONFIRMED else None,
        "learning": None if problem.learning else "off",
        "line_slows_fire": "on" if problem.line_slows_fire else None,
        "period_minutes": problem.period_minutes,
        "start": None if problem.start is None else start_text(problem.start),
        "shortfall_penalty": problem.shortfall_penalty,
        "daily_rest_minutes": problem.daily_rest_minutes,
        "safety_margin": _percentage(problem.safety_margin) if problem.safety_margin else None,
        "lookahead_hours": None if ahead == Problem.lookahead_hours else ahead,
        "latitude": latitude,
        "longitude": longitude,
        "length_unit": None if problem.length_unit == "km" else problem.length_unit,
        "currency": None if problem.currency == "EUR" else problem.currency,
    }
    return {key: value for key, value in given.items() if value is not None}


def group_rows(problem: Problem) -> dict[str, dict[str, Value]]:
    """Every group, with its working day and those of its limits that are the same throughout."""
    groups = problem.groups
    if problem.province:  # A fire that is reported later has the last of them.
        groups = tuple(replace(g, minimum=g.minimum[-1:], maximum=g.maximum[-1:]) for g in groups)
    return {group.name: _group_row(group) for group in groups}


def hours_text(hours: Hours) -> str:
    if isinstance(hours, str):
        return hours
    return "-".join(f"{minutes // 60:02}:{minutes % 60:02}" for minutes in hours)


def _group_row(group: Group) -> dict[str, Value]:
    span = group.max_span_minutes
    row: dict[str, Value] = {
        **{key: n for key, limits in limits_of(group).items() for n in _steady(limits)},
        "hours": hours_text(group.hours) if group.hours else None,
        "daily_rest_minutes": group.daily_rest_minutes,
        "max_span": None if span is None else _length_of_time(span),
        "max_sorties": group.max_sorties,
        "detour": None if group.detour == 1 else group.detour,
        "guard_count": group.guard.size if group.guard else None,
        "guard_for": _length_of_time(group.guard.minutes) if group.guard else None,
    }
    return {key: value for key, value in row.items() if value is not None}


def _length_of_time(minutes: float) -> str:
    return f"{digits(minutes)} min" if minutes % 60 else f"{digits(minutes / 60)} h"


def _percentage(share: float) -> str:
    return f"{digits(float(Decimal(str(share)) * 100))}%"


def limits_of(group: Group) -> dict[str, tuple[int | None, ...]]:
    return {"nMin": group.minimum, "nMax": group.maximum}


def start_text(start: datetime) -> str:
    return start.isoformat(" ", "auto" if start.second or start.microsecond else "minutes")


def time_value(periods: int, problem: Problem, minutes: bool) -> float:
    return round(periods * problem.period_minutes, 9) if minutes else periods


def _steady(values: Sequence[_T | None]) -> list[_T]:
    """The one value that all share, if there is one."""
    return [values[0]] if len(set(values)) == 1 and values[0] is not None else []


def _efficiency_columns(problem: Problem, group: str) -> Columns:
    """The commonest goes under the group's name, so that a resource added later has it too."""
    own = {resource.name: resource.efficiency for resource in problem.members(group)}
    if not own or not all(own.values()) or group in problem.by_name:
        return {f"EF.{name}": values for name, values in own.items() if values}
    [(shared, users)] = Counter(own.values()).most_common(1)
    if users == 1 < len(own):
        return {f"EF.{name}": values for name, values in own.items()}
    exceptions = {f"EF.{name}": values for name, values in own.items() if values != shared}
    return {f"EF.{group}": shared, **exceptions}
