"""What `wrm advance` did."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.rules.check import Violation
from wrm_cli.language import say
from wrm_cli.views.wording import words


class Advance(NamedTuple):
    bundle: Path
    problem: Problem
    """The next one."""
    contained: bool
    cost_so_far: float
    line_so_far: float
    line_taken_off: float
    loss_taken_off: float
    warnings: list[str]
    periods: int | None
    """None if nothing changed."""
    step_cost: float
    step_line: float
    violations: tuple[Violation, ...]
    over: bool = False
    reports: tuple[Told, ...] = ()
    fires: Mapping[str, tuple[float, float]] = {}
    """In a province, each one's cost and line so far."""

    @property
    def earlier(self) -> Problem:
        """With its start put back to that of the step, by which the reports count their periods."""
        return replace(self.problem, start=self.problem.clock(1 - (self.periods or 0)))

    @property
    def pace(self) -> float:
        """What the forecast's growth is multiplied by."""
        return pace_of(self.problem)


def pace_of(problem: Problem) -> float:
    return problem.fire.pace if corrected(problem).fire.corrected else 1


def report_words(problem: Problem, told: Told) -> str:
    """One report, in a few words. `problem` starts when its step does."""
    time = words.when(problem, (told.period or 0) + 1)
    figure, length = words.number(told.value or 0), words.length(problem, told.value or 0)
    return {
        "line": say("{length} of line holds", length=length),
        "open": say("{length} open", length=length),
        "area": say("{figure} ha burned", figure=figure),
        "spread": say("spread {figure} m/min", figure=figure),
        "wind": say("wind {figure} km/h", figure=figure),
        "down": say("{name} down from {time}", name=told.name, time=time),
        "back": say("{name} back from {time}", name=told.name, time=time),
        "late": say("{name} reaches the fire at {time}", name=told.name, time=time),
        "contained": say("contained"),
        "forecast": say("forecast in {name}", name=told.name),
        "actual": say("record in {name}", name=told.name),
        "new_day": say("a new day"),
        "added": say("new fire"),
        "joined": say("joined from {name}, with its history", name=told.name),
    }[told.kind]


def reports_in_words(reports: Iterable[Told], said: Callable[[Told], str]) -> str:
    """Those about a fire of a province follow its name."""
    return "; ".join(
        f"{fire}: {', '.join(map(said, own))}" if fire else "; ".join(map(said, own))
        for fire, own in groupby(reports, lambda told: told.fire)
    )
