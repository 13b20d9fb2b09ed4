"""The time axis of a fire's history, on which each step keeps the clock that it had."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from math import ceil
from typing import NamedTuple

from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.rules.check import Violation
from wrm_cli.domain.schedule import Schedule
from wrm_cli.language import say
from wrm_cli.views.html.report.bands import shades, upright
from wrm_cli.views.html.report.page import VERMILION, Spec
from wrm_cli.views.wording import days, words

_TICK_MINUTES = (5, 10, 20, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080)
_MOST_TICKS = 24


class FireStage(NamedTuple):
    """How one fire of a province stands after a step, with all the steps before it."""

    phase: Phase
    line_built: float
    resource_cost: float
    fire_cost: float
    shortfall: int


class Stage(NamedTuple):
    """One step by which the fire was moved on, as the history shows it."""

    start: datetime | None
    periods: int
    minutes: float
    carried_out: Schedule
    source: str
    violations: Sequence[Violation]
    new_forecast: bool
    new_day: bool
    contained: bool
    line_built: float
    cost: float
    shortfall: int
    reports: Sequence[Told] = ()
    phase: Phase = Phase.BURNING
    """At its end."""
    closings: Mapping[str, int] = {}
    """The period in which each line was expected to close. A lone fire has no name."""
    fires: Mapping[str, FireStage] = {}
    """In a province."""


class Axis:
    """A place on it is a number of today's periods from the first step's start.

    A pause between two steps, as before a fire burns again, is cut short after the trips home.
    """

    def __init__(self, stages: Sequence[Stage], problem: Problem, planned_periods: int) -> None:
        self.stages, self.problem = stages, problem
        self._starts = [*(stage.start for stage in stages), problem.start]
        self.begins: list[float] = [0]
        """Of each stage, and then of the plan."""
        self.ends: list[float] = []
        self.end = 1.0
        for stage, following in zip(stages, self._starts[1:], strict=True):
            ends = self.begins[-1] + stage.minutes / problem.period_minutes
            last = max([stage.periods, *(row.period for row in stage.carried_out)])
            home, pause = self.begins[-1] + last * self.scale(stage), 0.0
            if stage.start and following:
                pause = (following.timestamp() - stage.start.timestamp()) / 60 - stage.minutes
            self.ends.append(ends)
            self.begins.append(min(ends + max(0, pause) / problem.period_minutes, home + 1))
            self.end = max(self.end, home)
        self.now = self.begins[-1]
        self.end = max(self.end, self.now + planned_periods)

    def scale(self, stage: Stage) -> float:
        """How many of today's periods one of that stage's lasts."""
        return stage.minutes / stage.periods / self.problem.period_minutes if stage.periods else 1

    def phase_in(self, index: int, fire: str = "") -> Phase:
        """How the fire stood while a stage lasted."""
        before = self.stages[index - 1] if index else None
        own = before.fires.get(fire) if before and self.problem.province else before
        return own.phase if own else Phase.BURNING

    def containments(self) -> Iterator[Spec]:
        for index, stage in enumerate(() if self.problem.province else self.stages):
            if stage.phase is Phase.CONTAINED and self.phase_in(index) is not Phase.CONTAINED:
                yield upright(self.ends[index] + 0.5, say("reported contained"), "dash", VERMILION)

    def time_in(self, index: int, minutes: float) -> str:
        """So long after a stage began: by its own clock, or else from the fire's start."""
        if (start := self._starts[index]) is None:
            return words.duration(self.begins[index] * self.problem.period_minutes + minutes)
        moment = after(start, minutes)
        return f"{words.date(moment)} {words.time_of_day(moment)}"

    def label(self, place: float, ending: bool = False) -> str:
        """Where two stages meet, it is the later one's time, unless something is `ending` there."""
        index = max(0, (bisect_left if ending else bisect_right)(self.begins, place) - 1)
        return self.time_in(index, (place - self.begins[index]) * self.problem.period_minutes)

    def span(self, first: float, last: float) -> str:
        start, end = self.label(first - 1), self.label(last, ending=True)
        return say("{start} to {end}", start=start, end=end)

    def nights(self) -> Iterator[Spec]:
        if not self.problem.rules.has_days:
            return iter(())
        dark: set[int] = set()
        for start, begins, ends in zip(
            self._starts, self.begins, [*self.begins[1:], self.end], strict=True
        ):
            own = days.nights(replace(self.problem, start=start), ceil(ends - begins))
            dark |= {round(begins) + period for period in own}
        return shades(days.night_name(self.problem), dark)

    def layout(self) -> Spec:
        """As in the report, period t spans t - 0.5 to t + 0.5."""
        steps = (minutes / self.problem.period_minutes for minutes in _TICK_MINUTES)
        fewest = self.end / _MOST_TICKS
        step = next((step for step in steps if step >= max(1, fewest)), max(1, fewest))
        ticks = [number * step for number in range(int(self.end / step) + 1)]
        return {
            "meta": {"tickPixels": 90},
            "shapes": [*self.nights(), upright(self.now + 0.5, say("now")), *self.containments()],
            "xaxis": {
                "range": [0.5, self.end * 1.01 + 0.5],
                "tickvals": [tick + 0.5 for tick in ticks],
                "ticktext": [self.label(tick) for tick in ticks],
                "tickangle": 0,
            },
        }
