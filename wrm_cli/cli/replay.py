"""wrm replay"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wrm_cli.cli import flags, many
from wrm_cli.cli.messages import tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Containment
from wrm_cli.domain.settings import Formulation, Solver
from wrm_cli.language import say

if TYPE_CHECKING:
    from wrm_cli.workflows.batch.job import Options

Every = Annotated[
    int,
    typer.Option(
        metavar="K", parser=flags.periods(1), help="The periods from one plan to the next."
    ),
]
Window = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        parser=flags.periods(1),
        help="The periods that each forecast covers.",
        show_default="all",
    ),
]
Forecast = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="A fire table of what was forecast for each period. Of many fires, its name in each.",
        show_default="the real growth",
    ),
]
ContainmentName = Annotated[
    Containment | None,
    typer.Option(
        case_sensitive=False,
        help="confirmed: hold until the field reports containment.",
        show_default="the bundle's",
    ),
]
NoLearning = Annotated[
    bool, typer.Option("--no-learning", help="Do not correct the forecast by the reports.")
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where to write the results.", show_default="BUNDLE.replay"),
]
Html = Annotated[
    bool, typer.Option("--html", help="Of many fires, also write each one's report.html.")
]


def command(
    paths: many.Paths,
    every: Every,
    window: Window = None,
    faster: flags.Faster = 1,
    forecast: Forecast = None,
    out: Out = None,
    html: Html = False,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    excel: flags.Excel = False,
    excel_es: flags.ExcelCsv = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
    safety_margin: flags.SafetyMargin = None,
    containment: ContainmentName = None,
    no_learning: NoLearning = False,
    jobs: many.Jobs = None,
    scheduler: many.Scheduler = None,
    time_limit: flags.TimeLimit = None,
    gap: flags.Gap = None,
    solver: flags.SolverName = Solver.CBC,
    formulation: flags.FormulationName = Formulation.DUTY,
    without: flags.Without = None,
    line_slows_fire: flags.LineSlowsFire = None,
    added: flags.With = None,
) -> None:
    """Re-plan through a past fire on imperfect forecasts, and tell what came of it.

    The fire table is what really happened. The time limit is per plan. The bundle is not changed.
    """
    from wrm_cli.domain.plans.replay import Routine
    from wrm_cli.workflows.batch.fires import is_one_fire
    from wrm_cli.workflows.batch.job import Options, packed

    if window is not None and window < every:
        raise refusal("window_too_short", window=window, every=every)
    settings = flags.settings(
        time_limit, gap, solver, formulation, None, without, None, 1, rules, safety_margin
    )
    options = Options(
        settings=replace(
            settings,
            containment=containment,
            learning=False if no_learning else None,
            line_slows_fire=line_slows_fire,
        ),
        period_minutes=period_minutes,
        excel=excel,
        excel_es=excel_es,
        routine=Routine(
            every=every, window=window, faster=faster, forecast=str(forecast) if forecast else None
        ),
        reports=html,
        added=packed(added or ()),
    )
    if is_one_fire(paths) and scheduler is None:
        _replay_one(paths[0], out, options, json, quiet)
    elif out is None:
        raise refusal("replay_needs_folder")
    elif forecast and (forecast.is_file() or len(forecast.parts) > 1):
        raise refusal("forecast_of_many", forecast)
    else:
        many.run(paths, out, options, jobs=jobs, scheduler=scheduler, json=json, quiet=quiet)


def _replay_one(path: Path, out: Path | None, options: Options, json: bool, quiet: bool) -> None:
    from wrm_cli.bundle.added import with_added
    from wrm_cli.bundle.csv_text import marked
    from wrm_cli.views.files.replay import replay_json
    from wrm_cli.views.terminal.console import make_console
    from wrm_cli.views.terminal.progress import replay_progress
    from wrm_cli.views.terminal.replay import print_replay
    from wrm_cli.views.wording.digest import warnings_of
    from wrm_cli.workflows.destinations import RESULTS, check_folder
    from wrm_cli.workflows.incident import open_fire
    from wrm_cli.workflows.replay.files import replay_bundle, replay_files, replay_folder
    from wrm_cli.workflows.store import hold_destination

    assert options.routine
    bundle = open_fire(path, options.period_minutes, repair=False)
    settings, doubts = with_added(options.settings, options.added_files, bundle)
    warn(doubts)
    folder = replay_folder(path, out)
    check_folder(folder, path)
    with stop_on_signals() as stop, hold_destination(folder):
        RESULTS.check(folder)
        with replay_progress(not quiet) as show:
            briefing, replay = replay_bundle(
                bundle, options.routine, settings, stop=stop, on_period=show
            )
        files = replay_files(briefing, replay, excel=options.excel_es)
        warn(RESULTS.replace(folder, marked(files, options.excel)))
    warn(warnings_of(briefing))
    if json:
        print(replay_json(briefing, replay))
    elif not quiet:
        print_replay(make_console(), replay)
        tell("", say("Results are in {folder}", folder=folder))
