"""Plan on a forecast, carry the plan out on the real fire, and plan again."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from statistics import fmean
from threading import Event

from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.orders import Order, count_changes
from wrm_cli.domain.plans.history import History
from wrm_cli.domain.plans.orders import changes_from, in_the_same_words, orders_of
from wrm_cli.domain.plans.replay import Replay, Round, Routine
from wrm_cli.domain.plans.result import Result
from wrm_cli.domain.problem import Fire, Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.language import english
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.planning.runs import Controls
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.replay.field import Field
from wrm_cli.workflows.replay.province import ProvinceField, as_replayed


class Interrupted(WrmError):
    def __str__(self) -> str:
        return english("the replay was interrupted before the fire's end, so nothing was written.")


def foresee(problem: Problem, settings: Settings, controls: Controls | None = None) -> Result:
    return find_plan(problem, replace(settings, safety_margin=0), controls)


def replay_fire(
    problem: Problem,
    routine: Routine,
    settings: Settings,
    forecast: Fire | Mapping[str, Fire] | None = None,
    *,
    foresight: Result | None = None,
    threads: int = 2,
    stop: Event | None = None,
    on_period: Callable[[int, int], None] = lambda done, horizon: None,
) -> Replay:
    """The problem is what really happened, and `forecast` what was expected, or of each fire."""
    if settings.contain_by or settings.require or settings.growth != 1:
        raise ValueError("contain_by, require and growth speak of one plan, not of a replay")
    started = time.monotonic()
    controls = Controls(threads=threads, stop=stop, price_margin=False)
    field: Field | ProvinceField
    if problem.province:
        real = apply_what_ifs(problem := as_replayed(problem), settings)
        field = ProvinceField(real, routine, forecast if isinstance(forecast, Mapping) else {})
    else:
        real = apply_what_ifs(problem := problem.with_fire(phase=Phase.BURNING, pace=1), settings)
        field = Field(real, routine, forecast if isinstance(forecast, Fire) else None)
    known, done = field.first_forecast(), 0
    past: Step | None = None
    orders: list[Order] = []
    rounds, notes = [], list[str]()
    while done < real.horizon and not (past and field.is_over(past)):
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
    schedule, releases = field.ending(known, orders, done)
    orders += releases if past and past.contained else ()
    history = History(real, schedule, orders=tuple(sorted(orders)))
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
    fires = (one.fire for one in fires_of(plan.problem).values())
    paces = [fire.pace for fire in fires if fire.phase is not Phase.CONTAINED]
    return Round(
        first_period=done + 1,
        periods=step.periods,
        open_perimeter=plan.problem.perimeter[0],
        expected_period=None if closes is None else done + closes,
        safety_margin=result.safety.achieved if result.safety else None,
        optimal=result.optimal,
        pace=fmean(paces or [plan.problem.fire.pace]),
        orders_changed=count_changes(changes.cancelled, changes.added) if changes else 0,
        cost_so_far=step.so_far.cost,
        seconds=result.seconds,
    )


def _unless_stopped(stop: Event | None) -> None:
    if stop and stop.is_set():
        raise Interrupted
