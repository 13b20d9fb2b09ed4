"""From a bundle to its replay, and from that to the files of its results."""

from collections.abc import Callable
from dataclasses import asdict, replace
from math import inf
from pathlib import Path
from threading import Event

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.bundle.names import Names, tidy
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.replay import Replay, Routine
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Fire, Problem, Rules
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.settings import Settings
from wrm_cli.language import english
from wrm_cli.planning.reasons import shortfall_reasons, unused_reasons
from wrm_cli.views.files.replay import replay_row, rounds_table
from wrm_cli.views.files.tables import csv_files
from wrm_cli.workflows.destinations import REPORT, RESULT
from wrm_cli.workflows.history import HISTORY
from wrm_cli.workflows.incident import Incident
from wrm_cli.workflows.records import record_bytes
from wrm_cli.workflows.replay.loop import replay_fire
from wrm_cli.workflows.results import results_folder


def replay_folder(bundle: Path, out: Path | None) -> Path:
    """By default beside the bundle, and never where its plan belongs."""
    if out is None:
        path = bundle if bundle.name not in ("", "..") else bundle.resolve()
        return path.with_name(f"{path.stem if path.is_file() else path.name}.replay")
    if out.resolve() == results_folder(bundle).resolve():
        raise refusal("replay_over_plan", out)
    return out


def fire_to_replay(bundle: Incident, rules: Rules | None) -> Problem:
    if bundle.problem.province and bundle.contained:
        raise refusal("no_fire_to_replay", bundle.path)
    if bundle.over:
        raise refusal("nothing_to_replay", bundle.path, history=HISTORY)
    return bundle.under(rules)


def read_told(bundle: Incident, path: Path) -> Fire | dict[str, Fire]:
    """What was forecast. A file in the bundle's own folder may be given by its name alone."""
    own, problem = bundle.path / path, bundle.problem
    problem = replace(problem, currency=bundle.money or problem.currency)
    file = own if own.exists() and not path.exists() else path
    return told_in(file, problem, bundle.loss_per_hectare)


def told_in(path: Path, problem: Problem, price: float | None = None) -> Fire | dict[str, Fire]:
    """For a province it is a folder, with a file for any of its fires, from when that began."""

    def read(file: Path, one: Problem, first: int) -> Fire:
        told = read_forecast(file, one, one.clock(first), price)
        return Fire(perimeter_growth=told.perimeter_growth, loss=told.loss)

    if problem.province is None:
        return read(path, problem, 1)
    fires = fires_of(problem)
    files = [file for file in sorted(path.glob("[!.]*")) if file.is_file()]
    named = {file: Names(fires).find(tidy(file.stem)) for file in files}
    if stray := [file for file in files if not named[file]] or [path] * (not files):
        raise refusal("forecasts_by_fire", stray[0], names=list(fires))
    return {
        name: read(file, fires[name], fires[name].ignition) for file, name in named.items() if name
    }


def replay_bundle(
    bundle: Incident,
    routine: Routine,
    settings: Settings,
    *,
    threads: int = 2,
    stop: Event | None = None,
    on_period: Callable[[int, int], None] = lambda done, horizon: None,
) -> tuple[Briefing, Replay]:
    warnings = bundle.warnings_under(settings.rules)
    real = fire_to_replay(bundle, settings.rules)
    told = read_told(bundle, Path(routine.forecast)) if routine.forecast else None
    replay = replay_fire(
        real, routine, settings, told, threads=threads, stop=stop, on_period=on_period
    )
    return replace(_explain(bundle, replay), warnings=warnings), replay


def _explain(bundle: Bundle, replay: Replay) -> Briefing:
    """The history stands where a plan would, with nothing proved of it."""
    failed = not replay.history.totals.contained
    result = Result(
        plan=replay.history,
        settings=replay.settings,
        stop=Stop.REPLAYED,
        gap=inf,
        seconds=replay.seconds,
        shortfall_proved=False,
        containment_impossible=failed and replay.foresight.containment_impossible,
        notes=replay.notes,
    )
    short, unused = (
        english("the plans that were followed left it empty"),
        english("no plan put it to work"),
    )
    return Briefing(
        name=bundle.name,
        result=result,
        units=bundle.units,
        shortfalls=tuple(
            run if run.unavoidable else replace(run, reason=short)
            for run in shortfall_reasons(result)
        ),
        unused=tuple(replace(r, reason=unused) if r.usable else r for r in unused_reasons(result)),
        replay=replay,
    )


def replay_files(
    briefing: Briefing, replay: Replay, html: bool = True, excel: bool = False
) -> dict[str, bytes | None]:
    """Those of a solve, and rounds.csv. Its record holds no plan that could be advanced."""
    report = None
    if html:
        from wrm_cli.views.html.report import report_html

        report = report_html(briefing).encode()
    row = replay_row(briefing, replay)
    return {
        **csv_files(briefing, excel),
        "summary.csv": csv_bytes(tuple(row), [tuple(row.values())], excel=excel),
        "rounds.csv": csv_bytes(*rounds_table(replay), excel=excel),
        RESULT: record_bytes({"replay": asdict(replay.routine)}),
        REPORT: report,
    }
