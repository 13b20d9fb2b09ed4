"""The fire after a step: as the forecast and the plan reckon it, and then as the reports say."""

from dataclasses import dataclass, replace
from math import fsum
from typing import Any

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import assumed, corrected, window
from wrm_cli.domain.rules.totals import encloses
from wrm_cli.domain.settings import Covers
from wrm_cli.views.wording.words import Later, length
from wrm_cli.workflows.advance import fire
from wrm_cli.workflows.advance.report import NewForecast, Report
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.history import Tally

ASSUMED_MINUTES = 120
"""How far the table of a fire with no forecast is carried on."""
_MUCH_OPEN = 0.2
"""Of the perimeter."""


@dataclass(frozen=True, kw_only=True)
class Passed:
    """A step as it is reckoned without its reports."""

    problem: Problem
    periods: int
    course: Course
    """As it began."""
    whole: float
    """The perimeter by its end, like `so_far`."""
    so_far: Tally
    built: float
    closed: int | None
    """The period in which its line was to enclose the fire."""
    grown: float | None = None
    """If line slowed the fire, its growth in the step. `whole` is then line plus open part."""

    @property
    def unfought(self) -> float:
        return fire.unfought(corrected(self.problem), self.periods)


@dataclass(frozen=True, kw_only=True)
class Reckoning:
    problem: Problem
    """The next one, but for the resources' states."""
    course: Course
    line: float
    """All that holds, like `loss` all so far."""
    loss: float
    line_taken_off: float = 0
    """From the first period of a new forecast, like `loss_taken_off`."""
    loss_taken_off: float = 0
    warnings: tuple[Finding, ...] = ()


def whole_perimeter(problem: Problem, periods: int, before: Tally) -> float:
    """As reckoned after these periods, line and all. Past the horizon, the last period repeats.

    Where line slows the fire, it is that of the unfought fire.
    """
    problem = corrected(problem)
    if problem.slowed:
        return fire.unfought(problem, periods)
    if not periods:
        return before.line_built + max(0, problem.perimeter[0] - problem.opening_growth)
    return before.line_built + fire.total_until(problem.perimeter_growth, periods)


def reported_perimeter(new: NewForecast | None) -> float | None:
    """The whole perimeter as a new forecast begins, if it gives that."""
    if new is None or not _is_whole(new):
        return None
    return new.values.perimeter_growth[0] - new.values.opening_growth


def reckon(passed: Passed, report: Report, place: str | None) -> Reckoning:
    """For a fire that burns on."""
    problem, periods, whole, so_far = passed.problem, passed.periods, passed.whole, passed.so_far
    new, was = report.forecast, problem.fire.phase
    line = min(so_far.line_built, whole) if problem.confirms else so_far.line_built
    told_line, told_open = _as_reported(problem, periods, report, whole, line)
    slowed = passed.grown is not None
    if slowed and told_line < line and report.open is None and not (new and new.tells_size):
        # Line that did not hold slowed nothing either.
        told_open = passed.unfought - (passed.unfought - (whole - line)) * told_line / line
    course = passed.course.after(problem, periods, passed.grown)
    if new and new.observed:
        anew = Course(growth=course.growth, loss=course.loss, price=course.price)
        course = replace(anew, phase=course.phase, phase_minutes=course.phase_minutes)
    elif new or report.open is not None:
        known = report.line is not None or (new and _is_whole(new))
        # The open part alone cannot tell a faster fire from less line, so half is put down to each.
        unsplit = (told_open - (whole - line)) / 2
        course = course.told(told_line + told_open - whole if known else unsplit)
    silent = not (new and new.tells_size) and report.open is None and report.line is None
    overdue = problem.confirms and (
        (told_line > 0 and encloses(told_line, told_line + told_open))
        or (silent and (passed.closed is not None or was is Phase.OVERDUE))
    )
    since = (periods - (passed.closed or periods)) * problem.period_minutes * silent
    course = course.in_phase(Phase.OVERDUE, since) if overdue else course.in_phase(Phase.BURNING)
    course = replace(course, shape=new.shape) if new else course
    reckoning = Reckoning(problem=problem, course=course, line=told_line, loss=so_far.fire_cost)
    if new:
        reckoning = _by_new_forecast(reckoning, periods, new, told_open)
        return _slowed_anew(reckoning, passed, report, new, told_open) if slowed else reckoning
    warnings: tuple[Finding, ...] = ()
    ahead = periods + problem.periods_in(ASSUMED_MINUTES)
    if was is Phase.CONTAINED:
        problem = fire.burning_again(problem, course, ahead)
        warnings = (Finding("rekindled_as_before", place),)
    elif problem.horizon < ahead and (overdue or was is Phase.OVERDUE):
        problem = assumed(problem, ahead)
    elif problem.horizon <= periods and problem.confirms and not silent:
        problem, warnings = assumed(problem, ahead), (Finding("forecast_carried_on", place),)
    if periods >= problem.horizon:
        raise refusal("forecast_run_out", place, covered=problem.horizon, passed=periods)
    if slowed:
        later = fire.remaining_slowed(problem, periods, told_open, passed.unfought)
        reckoning = replace(reckoning, course=replace(course, closed=later.fire.closed_perimeter))
    elif silent and not problem.confirms and corrected(problem) is problem:
        later = fire.remaining(problem, periods, passed.built)
    else:
        later = fire.remaining_open(problem, periods, max(0, told_open))
    return replace(reckoning, problem=later, warnings=warnings)


def reckon_contained(
    passed: Passed, report: Report, all_home: bool, place: str | None
) -> Reckoning:
    """Its table lasts for as long as any guard does. If `all_home`, there is none."""
    problem, periods, course, so_far = passed.problem, passed.periods, passed.course, passed.so_far
    first = course.phase is not Phase.CONTAINED
    expected = (passed.closed or course.phase is Phase.OVERDUE) and report.line is None
    course = course.after(problem, periods).in_phase(Phase.BURNING if all_home else Phase.CONTAINED)
    guard = 0 if all_home else course.onto(problem).longest_guard
    later = fire.put_out(problem, periods, max(1, guard))
    final = report.forecast if report.contained else None
    whole = reported_perimeter(final) or passed.whole
    line = min(so_far.line_built, whole) if problem.confirms and first else so_far.line_built
    line = line if report.line is None else report.line
    warnings: tuple[Finding, ...] = ()
    if report.contained and first and not expected and line < whole * (1 - _MUCH_OPEN):
        lengths = {"line": line, "whole": whole, "open": whole - line}
        worded: dict[str, Any] = {name: Later.of(length, problem, x) for name, x in lengths.items()}
        warnings = (Finding("contained_while_open", place, **worded),)
    loss = (final and final.values.loss_so_far) or so_far.fire_cost
    return Reckoning(problem=later, course=course, line=line, loss=loss, warnings=warnings)


def belies_containment(
    problem: Problem, new: NewForecast, periods: int, closed: int, line: float
) -> bool:
    """Whether a new forecast shows a larger fire than the line that was to contain it can hold.

    A simulator goes on growing a fire that is contained, so the old forecast's growth since
    containment is allowed for.
    """
    growth = window(corrected(problem), 0, periods + 1).perimeter_growth[closed:]
    return not encloses(line * _is_whole(new) + fsum(growth), new.values.perimeter_growth[0])


def _is_whole(forecast: NewForecast) -> bool:
    return forecast.covers is Covers.WHOLE


def _as_reported(
    problem: Problem, periods: int, report: Report, whole: float, line: float
) -> tuple[float, float]:
    """The line that holds, and the perimeter that is open, given those that were reckoned.

    More of it open than was reckoned is line that did not hold. Less is a smaller fire, since line
    that nobody has reported must not be counted on later.
    """
    open_now, new = report.open, report.forecast
    if new and new.tells_size:
        given = new.values.perimeter_growth[0] - fire.opening_growth(problem, periods, new.values)
        if not _is_whole(new):
            open_now = given if open_now is None else open_now
        elif report.line is None and open_now is not None:
            return max(0, given - open_now), open_now
        else:
            whole, line = given, min(line, given) if problem.confirms else line
    if open_now is None:
        line = line if report.line is None else report.line
        return line, whole - line
    return min(line, max(0, whole - open_now)) if report.line is None else report.line, open_now


def _slowed_anew(
    reckoning: Reckoning, passed: Passed, report: Report, new: NewForecast, open_now: float
) -> Reckoning:
    """A new forecast is of the fire as if nobody fought it from now on."""
    later, (first, *rest) = reckoning.problem, new.values.perimeter_growth
    later = later.with_fire(perimeter_growth=(later.perimeter[0], *rest))
    growth = fire.opening_growth(passed.problem, passed.periods, new.values)
    if not new.tells_size:
        slowed = fire.opened(later, growth, open_now, passed.unfought)
        later = slowed if passed.periods else slowed.with_fire(loss=later.loss)
    elif not _is_whole(new):
        later = later.with_fire(closed_perimeter=0)
    elif new.values.opening_growth or report.open is not None or open_now <= 0:
        later = fire.opened(later, growth, open_now, first - growth).with_fire(loss=later.loss)
    else:  # It tells only of the first period's end.
        later = later.with_fire(closed_perimeter=max(0, first - later.perimeter[0]))
    course = replace(reckoning.course, closed=later.fire.closed_perimeter)
    return replace(reckoning, problem=later, course=course)


def _by_new_forecast(
    reckoning: Reckoning, periods: int, new: NewForecast, open_now: float
) -> Reckoning:
    """Neither the line nor the loss so far may count twice."""
    problem, forecast, whole = reckoning.problem, new.values, _is_whole(new)
    (first, *later), (first_loss, *later_loss) = forecast.perimeter_growth, forecast.loss
    line, counted = reckoning.line * whole, reckoning.loss
    warnings, loss = forecast.warnings, counted * (whole and forecast.loss_includes_past)
    if not (problem.confirms or encloses(first, line)):
        raise refusal("perimeter_below_line", new.name, perimeter=first, line=line)
    if not encloses(first_loss, loss):
        warnings, loss = (*warnings, Finding("loss_below_counted", new.name, loss=loss)), first_loss
    stands_out = bool(later_loss) and first_loss > 3 * later_loss[0]
    if stands_out and not forecast.loss_includes_past and 0 < counted <= first_loss:
        warnings = (*warnings, Finding("loss_looks_total", new.name, loss=first_loss))
    opening = fire.opening_growth(problem, periods, forecast)
    growth = (fire.tidied(max(0, open_now) + opening), *later)
    if open_now < 0 and not problem.confirms:
        growth = fire.less_line(forecast.perimeter_growth, line)
    losses = max(0.0, fire.difference(first_loss, loss)), *later_loss
    left = replace(forecast, perimeter_growth=growth, loss=losses, opening_growth=opening)
    # A total of 0 is from a simulator that counts from now.
    reported = forecast.loss_so_far or counted
    return replace(
        reckoning,
        problem=fire.forecast_anew(problem, periods, left),
        loss=reported if whole else max(reported, counted),
        line_taken_off=line,
        loss_taken_off=loss,
        warnings=warnings,
    )
