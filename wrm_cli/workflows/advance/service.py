"""Reports on resources: one is down, back in service, or late.

Each changes the resource's orders, so that the step carries out what really happened and leaves
orders that can still be kept, and then its state in the next problem.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.position import AtFire, Outbound, placed, position_of
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.trips import Heading, way
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline, fire_in, part, routed, with_places
from wrm_cli.views.wording.words import Later, when
from wrm_cli.workflows.advance.outcome import Source
from wrm_cli.workflows.advance.release import called_off, sorties_in

_Amendment = Callable[[Resource], State]
"""From a resource as the step has left it to its state as reported."""
_Change = tuple[Timeline, _Amendment]


class _Visit(NamedTuple):
    """A trip to a fire, and the time there."""

    first: int
    due: int
    """It arrives as this period ends."""
    leaves: int
    fire: str = ""


def with_reports(
    problem: Problem, source: Source, periods: int, told: Sequence[Told]
) -> tuple[Source, Callable[[Problem], Problem]]:
    """What was carried out, as the reports have it, and what they change in the next problem."""
    reports = sorted((t for t in told if t.period is not None), key=lambda t: t.period or 0)
    _refuse_clashes(problem, source, reports)
    changed: dict[str, Timeline] = {}
    amendments: list[tuple[str, _Amendment]] = []
    states = {resource.name: resource.state for resource in problem.resources}
    for report in reports:
        name, period = report.name or "", report.period or 0
        resource = replace(problem.by_name[name], state=states[name])
        orders = changed.get(name, source.orders.timeline(name))
        change = {"down": _down, "back": _back, "late": _late}[report.kind]
        changed[name], amendment = change(problem, resource, orders, period, periods)
        if name in source.recorded and (report.kind == "late" or period < periods):
            raise refusal("report_and_record", name=name)
        amendments.append((name, amendment))
        if report.kind != "late":
            until = period if report.kind == "down" and period > periods else None
            out = report.kind == "down" and until is None
            states[name] = replace(states[name], withdrawn=out, available_until=until)

    def amend(later: Problem) -> Problem:
        fleet = dict(later.by_name)
        for name, amendment in amendments:
            fleet[name] = replace(fleet[name], state=amendment(fleet[name]))
        return replace(later, resources=tuple(fleet.values()))

    changed = {name: rows for name, rows in changed.items() if name in source.problem.by_name}
    happened = {name: rows for name, rows in changed.items() if name not in source.recorded}
    return replace(
        source,
        orders=Schedule.of({**source.orders.timelines, **changed}),
        schedule=Schedule.of({**source.schedule.timelines, **(happened if periods else {})}),
        given=tuple(order for order in source.given if order.resource not in changed),
    ), amend


def _refuse_clashes(problem: Problem, source: Source, reports: Sequence[Told]) -> None:
    if reports and not (problem.rules.has_days and source.problem.rules.has_days):
        raise refusal("service_needs_operational")
    for name, count in Counter(report.name for report in reports).items():
        own = [report for report in reports if report.name == name]
        kinds, times = sorted(r.kind for r in own), {r.period for r in own}
        if count > 1 and (kinds != ["back", "down"] or len(times) == 1):
            codes = {"down": "said_down", "back": "said_back", "late": "said_late"}
            said = [Finding(codes[r.kind], time=_at(problem, r.period or 0)) for r in own]
            raise refusal("reports_clash", name=name, said=said)


def _down(
    problem: Problem, resource: Resource, orders: Timeline, down: int, periods: int
) -> _Change:
    if resource.state.withdrawn:
        raise refusal("already_down", name=resource.name)
    if down <= periods:
        return called_off(problem, resource, orders, down), _set(withdrawn=True)
    if (until := resource.state.available_until) is not None:
        down = min(down, max(periods, until))
    for leaves in range(max(periods, down - problem.trip(resource)), periods - 1, -1):
        # In a province its way home depends on where it is by then.
        if max(cut := called_off(problem, resource, orders, leaves), default=0) <= down:
            break
    return cut, _set(available_until=down - periods)


def _back(
    problem: Problem, resource: Resource, orders: Timeline, back: int, periods: int
) -> _Change:
    state, until = resource.state, resource.state.available_until
    is_out = state.withdrawn or state.available_from > 1
    if until is None and not is_out:
        raise refusal("not_down", name=resource.name)
    if until is not None and periods < until < back:
        times = {"down": _at(problem, until), "back": _at(problem, back)}
        raise refusal("back_before_it_is_down", name=resource.name, **times)
    keeps_end = is_out and until is not None and until > max(back, periods)
    amendment = _set(
        withdrawn=False,
        available_from=max(1, back - periods + 1),
        available_until=until - periods if until and keeps_end else None,
    )
    return called_off(problem, resource, orders, periods) if back > periods else orders, amendment


def _late(
    problem: Problem, resource: Resource, orders: Timeline, arrives: int, periods: int
) -> _Change:
    position, name = position_of(resource), resource.name
    visit = _late_visit(problem, name, orders, arrives, periods)
    bound = resource.state.fire
    first, due, leaves, fire = visit or (1, resource.state.arrival_periods, 0, bound)
    if resource.state.withdrawn:
        raise refusal("already_down", name=name)
    if first == 1 and isinstance(position, AtFire) and fire == bound:
        times = {"since": _at(problem, 0), "arrives": _at(problem, arrives)}
        raise refusal("late_but_there", name=name, **times)
    if (
        visit is None
        and (periods or orders or problem.province)
        and not isinstance(position, Outbound)
    ):
        raise refusal("late_but_not_sent", name=name)
    if first > periods and not (first == 1 and isinstance(position, Outbound) and fire == bound):
        if (now := fire_in(orders, periods) if periods else bound) and problem.province:
            raise refusal("late_before_move", name=name, origin=now, fire=fire)
        # It has not set off yet, so its departure is put back.
        waits = max(first - 1 + arrives - due, resource.state.available_from - 1, periods)
        if orders and waits >= first:
            orders = called_off(problem, resource, orders, first - 1)
        return orders, _set(available_from=waits - periods + 1)
    seen = min(arrives, periods)
    if problem.province and arrives >= leaves:
        orders = _turned_back(
            problem, resource, orders, _Visit(first, arrives, max(leaves, seen), fire)
        )
    elif leaves >= seen:
        delayed = dict.fromkeys(range(first, min(arrives, leaves) + 1), (Activity.TRAVEL, fire))
        orders = routed(with_places(orders) | delayed)
    else:  # By then it should have left again, so it goes home at once.
        earlier = {t: does for t, does in orders.items() if t < first}
        trips = range(first, seen + problem.trip(resource) + 1)
        orders = earlier | dict.fromkeys(trips, Activity.TRAVEL)

    def on_its_way(later: Resource) -> State:
        flown = later.state.periods_since_rest
        return placed(later, Outbound(to_fire=arrives - periods, flown=flown, fire=fire))

    return orders, on_its_way if arrives >= periods else _set()


def _turned_back(problem: Problem, resource: Resource, orders: Timeline, visit: _Visit) -> Timeline:
    """It has no time left at that fire and would be late for the next too, so it goes home."""
    first, arrives, turns, fire = visit
    rows = with_places(part(orders, first - 1))
    rows |= dict.fromkeys(range(first, turns + 1), (Activity.TRAVEL, fire))
    flown = rules_of(problem).carry(problem, resource, routed(rows), turns, True).periods_since_rest
    trip = way(problem, resource, Heading(fire, arrives - turns, flown), HOME)
    return routed(rows | dict.fromkeys(range(turns + 1, turns + 1 + trip), (Activity.TRAVEL, HOME)))


def _late_visit(
    problem: Problem, name: str, orders: Timeline, arrives: int, periods: int
) -> _Visit | None:
    """The one that is under way or comes next, if it was due by then. Or else the one before."""
    visits = list(_visits(orders))
    visits = visits[: 1 + sum(visit.leaves < min(arrives, periods) for visit in visits)]
    due = [visit for visit in visits if visit.due <= arrives]
    if visits and not due:
        times = {"due": _at(problem, visits[0].due), "arrives": _at(problem, arrives)}
        raise refusal("not_late", name=name, **times)
    return due[-1] if due else None


def _visits(orders: Timeline) -> Iterator[_Visit]:
    for sortie in sorties_in(orders):
        for fire, leg in groupby(sortie, lambda period: fire_in(orders, period)):
            periods = list(leg)
            if there := [period for period in periods if orders[period] is not Activity.TRAVEL]:
                yield _Visit(periods[0], there[0] - 1, there[-1], fire)


def _set(**fields: object) -> _Amendment:
    return lambda later: replace(later.state, **fields)  # type: ignore[arg-type]


def _at(problem: Problem, periods: int) -> str:
    return Later.of(when, problem, periods + 1)
