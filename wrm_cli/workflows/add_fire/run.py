"""One added fire, from the lock to the write."""

import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.views.wording.words import Later, date_and_time
from wrm_cli.workflows.add_fire import joining
from wrm_cli.workflows.add_fire.crews import with_crews
from wrm_cli.workflows.add_fire.first_report import first_report
from wrm_cli.workflows.add_fire.new_fire import NewFire
from wrm_cli.workflows.add_fire.siting import named, with_site
from wrm_cli.workflows.advance import Advanced, Request
from wrm_cli.workflows.advance.province import with_new_fire
from wrm_cli.workflows.advance.run import destination, next_step, written
from wrm_cli.workflows.advance.typed import periods_of
from wrm_cli.workflows.forecast import price_of
from wrm_cli.workflows.incident import Incident, open_fire
from wrm_cli.workflows.store import hold

_LONG_AGO_HOURS = 20


def add_fire(path: Path, new: NewFire, request: Request | None = None) -> Advanced:
    """The `request` moves the province on first. By default that is to the clock."""
    request = request or Request()
    with ExitStack() as locks:
        locks.enter_context(hold(path))
        bundle = open_fire(path, request.period_minutes)
        if bundle.problem.province is None:
            raise refusal("not_a_province", path)
        new, other = named(bundle.problem.province, new), None
        if new.bundle:
            locks.enter_context(hold(new.bundle))
            other = joining.opened(bundle, new)
        request, doubts = _timed(bundle, request, other)
        target = locks.enter_context(destination(path, request.to))
        moved = next_step(bundle, request, adding=True)
        later, step = moved.problem, moved.step
        assert step is not None
        money, typed = bundle.money or later.currency, new.loss_per_hectare
        price = None if typed is None else price_of(typed, money)
        if other:
            later = joining.in_time(later, other, bundle.over)
            arrival = joining.arrival_of(other, later, price)
        else:
            arrival = first_report(bundle, later, new, price)
        later, queries = with_site(later, new, arrival.problem, bundle.steps)
        if other:
            later, step, clashes = with_crews(later, step, other, new.name)
            queries += clashes
        told = Told("added", new.priority, fire=new.name), *arrival.told
        told = tuple(each._replace(fire=new.name) for each in told)
        step = replace(step, reports=(*step.reports, *told))
        step = with_new_fire(step, later, new.name, arrival.course, arrival.so_far, arrival.digest)
        added = replace(
            moved,
            problem=later,
            step=step,
            contained=step.contained,
            over=replace(bundle, problem=later, past=step).over,
            so_far=step.so_far,
            fires=step.fires,
            warnings=(*doubts, *moved.warnings, *arrival.warnings, *queries),
        )
        kept = {f"{step.folder}/{name}": content for name, content in arrival.files.items()}
        return written(bundle, added, target, kept)


def _timed(
    bundle: Incident, request: Request, other: Incident | None
) -> tuple[Request, list[Finding]]:
    """With no time given, it is that of the bundle that joins, or else the clock's."""
    problem, place = bundle.problem, str(bundle.path)
    if not request.by_clock or request.at:
        moment = problem.clock(periods_of(request, problem, place)[0] + 1)
        if moment and bundle.over and time.time() - moment.timestamp() > _LONG_AGO_HOURS * 3600:
            then = Later.of(date_and_time, moment)
            return request, [Finding("added_in_the_past", place, time=then)] * (other is None)
        return request, []
    if other or problem.start is None:
        return replace(request, periods=joining.periods_behind(problem, other)), []
    burning = [one for one in fires_of(problem).values() if one.fire.phase is not Phase.CONTAINED]
    periods, ahead = (
        periods_of(request, problem, place)[0],
        problem.periods_in(_LONG_AGO_HOURS * 60),
    )
    if burning and periods > max(ahead, *(one.horizon for one in burning)):  # It is a rehearsal.
        then = Later.of(date_and_time, problem.start)
        return replace(request, periods=0), [Finding("added_as_of_last_step", place, time=then)]
    return request, []
