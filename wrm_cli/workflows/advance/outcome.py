"""What some periods of a schedule did: their cost, the rules broken and the states left."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from wrm_cli.domain.check import Violation, check
from wrm_cli.domain.outlook import window
from wrm_cli.domain.problem import Problem, Rules, State
from wrm_cli.domain.schedule import Activity, Assignment, Schedule
from wrm_cli.domain.totals import ENDLESS, add_up
from wrm_cli.workflows.advance.carry import carry as carry_duty
from wrm_cli.workflows.advance.carry_sorties import carry_sorties
from wrm_cli.workflows.advance.fire import loss_until
from wrm_cli.workflows.history import Tally

_UNFINISHED = ("no_work", "trip_home", "rest_too_short")
"""Rules that a duty still under way cannot have broken at its last period so far."""


@dataclass(frozen=True, kw_only=True)
class Outcome:
    periods: int
    """As many as were asked for, or those up to containment."""
    done: Schedule
    containment_period: int | None
    tally: Tally
    states: Mapping[str, State]
    violations: tuple[Violation, ...]

    @property
    def contained(self) -> bool:
        return self.containment_period is not None


def play(
    problem: Problem,
    schedule: Schedule,
    periods: int,
    planned: bool,
    may_contain: bool = True,
) -> Outcome:
    """Carry out the first periods of a schedule.

    A `planned` schedule contains the fire when the plan says so, which may be after its line
    closes. If the fire is contained, everyone also travels home.
    """
    carry = carry_duty if problem.rules is Rules.PAPER else carry_sorties
    trips = max((resource.travel_periods for resource in problem.resources), default=0)
    longer = _lengthened(problem, periods + trips)
    done = schedule.until(periods)
    violations = tuple(_broken(longer, done, periods))
    end = add_up(longer, schedule if planned else done).containment_period
    if not may_contain or (end is not None and end > periods):
        end = None
    last = periods if end is None else max([end, *(row.period for row in done)])
    states = {
        r.name: carry(problem, r, schedule.timeline(r.name), last, planned)
        for r in problem.resources
    }
    if end is None:
        longer = replace(longer, perimeter_growth=(ENDLESS,) * longer.horizon)
    else:
        home = Schedule.from_rows(_trips_home(states))
        done = Schedule.from_rows([*done, *(r._replace(period=last + r.period) for r in home)])
        settled = max([end + trips, *(row.period for row in done)]) + 1 - last
        for resource in problem.resources:
            leaving = replace(resource, state=states[resource.name])
            states[resource.name] = carry(
                problem, leaving, home.timeline(resource.name), settled, True
            )
        periods = end
    totals = add_up(longer, done)
    counted = totals.periods[:periods]
    tally = Tally(
        minutes=periods * problem.period_minutes,
        usage_cost=totals.usage_cost,
        fixed_cost=totals.fixed_cost,
        fire_cost=loss_until(problem, periods),
        line_built=totals.line_built,
        shortfall=sum(sum(period.missing.values()) for period in counted),
    )
    return Outcome(
        periods=periods,
        done=done,
        containment_period=end,
        tally=tally,
        states=states,
        violations=violations,
    )


def _lengthened(problem: Problem, periods: int) -> Problem:
    """Past the forecast's end the growth is unknown, so nothing counts as containment there."""
    extra = max(0, periods - problem.horizon)
    return replace(
        window(problem, 0, problem.horizon + extra),
        perimeter_growth=problem.perimeter_growth + (ENDLESS,) * extra,
    )


def _trips_home(states: Mapping[str, State]) -> Iterator[Assignment]:
    for name, state in states.items():
        for step in range(1, (state.periods_to_base or 0) + 1):
            yield Assignment(name, step, Activity.TRAVEL)


def _broken(problem: Problem, done: Schedule, periods: int) -> Iterator[Violation]:
    if problem.rules is Rules.OPERATIONAL:
        yield from broken_in_history(window(problem, 0, max(1, periods)), done) if periods else ()
        return
    for violation in check(problem, done).violations:
        timeline = done.timeline(violation.resource)
        if violation.period > periods or violation.rule == "work_after_containment":
            continue
        if periods in timeline:
            owed = problem.by_name[violation.resource].state.periods_to_base or 0
            going_home = periods < owed and set(timeline.values()) == {Activity.TRAVEL}
            too_early = violation.rule == "no_work" or violation.period == periods
            if going_home or (violation.rule in _UNFINISHED and too_early):
                continue
        yield violation


def broken_in_history(problem: Problem, done: Schedule) -> Iterator[Violation]:
    """A change of plan may call a resource back before it works, or go on after the line closes."""
    excused = "no_work", "work_after_containment"
    return (v for v in check(problem, done).violations if v.rule not in excused)
