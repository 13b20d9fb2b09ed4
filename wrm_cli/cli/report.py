"""wrm report"""

from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import say, tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Settings

Out = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The file to write.", show_default="BUNDLE/results/report.html"
    ),
]


def command(
    bundle: flags.BundlePath,
    out: Out = None,
    results: flags.Results = None,
    quiet: flags.Quiet = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
) -> None:
    """Write the plan in the bundle's results as one HTML file that opens offline.

    A bundle that has no results is solved first.
    """
    with stop_on_signals() as stop:
        from wrm_cli.planning.runs import Controls
        from wrm_cli.views.html.report import report_html
        from wrm_cli.views.terminal.progress import live_progress
        from wrm_cli.views.wording.digest import warnings_of
        from wrm_cli.workflows.destinations import A_REPORT, REPORT, RESULTS, check_file
        from wrm_cli.workflows.results import holding, results_folder
        from wrm_cli.workflows.solve import brief, result_files, stored_briefing
        from wrm_cli.workflows.store import write_file

        folder = results or results_folder(bundle)
        file = out or folder / REPORT
        with holding(bundle, folder, period_minutes, replacing=False) as opened:
            check_file(file, A_REPORT)
            briefing = stored_briefing(opened, folder)
            if briefing and rules not in (None, used := briefing.result.plan.problem.rules):
                raise refusal("plan_of_other_rules", folder, used=used, rules=rules)
            if briefing is None:
                RESULTS.check(folder)
                if not quiet:
                    say(f"{folder} holds no plan yet: solving first")
                with live_progress(not quiet) as show:
                    settings = Settings(rules=rules)
                    briefing = brief(opened, settings, Controls(stop=stop, on_progress=show))
                warn(RESULTS.replace(folder, result_files(briefing)))
            write_file(file, report_html(briefing).encode())
    warn(warnings_of(briefing))
    if not quiet:
        tell(f"The report is in {file}")
