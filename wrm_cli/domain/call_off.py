"""Ends a schedule early: everyone goes home from wherever they then are."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from wrm_cli.domain.carry import carry
from wrm_cli.domain.carry_sorties import carry_sorties
from wrm_cli.domain.problem import Problem, Resource, Rules, State
from wrm_cli.domain.schedule import Activity, Assignment, Schedule, Timeline


@dataclass(frozen=True)
class CalledOff:
    states: Mapping[str, State]
    """As the order is given."""
    home: Schedule
    """The trips home, numbered from then."""
    whole: Schedule


def carrier(problem: Problem) -> Callable[[Problem, Resource, Timeline, int, bool], State]:
    return carry if problem.rules is Rules.PAPER else carry_sorties


def states_after(
    problem: Problem, schedule: Schedule, periods: int, planned: bool
) -> dict[str, State]:
    follow = carrier(problem)
    return {
        r.name: follow(problem, r, schedule.timeline(r.name), periods, planned)
        for r in problem.resources
    }


def call_off(problem: Problem, schedule: Schedule, period: int, planned: bool = True) -> CalledOff:
    """After this period. One that has set out is paid, even if it never reaches the fire."""
    states = states_after(problem, schedule, period, planned)
    home = Schedule.from_rows(
        Assignment(name, step, Activity.TRAVEL)
        for name, state in states.items()
        for step in range(1, (state.periods_to_base or 0) + 1)
    )
    later = (row._replace(period=period + row.period) for row in home)
    return CalledOff(states, home, Schedule.from_rows([*schedule.until(period), *later]))
