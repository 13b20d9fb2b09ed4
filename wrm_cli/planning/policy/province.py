"""The policy for a province: the look ahead, the margin and steady orders, for each fire."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from wrm_cli.domain.errors import Finding, NoPlanError
from wrm_cli.domain.plans.margin import Ending, Safety, faster
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import assumed, outlook
from wrm_cli.domain.problem.sites import each_fire, fires_of, with_fires
from wrm_cli.domain.schedule import Schedule
from wrm_cli.planning.policy.what_if import fires_named
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.outcome import Outcome, Ranking
from wrm_cli.planning.province.search import ProvinceSearch, Reach
from wrm_cli.planning.province.shakes import Shakes
from wrm_cli.planning.province.steady import steady_sweeps
from wrm_cli.planning.runs import Run, Task
from wrm_cli.planning.search.base import share
from wrm_cli.planning.solvers.children import Halt
from wrm_cli.planning.tuning import POLICY, PROVINCE


class _Found(NamedTuple):
    result: Result
    search: ProvinceSearch

    @property
    def best(self) -> Outcome:
        return self.search.best

    @property
    def in_time(self) -> set[str]:
        """The fires that it contains within their forecasts."""
        fires = self.best.fires
        return {fires.names[row] for row in np.flatnonzero(self.best.ends < fires.known)}


def plan_province(task: Task, news: bool) -> Result:
    standing = task.standing if task.standing and task.standing.assignments else None
    part = task.within(POLICY.for_plan) if standing else task
    part = replace(part, known=(*task.known, *filter(None, [standing])))
    if task.problem.safety_margin:
        first = part.within(POLICY.for_plain)
        brief = replace(first, settings=replace(first.settings, stops_early=True))
        found = _with_margin(part, _plain(brief))
    else:
        found = _plain(part)
    result = _steadied(task, found, standing, news) if standing else found.result
    return replace(result, settings=task.settings, seconds=task.controls.seconds)


def _plain(task: Task) -> _Found:
    """Looks beyond the forecasts only for a fire that outlasts them all, or is overdue."""
    problem = task.problem
    even = each_fire(problem, lambda one: _lengthened(one, problem.horizon))
    if (longer := outlook(problem)) is None:
        return _search(task, even)
    if any(one.fire.phase is Phase.OVERDUE for one in fires_of(problem).values()):
        return _search(task, longer, Reach.AHEAD)
    within = _search(task, even, Reach.FORECAST_FIRST)
    if not within.best.lost.any():
        return within
    with suppress(NoPlanError):
        ahead = _search(task.on(problem, within.result.plan), longer, Reach.AHEAD)
        if ahead.result.plan.totals.contained and not task.out_of_time:
            return _search(task.on(problem, ahead.result.plan), even)
        impossible = within.result.containment_impossible
        return ahead._replace(result=replace(ahead.result, containment_impossible=impossible))
    return within._replace(result=replace(within.result, stop=Stop.TIME_LIMIT))


def _lengthened(one: Problem, periods: int) -> Problem:
    return one if one.horizon == periods else assumed(one, periods, by_day=True)


def _search(
    task: Task,
    whole: Problem,
    reach: Reach = Reach.FORECAST,
    margins: Mapping[str, float] | None = None,
) -> _Found:
    """`whole` is the task's problem, with every fire carried on to the same period."""
    problem, settings, each = task.problem, task.settings, fires_of(whole)
    quicker = {name: faster(each[name], margin) for name, margin in (margins or {}).items()}
    known = {name: one.horizon for name, one in fires_of(problem).items()}
    fires = Fires(with_fires(whole, quicker) if quicker else whole, known)
    deadlines = np.full(len(fires), fires.periods + 1)
    if settings.contain_by:
        named = np.isin(fires.names, fires_named(problem, settings.fire)) & fires.burning
        deadlines[named] = np.minimum(settings.contain_by, fires.known[named])

    def as_plan(schedule: Schedule) -> Plan | None:
        return Plan.within(problem, Plan(whole, schedule))

    run = Run(task, 1, POLICY.patience if reach is Reach.FORECAST_FIRST else 1)
    ranking = Ranking(fires, deadlines)
    search = ProvinceSearch(ranking, as_plan, task.known, run.session, settings, reach)
    return _Found(run.result(run.watch(search)), search)


def _with_margin(task: Task, plain: _Found) -> _Found:
    """A margin is never bought with a fire or with shortfall: it is halved, and then given up."""
    problem, whole = task.problem, plain.best.fires.problem
    wanted, reach = (
        problem.safety_margin,
        Reach.AHEAD if whole.horizon > problem.horizon else Reach.FORECAST,
    )
    margins, found = dict.fromkeys(plain.in_time, wanted), plain
    for tries_left in range(len(POLICY.margin_parts), 0, -1):
        if not margins or task.out_of_time:
            break
        part = task.within(1 if tries_left == 1 else POLICY.for_plan).on(problem, plain.result.plan)
        try:
            tried = _search(part.showing(lambda _: None), whole, reach, margins)
        except NoPlanError:
            margins = {name: margin / 2 for name, margin in margins.items()}
            continue
        short = _short_fires(tried.best, plain.best)
        if not (cut := (plain.in_time - tried.in_time) or short):
            found = tried
            break
        for name in (cut & margins.keys()) or set(margins):
            margins[name] *= 0.5 if tries_left > 2 else 0
    else:
        margins = {}
    margins = margins if found is not plain else {}
    result, least = found.result, min((margins.get(n, 0) for n in plain.in_time), default=wanted)
    if lacking := sorted(name for name in plain.in_time if margins.get(name, 0) < wanted):
        note = Finding("margin_not_at_fires", names=lacking, margin=wanted)
        result = replace(result, notes=(*result.notes, note.message))
    if result.plan.totals.contained and plain.in_time:
        without = Ending.of(plain.result.plan.totals)
        safety = Safety(
            achieved=least, widest=not lacking, without=without, without_proved=plain.result.optimal
        )
        result = replace(result, safety=safety)
    if lacking and result.optimal:  # It is not proved that no plan has more.
        result = replace(result, stop=Stop.BALANCED)
    return found._replace(result=result)


def _short_fires(outcome: Outcome, other: Outcome) -> set[str]:
    """Where it has more shortfall than the other, if it has more in all."""
    if outcome.shortfall <= other.shortfall or outcome.fires.problem.shortfall_penalty is not None:
        return set()
    return {outcome.fires.names[row] for row in np.flatnonzero(outcome.missing > other.missing)}


def _steadied(task: Task, found: _Found, standing: Schedule, news: bool) -> Result:
    result, best, search = found.result, found.best, found.search
    totals, sweeps = result.plan.whole.totals, search.sweeps
    price = POLICY.change_price * totals.total_cost / max(1, totals.resources_used)
    sweeps.check = lambda: None
    kept = sweeps.following(standing)
    steady = steady_sweeps(sweeps, kept, price if news or task.settings.has_what_ifs else None)
    rank, hour = steady.ranking.of, task.problem.hour
    if all(a.heading(hour) == b.heading(hour) for a, b in zip(best.tours, kept.tours, strict=True)):
        return result

    def check() -> None:
        if task.out_of_time:
            raise Halt

    kept = steady.polished(steady.repaired(kept, best), steady.order)
    shakes = Shakes(steady)
    steady.check, choice = check, min(kept, best, key=rank)
    with suppress(Halt):
        choice = min(choice, steady.polished(kept), steady.polished(best), key=rank)
        for _ in range(PROVINCE.patience):
            choice = min(choice, shakes.shaken(choice), key=rank)
    if choice is best or (plan := search.as_plan(choice.schedule())) is None:
        return result
    *head, cost = search.ranking.of(choice)
    *best_head, least = search.ranking.of(best)
    if (head == best_head and cost == least) or result.stop is Stop.PROJECTED:
        return replace(result, plan=plan)
    gap = share(cost - least * (1 - result.gap), cost) if head == best_head else inf
    return replace(
        result,
        plan=plan,
        gap=gap if plan.totals.contained else inf,
        stop=Stop.STEADY
        if result.stop in (Stop.PROVED, Stop.GAP, Stop.GOOD_ENOUGH)
        else result.stop,
        shortfall_proved=result.shortfall_proved and choice.shortfall == best.shortfall,
    )
