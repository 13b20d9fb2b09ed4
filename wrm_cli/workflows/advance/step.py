"""One step in time: from a problem and what was carried out to the next problem.

Nothing here touches a file, so a caller can chain steps in memory.
"""

from dataclasses import dataclass, replace

from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.schedule import Schedule
from wrm_cli.workflows.advance import fire
from wrm_cli.workflows.advance.forecast import NewFire, NewForecast, belies_containment, new_fire
from wrm_cli.workflows.advance.outcome import Outcome, play
from wrm_cli.workflows.history import Step, Tally, fire_digest


@dataclass(frozen=True, kw_only=True)
class Source:
    """What was carried out, and the plan that stood."""

    problem: Problem
    """The one under which it was carried out. Its roster may have changed since."""
    schedule: Schedule
    orders: Schedule
    """Those that stood, whatever happened."""
    name: str = "plan"
    planned: bool = True
    """The schedule is a whole plan, so its later periods tell what was meant to follow."""
    stops_early: bool = False
    """Work ends once the line closes, whatever was planned. So does any plan with a margin."""
    expected_cost: float | None = None
    """Of the whole fire."""
    warnings: tuple[Finding, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Stepped:
    problem: Problem
    """The next one."""
    step: Step
    line_taken_off: float
    """From the first period of a new forecast, like `loss_taken_off`."""
    loss_taken_off: float
    warnings: tuple[Finding, ...]


def take_step(
    problem: Problem,
    source: Source,
    periods: int,
    past: Step | None = None,
    *,
    forecast: NewForecast | None = None,
    new_day: bool = False,
    place: str | None = None,
) -> Stepped:
    """Move on by `periods`, or only as far as containment.

    `past` is the step before, which holds the tally so far. `place` names the bundle in messages.
    """
    before, warnings = past.so_far if past else Tally(), source.warnings
    stops_early = source.stops_early or (source.planned and source.problem.safety_margin > 0)
    carried_out = source.problem, source.schedule, periods, source.planned, stops_early
    outcome = play(*carried_out)
    if forecast and belies_containment(problem, forecast, periods, outcome, before):
        outcome = play(*carried_out, may_contain=False)
        message = "shows more perimeter than the line can hold, so the fire is not contained"
        warnings += (Finding(message, forecast.name),)
    if periods > problem.horizon and not outcome.contained:
        message = "the old forecast ran out; each period past it is costed as its last"
        warnings += (Finding(message, place),)
    so_far = before + outcome.tally
    ahead = _fire_ahead(problem, forecast, outcome, so_far, place)
    later = _with_states(ahead.problem, outcome, new_day)
    later = replace(later, line_in_place=so_far.line_built > 0)
    step = Step(
        number=past.number + 1 if past else 1,
        start=problem.start,
        periods=outcome.periods,
        source=source.name,
        contained=outcome.contained,
        tally=outcome.tally,
        so_far=so_far,
        expected_cost=source.expected_cost,
        forecast_digest=forecast.digest if forecast and not outcome.contained else None,
        fire_digest=fire_digest(later),
        violations=outcome.violations,
        carried_out=outcome.done,
        standing=Schedule() if outcome.contained else source.orders.after(periods),
        new_day=new_day,
    )
    return Stepped(
        problem=later,
        step=step,
        line_taken_off=ahead.line_taken_off,
        loss_taken_off=ahead.loss_taken_off,
        warnings=warnings + ahead.warnings,
    )


def with_availability(resource: Resource, source: State, periods_later: int = 0) -> Resource:
    until = source.available_until
    state = replace(
        resource.state,
        available_from=max(1, source.available_from - periods_later),
        available_until=None if until is None else max(0, until - periods_later),
        withdrawn=source.withdrawn,
    )
    return replace(resource, state=state)


def _fire_ahead(
    problem: Problem,
    forecast: NewForecast | None,
    outcome: Outcome,
    so_far: Tally,
    place: str | None,
) -> NewFire:
    periods = outcome.periods
    if outcome.contained:
        return NewFire(problem=fire.put_out(problem, periods))
    if forecast is not None:
        return new_fire(problem, forecast, periods, so_far)
    if periods >= problem.horizon:
        message = (
            f"the forecast has run out: it covers {problem.horizon} period(s), {periods} have "
            "passed, and the fire is not contained"
        )
        raise refusal(message, "Give a new one with --forecast FILE.", place)
    return NewFire(problem=fire.remaining(problem, periods, outcome.tally.line_built))


def _with_states(problem: Problem, outcome: Outcome, new_day: bool) -> Problem:
    """Availability is the bundle's, as is the whole state of a resource added since the solve."""
    resources = []
    for resource in problem.resources:
        state = outcome.states.get(resource.name, resource.state)
        state = (
            replace(state, used_today=0, off_duty_periods=0, day_span=None) if new_day else state
        )
        carried = replace(resource, state=state)
        resources.append(with_availability(carried, resource.state, outcome.periods))
    return replace(problem, resources=tuple(resources))
