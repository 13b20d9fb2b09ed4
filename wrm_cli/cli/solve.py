"""wrm solve"""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Formulation, Settings, Solver
from wrm_cli.language import say

if TYPE_CHECKING:
    from wrm_cli.bundle import Bundle
    from wrm_cli.domain.plans.briefing import Briefing


class Forms(NamedTuple):
    """How the results are written."""

    html: bool = False
    excel: bool = False
    excel_es: bool = False


class Asked(NamedTuple):
    """What was typed that only the bundle gives a meaning."""

    contain_by: str | None = None
    added: Sequence[Path] = ()
    fire: str | None = None
    model: bool = False


def settled(settings: Settings, asked: Asked, bundle: "Bundle") -> Settings:
    from wrm_cli.bundle.names import Names
    from wrm_cli.bundle.typed_time import with_deadline

    province = bundle.problem.province
    if province and asked.model:
        raise refusal("province_lacks_model")
    settings, warnings = with_deadline(settings, asked.contain_by, bundle.problem)
    warn(warnings)
    if asked.fire is not None:
        known = Names((*province.by_name, *province.wholes) if province else ())
        settings = replace(settings, fire=known.find(asked.fire) or asked.fire)
    if asked.added:
        from wrm_cli.bundle.added import with_added
        from wrm_cli.bundle.formats.files import File

        settings, warnings = with_added(settings, map(File, asked.added), bundle)
        warn(warnings)
    return settings


def _model_path(path: Path | None) -> Path | None:
    if path is not None and path.suffix.lower() not in (".lp", ".mps"):
        raise typer.BadParameter(say("give a name that ends in .lp or .mps"))
    return path


Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where to write the results.", show_default="BUNDLE/results"),
]
Html = Annotated[bool, typer.Option("--html", help="Also write report.html.")]
RequireContainment = Annotated[
    bool, typer.Option("--require-containment", help="Exit 3 if the fire is not contained.")
]
WriteModel = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        callback=_model_path,
        help="Also write the model, as .lp or .mps, for another solver.",
        rich_help_panel="Search",
    ),
]


def command(
    bundle: flags.BundlePath,
    out: Out = None,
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
    time_limit: flags.TimeLimit = None,
    gap: flags.Gap = None,
    solver: flags.SolverName = Solver.CBC,
    formulation: flags.FormulationName = Formulation.DUTY,
    write_model: WriteModel = None,
    contain_by: flags.ContainBy = None,
    without: flags.Without = None,
    require: flags.Require = None,
    growth: flags.Growth = Settings.growth,
    line_slows_fire: flags.LineSlowsFire = None,
    added: flags.With = None,
    fire: flags.WhichFire = None,
) -> None:
    """Plan a fire: who goes, when each works and rests, and what it costs.

    Ctrl-C writes the best plan so far.
    """
    started = time.monotonic()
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
    if fire is not None and contain_by is None and growth == 1:
        raise refusal("fire_without_what_if")
    with stop_on_signals() as stop:
        from wrm_cli.workflows.destinations import A_MODEL, check_file
        from wrm_cli.workflows.results import results_folder

        if write_model:
            check_file(write_model, A_MODEL)
        folder = out or results_folder(bundle)
        forms = Forms(html, excel, excel_es)
        asked = Asked(contain_by, added or (), fire, model=write_model is not None)
        briefing = plan(
            bundle, folder, period_minutes, settings, asked, forms, started, stop, quiet
        )
    show(briefing, folder, json, quiet)
    if write_model:
        from wrm_cli.planning.export import model_file
        from wrm_cli.workflows.store import write_file

        write_file(write_model, model_file(briefing.result, write_model.suffix))
        if not (quiet or json):
            tell(say("The model is in {write_model}", write_model=write_model))
    if require_containment and not briefing.result.plan.totals.contained:
        raise typer.Exit(3)


def plan(
    bundle: Path,
    folder: Path,
    period_minutes: float | None,
    settings: Settings,
    asked: Asked | None,
    forms: Forms,
    started: float,
    stop: Event,
    quiet: bool,
) -> "Briefing":
    """Solve a bundle under its lock, and write the results to `folder`."""
    from wrm_cli.bundle.csv_text import marked
    from wrm_cli.planning.runs import Controls
    from wrm_cli.views.terminal.progress import live_progress
    from wrm_cli.workflows.destinations import REPORT, RESULTS
    from wrm_cli.workflows.results import holding
    from wrm_cli.workflows.solve import brief, result_files

    with holding(bundle, folder, period_minutes) as opened:
        settings = settled(settings, asked or Asked(), opened)
        with live_progress(not quiet) as progress:
            controls = Controls(started=started, stop=stop, on_progress=progress)
            briefing = brief(opened, settings, controls, folder)
        files = result_files(briefing, forms.html, forms.excel_es)
        if forms.html and opened.ended:
            from wrm_cli.workflows.shift_reports import final_report

            files[REPORT] = final_report(opened).html.encode()
        warn(RESULTS.replace(folder, marked(files, forms.excel)))
    return briefing


def show(
    briefing: "Briefing", folder: Path, json: bool, quiet: bool, said: Sequence[str] = ()
) -> None:
    """`said` are warnings that were given already."""
    from wrm_cli.views.wording.digest import warnings_of

    warn(warning for warning in warnings_of(briefing) if warning not in said)
    if json:
        from wrm_cli.views.files.json_output import solve_json

        print(solve_json(briefing))
    elif not quiet:
        from wrm_cli.views.terminal.console import make_console
        from wrm_cli.views.terminal.solve import print_briefing

        print_briefing(make_console(), briefing)
        tell("", say("Results are in {folder}", folder=folder))
