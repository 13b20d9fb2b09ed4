"""What some periods of a schedule did: their cost, the rules broken and the states left."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.orders import Order
from wrm_cli.domain.problem import Problem, State
from wrm_cli.domain.problem.outlook import window
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.call_off import call_off, states_after
from wrm_cli.domain.rules.check import Violation, broken_so_far
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance.fire import open_after, total_until
from wrm_cli.workflows.history import Tally


@dataclass(frozen=True, kw_only=True)
class Source:
    """What was carried out, and the plan that stood."""

    problem: Problem
    """The one under which it was carried out. Its roster may have changed since."""
    schedule: Schedule
    orders: Schedule
    """Those that stood, whatever happened."""
    name: str = "plan"
    recorded: frozenset[str] = frozenset()
    """Resources whose rows are a record. The others' are orders, and tell what was to follow."""
    given: tuple[Order, ...] = ()
    """Those orders as they were worded."""
    expected_cost: float | None = None
    """Of the whole fire."""
    warnings: tuple[Finding, ...] = ()


class Closure(NamedTuple):
    """How a step ends that takes the fire as contained."""

    period: int
    called_off: int
    """The period after which everyone who is still out goes home."""


@dataclass(frozen=True, kw_only=True)
class Fought:
    """What came of some periods at one fire."""

    periods: int
    """As many as were asked for, or those up to containment."""
    contained: bool
    tally: Tally
    still_open: float | None
    """Of the perimeter, if line slowed the fire."""


@dataclass(frozen=True, kw_only=True)
class Outcome(Fought):
    done: Schedule
    states: Mapping[str, State]
    violations: tuple[Violation, ...]


def as_line_closes(source: Source, periods: int) -> Closure | None:
    closes = add_up(source.problem, source.schedule.until(periods)).line_closes
    return Closure(closes, closes) if closes and closes <= periods else None


def assumed_closure(source: Source, periods: int) -> Closure | None:
    """When the schedule says. Work that is planned only for the margin is not carried out."""
    is_record = source.name == "actual" or bool(source.recorded)
    if source.problem.safety_margin and not is_record:
        return as_line_closes(source, periods)
    done = source.schedule.until(periods)
    end = add_up(source.problem, done if is_record else source.schedule).containment_period
    if end is None or end > periods:
        return None
    return Closure(end, max([end, *(row.period for row in done)]))


def play(source: Source, periods: int, closure: Closure | None) -> Outcome:
    """Carry out the first periods of a schedule and, after a closure, everyone's trip home."""
    problem, schedule, done = source.problem, source.schedule, source.schedule.until(periods)
    violations = broken_so_far(problem, done, periods)
    if closure is None:
        states = states_after(problem, schedule, periods, source.recorded)
    else:
        periods = closure.period
        done = call_off(problem, schedule, closure.called_off, source.recorded)
        sent_home = rules_of(problem).sent_home
        states = {
            r.name: sent_home(problem, r, done.timeline(r.name), periods) for r in problem.resources
        }
    own = fought(problem, done, periods, closure is not None)
    return Outcome(**vars(own), done=done, states=states, violations=violations)


def fought(problem: Problem, done: Schedule, periods: int, contained: bool) -> Fought:
    last = max([periods, *(row.period for row in done)])
    totals = add_up(window(problem, 0, last + 1), done, burns_until=periods)
    tally = Tally(
        minutes=periods * problem.period_minutes,
        usage_cost=totals.usage_cost,
        fixed_cost=totals.fixed_cost,
        fire_cost=totals.fire_cost if problem.slowed else total_until(problem.loss, periods),
        line_built=totals.line_built,
        shortfall=totals.shortfall,
    )
    still_open = open_after(problem, totals, periods) if problem.slowed else None
    return Fought(periods=periods, contained=contained, tally=tally, still_open=still_open)
