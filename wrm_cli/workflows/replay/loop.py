"""Plan on a forecast, carry the plan out on the real fire, and plan again."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from threading import Event

from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.orders import Command, Order, count_changes
from wrm_cli.domain.plans.history import History
from wrm_cli.domain.plans.orders import changes_from, in_the_same_words, orders_of
from wrm_cli.domain.plans.replay import Replay, Round, Routine
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Fire, Phase, Problem
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.language import english
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.planning.runs import Controls
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.replay.field import Field


class Interrupted(WrmError):
    def __str__(self) -> str:
        return english("the replay was interrupted before the fire's end, so nothing was written.")


def foresee(problem: Problem, settings: Settings, controls: Controls | None = None) -> Result:
    return find_plan(problem, replace(settings, safety_margin=0), controls)


def replay_fire(
    problem: Problem,
    routine: Routine,
    settings: Settings,
    forecast: Fire | None = None,
    *,
    foresight: Result | None = None,
    threads: int = 2,
    stop: Event | None = None,
    on_period: Callable[[int, int], None] = lambda done, horizon: None,
) -> Replay:
    """The problem is what really happened, and `forecast` what was expected of it."""
    if settings.contain_by or settings.require or settings.growth != 1:
        raise ValueError("contain_by, require and growth speak of one plan, not of a replay")
    started = time.monotonic()
    controls = Controls(threads=threads, stop=stop, price_margin=False)
    problem = problem.with_fire(phase=Phase.BURNING, pace=1)
    real = apply_what_ifs(problem, settings)
    field, done = Field(real, routine, forecast), 0
    known = field.first_forecast()
    past: Step | None = None
    orders: list[Order] = []
    rounds, notes = [], list[str]()
    while done < real.horizon and not (past and past.contained):
        on_period(done, real.horizon)
        standing, news = past.standing if past else None, not (past and past.expected)
        result = find_plan(known, settings, controls, standing, news=news)
        _unless_stopped(stop)
        result = replace(result, plan=in_the_same_words(result.plan, past.orders if past else ()))
        known, past = field.follow(known, result.plan, past, done)
        given = (order for order in orders_of(result.plan) if order.period <= past.periods)
        orders += (order.later(done) for order in given)
        rounds.append(_round(result, standing, past, done))
        notes += result.notes
        done += past.periods
    if past and past.contained:
        orders += _releases(real, orders, done + 1)
    history = History(real, Schedule.from_rows(field.rows), orders=tuple(sorted(orders)))
    on_period(real.horizon, real.horizon)
    foresight = foresight or foresee(problem, settings, controls)
    _unless_stopped(stop)
    return Replay(
        history=history,
        rounds=tuple(rounds),
        foresight=foresight,
        routine=routine,
        settings=settings,
        seconds=time.monotonic() - started,
        notes=tuple(dict.fromkeys([*notes, *foresight.notes])),
    )


def _round(result: Result, standing: Schedule | None, step: Step, done: int) -> Round:
    plan = result.plan
    changes = None if standing is None else changes_from(standing, plan)
    closes = plan.totals.line_closes
    return Round(
        first_period=done + 1,
        periods=step.periods,
        open_perimeter=plan.problem.perimeter[0],
        expected_period=None if closes is None else done + closes,
        safety_margin=result.safety.achieved if result.safety else None,
        optimal=result.optimal,
        pace=plan.problem.fire.pace,
        orders_changed=count_changes(changes.cancelled, changes.added) if changes else 0,
        cost_so_far=step.so_far.cost,
        seconds=result.seconds,
    )


def _releases(problem: Problem, orders: list[Order], period: int) -> Iterator[Order]:
    """For everyone who is still wanted when the line closes."""
    wanted = {r.name: r.state.on_this_fire for r in problem.resources}
    wanted |= {order.resource: order.command is not Command.RELEASE for order in sorted(orders)}
    return iter([Order(period, name, Command.RELEASE) for name in wanted if wanted[name]])


def _unless_stopped(stop: Event | None) -> None:
    if stop and stop.is_set():
        raise Interrupted
