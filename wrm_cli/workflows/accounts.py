"""The entries of a fire's account: from its history, and from its plan for what is to come."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import fsum, isclose

from wrm_cli.bundle import read_bundle
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.plans.account import Entry, Item, duties, total
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import shares_of
from wrm_cli.domain.problem import Problem, State
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.problem.sites import fires_of, with_fires
from wrm_cli.domain.rules.by_fire import work_by_fire
from wrm_cli.domain.rules.totals import add_up, burn
from wrm_cli.domain.schedule import Schedule
from wrm_cli.language import english
from wrm_cli.workflows.add_fire.joining import JOINED
from wrm_cli.workflows.history import FireStep, Step, Tally, fire_digest, read_history
from wrm_cli.workflows.incident import Incident, open_fire


def spent(fire: Incident, steps: Sequence[Step]) -> Iterator[Entry]:
    """Each step's entries add up to its tally."""
    before = None
    for earlier, step in zip([None, *steps], steps, strict=False):
        minutes = step.tally.minutes / step.periods if step.periods else fire.problem.period_minutes
        then = _inputs(fire, step, minutes)
        then = _resumed(then, earlier) if earlier else then
        if earlier and before:
            then = _with_removed(then, before, earlier)
        day, before = _days(then, step.so_far.minutes - step.tally.minutes), then
        entries = [*duties(then, step.carried_out, day), *_joined(fire, step)]
        work = work_by_fire(step.carried_out)
        for name, own in step.fires.items():
            burnt = _as_burnt(fires_of(then).get(name, replace(then, province=None)), work[name])
            rest = _rest(
                [e for e in entries if e.fire == name], own.tally, burnt, step.periods, day
            )
            entries += [entry._replace(fire=name) for entry in rest]
        yield from entries
        yield from _rest(entries, step.tally, _as_burnt(then, step.carried_out), step.periods, day)


def _rest(
    entries: list[Entry], tally: Tally, then: Problem, periods: int, day: Callable[[int], str]
) -> Iterator[Entry]:
    """What a tally has beyond these entries."""
    itemised, last = total(entries), day(max(1, periods))
    usage, fixed = tally.usage_cost - itemised.usage_cost, tally.fixed_cost - itemised.fixed_cost
    if not (_same(usage, 0) and _same(fixed, 0)):
        yield Entry(last, Item.NOT_ITEMISED, usage_cost=usage, fixed_cost=fixed)
    if not _same(tally.line_built, itemised.line):
        yield Entry(last, Item.LINE_CORRECTION, line=tally.line_built - itemised.line)
    if not _same(tally.fire_cost, itemised.damage):
        yield from _damage(then, periods, tally.fire_cost - itemised.damage, day)


def _resumed(then: Problem, earlier: Step) -> Problem:
    """With the phase in which the step before left each fire, unless its table was rewritten."""

    def resumed(one: Problem, own: FireStep | None) -> Problem:
        return own.course.onto(one) if own and own.fire_digest == fire_digest(one) else one

    if not then.province:
        return resumed(then, earlier)
    fires = fires_of(then).items()
    return with_fires(then, {name: resumed(one, earlier.fires.get(name)) for name, one in fires})


def _joined(province: Incident, step: Step) -> list[Entry]:
    """Those of a fire that joined in this step, from the copy of its bundle that the step keeps."""
    name = next((told.fire for told in step.reports if told.kind == "joined"), None)
    with suppress(InputError):
        if name and (own := open_fire(province.path / step.folder / JOINED, repair=False)):
            return [entry._replace(fire=name) for entry in spent(own, read_history(own.path))]
    return []


def _inputs(fire: Incident, step: Step, minutes: float) -> Problem:
    """If they are lost, nothing of the step can be itemised."""
    with suppress(InputError):
        return read_bundle(fire.path / step.folder / "inputs", minutes).problem
    return replace(fire.problem, resources=(), start=step.start, period_minutes=minutes)


def _with_removed(then: Problem, before: Problem, earlier: Step) -> Problem:
    """One that left the roster after the solve still carried that plan out, at its old rates."""
    gone = (
        replace(r, state=State(fixed_cost_paid=True))
        if r.name in earlier.carried_out.timelines
        else r
        for r in window(before, earlier.periods, then.horizon).resources
        if r.name not in then.by_name
    )
    return replace(then, resources=(*then.resources, *gone))


def to_come(briefing: Briefing, minutes_so_far: float) -> Iterator[Entry]:
    plan = briefing.result.plan
    day = _days(plan.problem, minutes_so_far)
    yield from duties(plan.problem, plan.schedule, day)
    fires: Mapping[str, Plan] = shares_of(plan) if plan.problem.province else {"": plan}
    for name, own in fires.items():
        problem, totals = _as_burnt(own.problem, own.schedule), own.totals
        periods = totals.containment_period or problem.horizon
        yield from (e._replace(fire=name) for e in _damage(problem, periods, totals.fire_cost, day))


def _as_burnt(problem: Problem, schedule: Schedule) -> Problem:
    """With the loss that is left, where line slows the fire."""
    if not problem.slowed or problem.province:
        return problem
    line = [period.line_built for period in add_up(problem, schedule).periods]
    return problem.with_fire(loss=tuple(burn(problem, line).loss))


def _damage(
    problem: Problem, periods: int, amount: float, day: Callable[[int], str]
) -> Iterator[Entry]:
    """Shared among the periods as the forecast's loss is, since reports may have changed it."""
    losses = window(problem, 0, max(1, periods)).loss
    shares = losses if any(losses) else (1,)
    whole = fsum(shares)
    for period, share in enumerate(shares, 1):
        if amount and share:
            yield Entry(day(period), Item.DAMAGE, damage=amount * share / whole)


def _days(problem: Problem, minutes_before: float) -> Callable[[int], str]:
    """The date on which a period begins. With no start, days count from the first step."""

    @cache
    def day(period: int) -> str:
        if moment := problem.clock(period):
            return moment.date().isoformat()
        minutes = minutes_before + (period - 1) * problem.period_minutes
        return english("day {day}", day=int(minutes // 1440) + 1)

    return day


def _same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-6)
