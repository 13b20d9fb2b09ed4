"""What `wrm advance` and `wrm add-fire` do once their step is taken: say so, and plan again."""

import time
from json import dumps, loads
from threading import Event
from typing import TYPE_CHECKING, NamedTuple, Self

from wrm_cli.cli import messages
from wrm_cli.cli.messages import tell, warn
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Settings
from wrm_cli.language import retell, say

if TYPE_CHECKING:
    from wrm_cli.domain.errors import Finding
    from wrm_cli.domain.plans.briefing import Briefing
    from wrm_cli.views.wording.advance import Advance
    from wrm_cli.workflows.advance import Advanced, Request


class Then(NamedTuple):
    solve: bool
    html: bool
    time_limit: float | None
    json: bool
    quiet: bool
    started: float

    @classmethod
    def checked(
        cls, solve: bool, html: bool, time_limit: float | None, json: bool, quiet: bool
    ) -> Self:
        if not solve and (html or time_limit is not None):
            raise refusal("needs_solve", flag="--html" if html else "--time-limit")
        return cls(solve, html, time_limit, json, quiet, time.monotonic())


def one_time(at: str | None, periods: str | None, to_now: bool) -> bool:
    """Whether the time is given."""
    if (times := (at is not None) + (periods is not None) + to_now) > 1:
        raise refusal("two_times")
    return bool(times)


def tell_and_plan(
    advanced: "Advanced", request: "Request", then: Then, stop: Event
) -> "Briefing | None":
    """Call it under the bundle's lock."""
    from wrm_cli.cli import solve as solving
    from wrm_cli.views.terminal.advance import advance_lines
    from wrm_cli.workflows.results import results_folder

    told = _worded(advanced, then)
    warn(_warnings(advanced, then))
    warn(say("a rule was broken: {violation}", violation=retell(str(v))) for v in told.violations)
    if not (then.json or then.quiet):
        tell(*advance_lines(told, then.solve), *[""] * then.solve)
    if not then.solve:
        return None
    folder, forms = request.results or results_folder(told.bundle), solving.Forms(then.html)
    settings, minutes = Settings.given(then.time_limit), request.period_minutes
    return solving.plan(
        told.bundle, folder, minutes, settings, None, forms, then.started, stop, then.quiet
    )


def show(advanced: "Advanced", briefing: "Briefing | None", request: "Request", then: Then) -> None:
    from wrm_cli.cli import solve as solving
    from wrm_cli.views.files.json_output import advance_json, solve_json
    from wrm_cli.workflows.results import results_folder

    if briefing:
        said = [*map(messages.told, _warnings(advanced, then))]
        folder = request.results or results_folder(advanced.path)
        solving.show(briefing, folder, False, then.quiet or then.json, said)
    if then.json:
        step = advance_json(_worded(advanced, then))
        print(dumps(loads(solve_json(briefing)) | {"advance": loads(step)}) if briefing else step)


def _warnings(advanced: "Advanced", then: Then) -> "list[Finding]":
    """A plan asks for an overdue report itself."""
    return [w for w in advanced.warnings if not (then.solve and w.code.endswith("_overdue"))]


def _worded(advanced: "Advanced", then: Then) -> "Advance":
    from wrm_cli.views.wording.advance import Advance

    step, fires = advanced.step, advanced.fires
    return Advance(
        bundle=advanced.path,
        problem=advanced.problem,
        contained=advanced.contained,
        cost_so_far=advanced.so_far.cost,
        line_so_far=advanced.so_far.line_built,
        line_taken_off=advanced.line_taken_off,
        loss_taken_off=advanced.loss_taken_off,
        warnings=[str(warning) for warning in _warnings(advanced, then)],
        periods=step.periods if step else None,
        step_cost=step.tally.cost if step else 0,
        step_line=step.tally.line_built if step else 0,
        violations=step.violations if step else (),
        over=advanced.over,
        reports=step.reports if step else (),
        fires={name: (own.so_far.cost, own.so_far.line_built) for name, own in fires.items()},
    )
