"""Stops a schedule part of the way: how everyone then stands, and their trips home."""

from collections.abc import Container

from wrm_cli.domain.problem import Problem, State
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Activity, Assignment, Schedule


def states_after(
    problem: Problem, schedule: Schedule, periods: int, recorded: Container[str] = ()
) -> dict[str, State]:
    """The rows of `recorded` resources tell only what happened, not what was to follow."""
    carry = rules_of(problem).carry
    return {
        r.name: carry(problem, r, schedule.timeline(r.name), periods, r.name not in recorded)
        for r in problem.resources
    }


def call_off(
    problem: Problem, schedule: Schedule, period: int, recorded: Container[str] = ()
) -> Schedule:
    """Everyone goes home after this period. One that has set out is paid, even if never used."""
    home = (
        Assignment(name, period + step, Activity.TRAVEL)
        for name, state in states_after(problem, schedule, period, recorded).items()
        for step in range(1, (state.periods_to_base or 0) + 1)
    )
    return Schedule.from_rows([*schedule.until(period), *home], schedule.until(period).places)
