"""wrm report"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wrm_cli.cli import flags, messages
from wrm_cli.cli.messages import tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Rules
from wrm_cli.domain.settings import Settings
from wrm_cli.language import say

if TYPE_CHECKING:
    from threading import Event

    from wrm_cli.domain.plans.briefing import Briefing
    from wrm_cli.workflows.incident import Incident

Out = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="The file to write.",
        show_default="BUNDLE/results/report.html, handover.html or final.html",
    ),
]
Handover = Annotated[bool, typer.Option("--handover", help="One printed page for the next shift.")]
Final = Annotated[
    bool,
    typer.Option("--final", help="Hours, line and cost for each resource and day, also as CSV."),
]


def command(
    bundle: flags.BundlePath,
    out: Out = None,
    handover: Handover = False,
    final: Final = False,
    results: flags.Results = None,
    quiet: flags.Quiet = False,
    excel: flags.Excel = False,
    excel_es: flags.ExcelCsv = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
) -> None:
    """Write the plan in the bundle's results as one HTML file that opens offline.

    A bundle that has no results is solved first. A finished fire gives its final report.
    """
    if handover and final:
        raise refusal("two_reports")
    with stop_on_signals() as stop:
        from wrm_cli.bundle.csv_text import marked
        from wrm_cli.views.html.report import report_html
        from wrm_cli.views.wording.digest import warnings_of
        from wrm_cli.workflows import shift_reports
        from wrm_cli.workflows.destinations import A_REPORT, REPORT, check_file
        from wrm_cli.workflows.results import holding, results_folder
        from wrm_cli.workflows.store import write_file

        folder, briefing = results or results_folder(bundle), None
        file = out or folder / ("handover.html" if handover else "final.html" if final else REPORT)
        with holding(bundle, folder, period_minutes, replacing=False) as fire:
            if final:
                report = shift_reports.final_report(fire, folder=folder)
                beside = file.suffix.lower() in (".html", ".htm")
                table = file.with_suffix(".csv") if beside else folder / "final.csv"
                costs = marked({".csv": report.csv(excel_es)}, excel)[".csv"]
                warn(shift_reports.write_final(report.html, costs, file, table))
                done = say(
                    "The report is in {file}, and its table in {table}", file=file, table=table
                )
                if report.by_fire and not report.final:
                    done += ". " + say("It is NOT FINAL: not every fire is contained")
                elif not report.final:
                    done += ". " + say("It is NOT FINAL: the fire is not contained")
            else:
                check_file(file, shift_reports.A_HANDOVER if handover else A_REPORT)
                briefing = None if fire.ended else _briefing(fire, folder, rules, quiet, stop)
                if handover:
                    html = shift_reports.handover_html(fire, briefing)
                elif briefing:
                    html = report_html(briefing)
                else:
                    html = shift_reports.final_report(fire).html
                write_file(file, html.encode())
                done = (
                    say("The hand-over is in {file}", file=file)
                    if handover
                    else say("The report is in {file}", file=file)
                )
    warn(warnings_of(briefing) if briefing else ())
    if not quiet:
        tell(done)


def _briefing(
    fire: "Incident", folder: Path, rules: Rules | None, quiet: bool, stop: "Event"
) -> "Briefing":
    """A plan that has to be made is kept, since the next advance takes its orders as given."""
    from wrm_cli.planning.runs import Controls
    from wrm_cli.views.terminal.progress import live_progress
    from wrm_cli.workflows.destinations import RESULTS
    from wrm_cli.workflows.solve import brief, result_files, stored_briefing

    if briefing := stored_briefing(fire, folder):
        if rules not in (None, used := briefing.result.plan.problem.rules):
            raise refusal("plan_of_other_rules", folder, used=used, rules=rules)
        return briefing
    RESULTS.check(folder)
    if not quiet:
        messages.say(say("{folder} holds no plan yet: solving first", folder=folder))
    with live_progress(not quiet) as show:
        briefing = brief(fire, Settings.given(rules=rules), Controls(stop=stop, on_progress=show))
    warn(RESULTS.replace(folder, result_files(briefing)))
    return briefing
