"""All that was carried out, and the plan from here, on one time axis."""

from contextlib import suppress
from pathlib import Path

from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Phase
from wrm_cli.language import say
from wrm_cli.views.html.history_axis import FireStage, Stage
from wrm_cli.views.html.history_report import history_html
from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.parts import bar, text
from wrm_cli.web.standing import turn
from wrm_cli.web.tabs.undo import undo_button
from wrm_cli.workflows.history import FireStep, Step, read_history
from wrm_cli.workflows.results import read_stored, results_folder


def show(desk: Desk) -> None:
    bundle, briefing = desk.standing.bundle, desk.standing.briefing
    if bundle is None:
        text("p", desk.summary(), "verdict idle")
    elif desk.standing.past is None:
        told = say("The fire has no history until it is moved on.")
        text("p", say("The province has no history yet.") if desk.is_province else told)
    else:
        plan = briefing.result.plan if briefing and not desk.standing.over else None
        with bar():
            undo_button(desk)
        frame(say("The history"), lambda: history_html(stages_of(desk.path), bundle.problem, plan))


def stages_of(path: Path) -> list[Stage]:
    with turn(path):
        steps = read_history(path)
        holds = [_closings(path, step) for step in steps]
    return [
        Stage(
            start=step.start,
            periods=step.periods,
            minutes=step.tally.minutes,
            carried_out=step.carried_out,
            source=step.source,
            violations=step.violations,
            new_forecast=bool(step.forecast_digest),
            new_day=step.new_day,
            contained=step.contained,
            line_built=step.tally.line_built,
            cost=step.tally.cost,
            shortfall=step.tally.shortfall,
            reports=step.reports,
            phase=step.course.phase,
            closings=closings,
            fires={name: _course(own) for name, own in step.fires.items()},
        )
        for step, closings in zip(steps, holds, strict=True)
    ]


def _course(own: FireStep) -> FireStage:
    so_far = own.so_far
    figures = so_far.line_built, so_far.resource_cost, so_far.fire_cost, so_far.shortfall
    return FireStage(own.course.phase, *figures)


def _closings(path: Path, step: Step) -> dict[str, int]:
    """By the plan that the step carried out. Only one that ends the burning can have passed it."""
    with suppress(InputError):
        if any(own.course.phase is not Phase.BURNING for own in (step, *step.fires.values())):
            stored = read_stored(results_folder(path / step.folder))
            if stored and stored.problem.fire.phase is Phase.BURNING:
                return stored.result.plan.closings
    return {}
