"""From a bundle to a briefing, and from a briefing to the files of its results."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wrm_cli.domain.errors import WrmError
from wrm_cli.domain.orders import as_given
from wrm_cli.domain.plans.briefing import Briefing, Past
from wrm_cli.domain.plans.orders import changes_from, in_the_same_words
from wrm_cli.domain.plans.result import Options, Result
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Settings
from wrm_cli.planning.cautions import cautions
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.planning.reasons import shortfall_reasons, unused_reasons
from wrm_cli.planning.runs import Controls
from wrm_cli.views.files.tables import csv_files
from wrm_cli.workflows.destinations import REPORT, RESULT
from wrm_cli.workflows.history import Step
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.results import (
    differences,
    outdated,
    read_stored,
    result_json,
    results_folder,
)


def brief(
    fire: Incident, settings: Settings, controls: Controls | None = None, folder: Path | None = None
) -> Briefing:
    """Plan a fire. The search starts from the plan in `folder`, by default its own results."""
    fire.under(settings.rules)
    known = _stored_plan(fire, settings, folder or results_folder(fire.path))
    return explain(
        fire, find_plan(fire.to_plan, settings, controls, fire.standing, known, fire.has_news)
    )


def alternatives(fire: Incident, settings: Settings, controls: Controls | None = None) -> Options:
    """The best plan for each containment period."""
    from wrm_cli.planning.policy.options import find_options

    if not fire.problem.province and fire.problem.fire.phase is not Phase.BURNING:
        # There is no line to close.
        return Options(options=(), best_period=None, best_proved=False, undecided=(), seconds=0)
    options = find_options(fire.under(settings.rules), settings, controls)
    doubts = (str(doubt) for each in options.options for doubt in fire.check_joined(each.plan))
    return replace(options, notes=tuple(dict.fromkeys([*options.notes, *doubts])))


def stored_briefing(fire: Incident, folder: Path) -> Briefing | None:
    """The briefing of the plan in a results folder, if there is one."""
    stored = read_stored(folder)
    if stored is None:
        return None
    if edited := differences(stored.problem, fire.to_plan):
        raise outdated(edited, folder)
    return explain(fire, stored.result)


def explain(fire: Incident, result: Result) -> Briefing:
    """Every plan that is shown or written comes this way, and is checked joined to its history."""
    plan, over = in_the_same_words(result.plan, fire.past.orders if fire.past else ()), fire.over
    result = replace(result, plan=plan)
    warnings = (
        *fire.warnings_under(result.settings.rules),
        *fire.check_joined(plan),
        *cautions(plan),
    )
    unused = () if over else tuple(unused_reasons(result))
    if plan.problem.fire.phase is not Phase.BURNING:
        # No line is planned, so a spare resource needs no reason.
        unused = tuple(reason for reason in unused if not reason.usable)
    return Briefing(
        name=fire.name,
        problem=fire.to_plan,
        result=result,
        units=fire.units,
        warnings=() if over else warnings,
        shortfalls=tuple(shortfall_reasons(result)),
        unused=unused,
        past=_past(fire.past, result, over) if fire.past else None,
    )


def result_files(
    briefing: Briefing, html: bool = False, excel: bool = False
) -> dict[str, bytes | None]:
    """For `RESULTS.replace`, which removes those of an earlier plan that this one lacks."""
    report = None
    if html:
        from wrm_cli.views.html.report import report_html

        report = report_html(briefing).encode()
    stored = result_json(briefing.problem or briefing.result.plan.problem, briefing.result)
    return {**csv_files(briefing, excel), RESULT: stored, REPORT: report}


def _stored_plan(fire: Incident, settings: Settings, folder: Path) -> Schedule | None:
    """Only one for the very same problem, so that an old plan cannot sway a tie in a new one."""
    with suppress(WrmError):
        if stored := read_stored(folder):
            plan = stored.result.plan
            if not differences(plan.problem, apply_what_ifs(fire.to_plan, settings)):
                return plan.whole.schedule
    return None


def _past(step: Step, result: Result, over: bool) -> Past:
    changes = changes_from(step.standing, result.plan)
    stood = step.so_far.minutes or step.standing.assignments  # Or only a first report came before.
    changes = replace(changes, cancelled=as_given(changes.cancelled, step.orders) if stood else ())
    return Past(
        steps=step.number,
        minutes=step.so_far.minutes,
        resource_cost=step.so_far.resource_cost,
        fire_cost=step.so_far.fire_cost,
        line_built=step.so_far.line_built,
        shortfall=step.so_far.shortfall,
        contained=over,
        changes=changes,
        expected_cost=step.expected_cost,
    )
