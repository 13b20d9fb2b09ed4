"""Decides which schedule was carried out, and refuses results that cannot be trusted."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from wrm_cli.bundle import read_schedule
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.orders import ends_with_horizon, in_the_same_words, orders_of
from wrm_cli.domain.problem import Problem, State
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance.outcome import Source
from wrm_cli.workflows.advance.release import called_off
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.step import with_availability
from wrm_cli.workflows.destinations import RESULT
from wrm_cli.workflows.history import read_history
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.results import Stored, differences, outdated, read_stored, results_folder


def find_source(bundle: Incident, request: Request, periods: int, adding: bool = False) -> Source:
    source = _source(bundle, request, periods, adding)
    runs_on = source.problem.confirms or source.problem.province
    return _with_trips_home(source, periods) if runs_on else source


def _with_trips_home(source: Source, periods: int) -> Source:
    """Time may pass beyond the orders. Whoever is still out when its own end then goes home."""
    trips = {}
    for resource in source.problem.resources:
        own = source.orders.timeline(resource.name)
        if (last := max(own, default=0)) < periods and resource.name not in source.recorded:
            trips[resource.name] = called_off(source.problem, resource, own, last)
    orders, done = ({**rows.timelines, **trips} for rows in (source.orders, source.schedule))
    return replace(source, orders=Schedule.of(orders), schedule=Schedule.of(done))


def _source(bundle: Incident, request: Request, periods: int, adding: bool) -> Source:
    problem = bundle.present[0]
    folder = request.results or results_folder(bundle.path)
    stored = read_stored(folder)
    if stored and (added := [resource.name for resource in stored.result.settings.added]):
        if periods and request.actual is None:
            raise refusal("plan_had_added", folder, names=added)
        stored = None  # Nobody was given its orders.
    if periods == 0:
        return replace(_orders(problem, stored, bundle), schedule=Schedule())
    if request.actual is not None:
        problem = _with_removed(problem, stored, request.actual)
        return _actual(request.actual, _orders(problem, stored, bundle), periods)
    if stored is None:
        # A first report is not kept waiting for a plan, if that would have moved nobody yet.
        at_home = not any(resource.state.fire for resource in problem.resources)
        if not (_orders_stand(bundle, request) or bundle.over or (adding and at_home)):
            raise refusal("no_orders_yet", folder)
        warnings = () if bundle.over else (Finding("orders_stand", folder),)
        return replace(_orders(problem, None, bundle), warnings=warnings)
    _refuse_edited_schedule(stored, folder / "schedule.csv")
    doubts = (replace(d, file=str(folder)) for d in _doubts(stored, folder, request, periods))
    source = replace(_orders(stored.problem, stored, bundle), warnings=tuple(doubts))
    edited = differences(stored.problem, bundle.to_plan)
    if not edited:
        return source
    # Under cron an edit always falls between a solve and the next advance, so it must get through.
    if not request.by_clock or not _same_but_for_roster(stored.problem, bundle.to_plan):
        remedy = Finding("tell_or_solve", path=folder / "schedule.csv")
        raise outdated(edited, folder, remedy)
    return replace(
        source,
        warnings=(*source.warnings, Finding("edited_after_solve", bundle.path, edited=edited)),
    )


def _orders_stand(bundle: Incident, request: Request) -> bool:
    """Whether an earlier plan's orders may be taken as carried out."""
    if bundle.past is None or not (
        request.by_clock or bundle.problem.confirms or bundle.problem.province
    ):
        return False
    if bundle.contained or bundle.past.standing.assignments:
        return True
    return any(step.source != "standing" for step in read_history(bundle.path))


def _doubts(stored: Stored, folder: Path, request: Request, periods: int) -> Iterator[Finding]:
    """Reasons to think that a plan is not what happened, or will not be kept to."""
    problem, plan, settings = stored.problem, stored.result.plan, stored.result.settings
    if settings.without or settings.require or settings.contain_by or settings.growth != 1:
        yield Finding("plan_was_what_if")
    if plan.problem.rules is not problem.rules:
        yield Finding("plan_had_other_rules", rules=plan.problem.rules)
    if plan.problem.safety_margin != problem.safety_margin:
        yield Finding("plan_had_other_margin", percent=plan.problem.safety_margin * 100)
    if plan.problem.line_slows_fire > problem.line_slows_fire:
        yield Finding("plan_had_line_slowing")
    if plan.problem.line_slows_fire < problem.line_slows_fire:
        yield Finding("plan_lacked_line_slowing")
    age = (folder / RESULT).stat().st_mtime - (problem.start.timestamp() if problem.start else 0)
    if request.by_clock and age > 2 * 60 * problem.period_minutes + settings.time_limit:
        yield Finding("plan_made_late", minutes=age / 60)
    unordered = [
        name
        for name, timeline in plan.schedule.timelines.items()
        if ends_with_horizon(plan, name)
        and problem.horizon in timeline
        and periods > problem.horizon - problem.by_name[name].travel_periods
    ]
    if unordered:
        yield Finding("left_unordered", count=len(unordered))


def _orders(problem: Problem, stored: Stored | None, bundle: Incident) -> Source:
    past = bundle.past
    if stored is not None:
        plan, so_far = stored.result.plan, past.so_far.cost if past else 0
        expected = so_far + plan.totals.total_cost if plan.totals.contained else None
        name, orders = "plan", plan.ordered
        given = orders_of(in_the_same_words(plan, past.orders if past else ()))
        problem = replace(
            problem,
            rules=plan.problem.rules,
            safety_margin=plan.problem.safety_margin,
            learning=plan.problem.learning,
            line_slows_fire=plan.problem.line_slows_fire,
        )
    else:
        expected = past.expected_cost if past else None
        name, orders = "standing", bundle.standing or Schedule()
        given = past.orders if past else ()
    return Source(
        name=name,
        problem=problem,
        schedule=orders,
        orders=orders,
        given=given,
        expected_cost=expected,
    )


def _with_removed(problem: Problem, stored: Stored | None, actual: Path) -> Problem:
    """What a resource did before it was taken out of the fleet still counts."""
    solved = window(stored.problem, 0, problem.horizon) if stored else problem
    gone = tuple(r for r in solved.resources if r.name not in problem.by_name)
    if not gone:
        return problem
    named = read_schedule(actual, replace(problem, resources=problem.resources + gone)).timelines
    gone = tuple(r for r in gone if r.name in named)
    lost = {r.group for r in gone} - {group.name for group in problem.groups}
    groups = problem.groups + tuple(group for group in solved.groups if group.name in lost)
    return replace(problem, resources=problem.resources + gone, groups=groups)


def _actual(path: Path, planned: Source, periods: int) -> Source:
    actual = read_schedule(path, planned.problem)
    expected = planned.orders.until(periods)
    doubts = []
    if absent := [name for name in expected.timelines if name not in actual.timelines]:
        doubts.append(Finding("actual_lacks_rows", path, names=absent))
    last = max((row.period for row in actual), default=0)
    if 0 < last < max((row.period for row in expected), default=0):
        doubts.append(Finding("actual_ends_early", path, period=last))
    warnings = tuple(doubts)
    problem, orders, happened = planned.problem, planned.orders, actual.until(periods)
    if problem.rules.has_days:  # One that has kept to its orders is bound where they say.
        recorded = {n for n in problem.by_name if happened.timeline(n) != expected.timeline(n)}
    else:
        recorded = set() if last > periods and actual == orders else set(problem.by_name)
    as_ordered = problem.by_name.keys() - recorded
    kept, told = orders.only(as_ordered), happened.only(recorded)
    schedule = Schedule.from_rows([*kept, *told], [*kept.places, *told.places])
    return replace(
        planned, name="actual", schedule=schedule, recorded=frozenset(recorded), warnings=warnings
    )


def _refuse_edited_schedule(stored: Stored, path: Path) -> None:
    if path.exists() and read_schedule(path, stored.problem) != stored.result.plan.schedule:
        raise refusal("schedule_edited", path, path=path)


def _same_but_for_roster(solved: Problem, current: Problem) -> bool:
    def common(problem: Problem, other: Problem) -> Problem:
        kept = (r for r in problem.resources if r.name in other.by_name)
        groups = {group.name for group in other.groups}
        return replace(
            problem,
            resources=tuple(with_availability(resource, State()) for resource in kept),
            groups=tuple(group for group in problem.groups if group.name in groups),
        )

    return not differences(common(solved, current), common(current, solved))
