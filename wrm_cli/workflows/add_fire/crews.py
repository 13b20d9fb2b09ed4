"""The resources of a bundle that joins a province: their positions, hours, logs and orders."""

from dataclasses import replace
from typing import NamedTuple

from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.domain.plans.logbook import Log, is_unedited, restarted
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.problem.position import (
    AtBase,
    AtFire,
    Homebound,
    Outbound,
    placed,
    position_of,
)
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.sites import located
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Schedule, Timeline, fire_in, routed
from wrm_cli.views.wording.words import Later, when
from wrm_cli.workflows.advance.release import called_off, sorties_in
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.results import differences, read_stored, results_folder


class _Account(NamedTuple):
    """What one of the two bundles knows of a resource."""

    state: State
    log: Log

    @property
    def duty(self) -> dict[int, str]:
        """The fire of each period on duty. Period 0 is the last one, and 1 stands for now."""
        rows, state = self.log.timeline, self.state
        past = {
            t - self.log.periods: fire_in(rows, t) for t in rows if rows[t] is not Activity.REST
        }
        is_out = state.fire or state.periods_to_base or state.home_in
        return past | {1: state.fire} if is_out else past

    @property
    def last(self) -> tuple[bool, int, int, int]:
        """The greater had it out more lately."""
        duty = self.duty
        return bool(duty), max(duty, default=0), self.state.rest_due, self.state.used_today


def with_crews(
    province: Problem, step: Step, other: Incident, fire: str
) -> tuple[Problem, Step, list[Finding]]:
    """Raises InputError for each resource that the two had on duty at once, or that it lacks."""
    (own, own_logs), place = other.present, str(other.path)
    logs, orders, theirs = dict(step.logs or {}), dict(step.standing.timelines), _orders(other)
    fleet, errors, dropped = dict(province.by_name), list[Finding](), list[str]()
    for guest in own.resources:
        name = guest.name
        log = own_logs[name] if is_unedited(own, guest, own_logs) else Log(origin=guest.state)
        if (host := fleet.get(name)) is None:
            in_use = guest.state.on_this_fire or theirs.timeline(name)
            errors += [Finding("join_lacks_resource", place, name=name)] * bool(in_use)
            continue
        ours = _Account(host.state, logs[name])
        brought = _Account(_moved(host, guest, fire), _log(host, guest, log, fire))
        if both := sorted(ours.duty.keys() & brought.duty.keys()):
            here, there = (_doing(account.duty[both[-1]]) for account in (brought, ours))
            time = Later.of(when, province, both[-1])
            errors.append(
                Finding("join_booked_twice", place, name=name, time=time, own=here, other=there)
            )
            continue
        fleet[name] = located(province, replace(host, state=_merged(host, ours, brought)))
        same = _limits(host) == _limits(guest) and not (ours.duty or ours.state.used_today)
        # Trips may take another time here, so rows do not show how far along one a resource is.
        keeps = same and isinstance(position_of(fleet[name]), AtBase | AtFire)
        if fleet[name] != host or brought.duty:
            fresh = restarted(province, fleet[name])
            logs[name] = replace(brought.log, seal=fresh.seal) if keeps else fresh
        wishes = orders.get(name, {}), _at(theirs.timeline(name), fire, guest)
        orders[name] = _kept(
            province, fleet[name], wishes[:: 1 if ours.last >= brought.last else -1]
        )
        dropped += [name] * any(_work(wish) - _work(orders[name]) for wish in wishes)
    if errors:
        raise InputError(errors)
    absent = [r.name for r in own.resources if r.name not in fleet]
    differ = [r.name for r in own.resources if _rates(fleet.get(r.name, r)) != _rates(r)]
    lists = {"join_leaves_out": absent, "join_rates_differ": differ, "join_orders_dropped": dropped}
    given = tuple(
        o for o in step.orders if orders.get(o.resource) == step.standing.timeline(o.resource)
    )
    return (
        replace(province, resources=tuple(fleet.values())),
        replace(step, logs=logs, standing=Schedule.of(orders), orders=given),
        [Finding(code, place, names=names) for code, names in lists.items() if names],
    )


def _orders(other: Incident) -> Schedule:
    stored = read_stored(results_folder(other.path))
    if stored and not differences(stored.problem, other.to_plan):
        return stored.result.plan.ordered
    return other.standing or Schedule()


def _moved(host: Resource, guest: Resource, fire: str) -> State:
    """Its state as a province writes it. Only the province can know of any other fire."""
    same, position = replace(host, state=guest.state), position_of(guest)
    if isinstance(position, AtFire | Outbound):
        return placed(same, replace(position, fire=fire))
    if isinstance(position, Homebound) and position.to_base:
        same = replace(same, state=replace(same.state, on_other_fire=False))
        return placed(same, replace(position, to_fire=0))
    if isinstance(position, AtBase):
        return placed(same, replace(position, to_fire=0))
    return placed(same, AtBase(to_fire=0, rest_left=guest.rest_periods))


def _log(host: Resource, guest: Resource, log: Log, fire: str) -> Log:
    began = replace(guest, state=log.origin)
    rows = _at(log.timeline, fire, began)
    turns = (t for t in range(1, len(log.letters) + 1) if fire_in(rows, t) != fire_in(rows, t - 1))
    fires = tuple((t, fire_in(rows, t)) for t in turns)
    origin = replace(_moved(host, began, fire), available_from=1, available_until=None)
    return replace(log, origin=replace(origin, withdrawn=False), fires=fires)


def _at(timeline: Timeline, fire: str, resource: Resource) -> Timeline:
    """With the fire in each row, but for those of a trip home."""
    rows: dict[int, tuple[Activity, str]] = {}
    for sortie in sorties_in(timeline):
        there = [t for t in sortie if timeline[t] is not Activity.TRAVEL]
        sets_out = sortie[0] > 1 or not resource.state.on_this_fire
        last = max(there, default=sortie[-1] * sets_out)
        rows |= {t: (timeline[t], fire if t <= last else HOME) for t in sortie}
    return routed(rows)


def _merged(resource: Resource, one: _Account, other: _Account) -> State:
    """It is where the one that had it out last says, with the hours of both."""
    earlier, later = sorted((one, other), key=lambda account: account.last)
    old, new = earlier.state, later.state
    since = max(0, new.used_today - later.log.origin.used_today)
    ends = [end for end in (old.available_until, new.available_until) if end is not None]
    spans = [span for span in (old.day_span, new.day_span) if span is not None]
    if earlier.duty and later.duty and (new.fire or new.periods_to_base):
        sortie = 1 - new.periods_since_rest
        if sortie - 1 - max(earlier.duty) < resource.rest_periods:  # It went on without a rest.
            tired = new.periods_since_rest + resource.max_work_periods
            new = replace(new, periods_since_rest=tired)
    return replace(
        new,
        used_today=max(new.used_today, old.used_today + since),
        sorties_today=old.sorties_today + new.sorties_today,
        day_span=max(spans, default=None),
        fixed_cost_paid=old.fixed_cost_paid or new.fixed_cost_paid,
        available_from=max(old.available_from, new.available_from),
        available_until=min(ends, default=None),
        withdrawn=old.withdrawn or new.withdrawn,
    )


def _kept(problem: Problem, resource: Resource, wishes: tuple[Timeline, ...]) -> Timeline:
    """The first of these orders that keeps the rules, with its trips home as long as they are here.

    Failing that it is as much of those as does, and at the least the way home.
    """
    for wish in filter(None, wishes):
        there = [t for t in wish if fire_in(wish, t) and wish[t] is not Activity.TRAVEL]
        # The rules for one resource need only the number of periods, not each fire's table.
        longer = problem.with_fire(perimeter_growth=(0,) * (max(wish) + problem.hour))
        for last in reversed(there):
            orders = called_off(problem, resource, wish, last)
            if not any(rules_of(problem).breaches_in_history(longer, resource, orders)):
                return orders
    return called_off(problem, resource, {}, 0)


def _work(orders: Timeline) -> set[tuple[int, str]]:
    return {(t, fire_in(orders, t)) for t, does in orders.items() if does is Activity.WORK}


def _doing(fire: str) -> Finding:
    return Finding("booked_at", fire=fire) if fire else Finding("booked_home")


def _limits(resource: Resource) -> tuple[int, ...]:
    return resource.max_work_periods, resource.rest_periods, resource.max_daily_periods


def _rates(resource: Resource) -> tuple[object, ...]:
    costs = resource.line_rate, resource.fixed_cost, resource.period_cost
    return resource.group, *(round(cost, 6) for cost in costs), *_limits(resource)
