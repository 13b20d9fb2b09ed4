"""wrm check"""

from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import warn
from wrm_cli.domain.errors import refusal

SchedulePath = Annotated[
    Path, typer.Argument(metavar="SCHEDULE", help="A table like results/schedule.csv.")
]


def command(
    bundle: flags.BundlePath,
    schedule: SchedulePath,
    json: flags.Json = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
) -> None:
    """Check any schedule against the rules, and cost it. Exits 1 if a rule is broken."""
    from wrm_cli.bundle import read_schedule
    from wrm_cli.domain.rules.check import check
    from wrm_cli.workflows.incident import open_fire
    from wrm_cli.workflows.store import settle

    if schedule.is_dir() and bundle.is_file():
        raise refusal("schedule_is_folder", schedule)
    opened = open_fire(bundle, period_minutes)
    warn(opened.warnings_under(rules))
    problem = opened.as_planned(rules)
    settle(schedule.parent)
    outcome = check(problem, read_schedule(schedule, problem))
    if json:
        from wrm_cli.views.files.json_output import check_json

        print(check_json(problem, outcome))
    else:
        from wrm_cli.views.terminal.check import print_check
        from wrm_cli.views.terminal.console import make_console

        print_check(make_console(), problem, outcome)
    if not outcome.passed:
        raise typer.Exit(1)
