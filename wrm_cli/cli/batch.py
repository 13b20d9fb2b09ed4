"""wrm batch"""

from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags, many
from wrm_cli.domain.settings import Formulation, Settings, Solver

Out = Annotated[
    Path, typer.Option(metavar="DIR", help="Where to write summary.csv and each fire's results.")
]
Html = Annotated[
    bool, typer.Option("--html", help="Also write DIR/report.html, with figures by case.")
]
RequireContainment = Annotated[
    bool, typer.Option("--require-containment", help="Exit 3 if any fire is not contained.")
]


def command(
    paths: many.Paths,
    out: Out,
    html: Html = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    require_containment: RequireContainment = False,
    excel: flags.Excel = False,
    excel_es: flags.ExcelCsv = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
    safety_margin: flags.SafetyMargin = None,
    no_learning: flags.NoLearning = False,
    jobs: many.Jobs = None,
    scheduler: many.Scheduler = None,
    time_limit: flags.TimeLimit = None,
    gap: flags.Gap = None,
    solver: flags.SolverName = Solver.CBC,
    formulation: flags.FormulationName = Formulation.DUTY,
    contain_by: flags.ContainBy = None,
    without: flags.Without = None,
    require: flags.Require = None,
    growth: flags.Growth = Settings.growth,
    line_slows_fire: flags.LineSlowsFire = None,
    added: flags.With = None,
) -> None:
    """Solve many fires, and write one table of them.

    The time limit is per fire. Run it again to resume: unchanged fires are skipped.
    """
    from wrm_cli.workflows.batch.job import Options, packed

    settings = flags.settings(
        time_limit,
        gap,
        solver,
        formulation,
        contain_by,
        without,
        require,
        growth,
        rules,
        safety_margin,
        no_learning,
        line_slows_fire,
    )
    options = Options(
        settings=settings,
        contain_by=None if settings.contain_by else contain_by,
        period_minutes=period_minutes,
        excel=excel,
        excel_es=excel_es,
        added=packed(added or ()),
    )
    many.run(
        paths,
        out,
        options,
        jobs=jobs,
        scheduler=scheduler,
        json=json,
        quiet=quiet,
        html=html,
        require_containment=require_containment,
    )
