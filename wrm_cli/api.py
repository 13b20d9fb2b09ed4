"""What the commands do, as functions. `wrm_cli` offers them, and docs/python.md lists them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wrm_cli.bundle import Bundle, read_schedule
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.shapes import Hints
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.replay import Replay, Routine
from wrm_cli.domain.plans.result import Options, Result
from wrm_cli.domain.problem import Problem, Resource, Rules
from wrm_cli.domain.rules.check import Check
from wrm_cli.domain.rules.check import check as check_schedule
from wrm_cli.domain.schedule import Schedule
from wrm_cli.domain.settings import Covers, Settings
from wrm_cli.planning.policy.choice import find_plan
from wrm_cli.planning.policy.options import find_options
from wrm_cli.planning.policy.what_if import apply_what_ifs
from wrm_cli.workflows.advance import Advanced, Request
from wrm_cli.workflows.advance import advance as advance_bundle
from wrm_cli.workflows.destinations import RESULTS, check_folder
from wrm_cli.workflows.incident import Incident, open_fire, with_history
from wrm_cli.workflows.records import schedule_from
from wrm_cli.workflows.replay import replay_fire
from wrm_cli.workflows.replay.files import replay_bundle, told_in
from wrm_cli.workflows.results import results_folder
from wrm_cli.workflows.solve import alternatives, brief, explain, result_files
from wrm_cli.workflows.store import hold, hold_destination
from wrm_cli.workflows.undo import Undone
from wrm_cli.workflows.undo import undo as undo_step

if TYPE_CHECKING:
    from pandas import DataFrame

    from wrm_cli.domain.plans.reinforcements import Reinforcement
    from wrm_cli.workflows.shift_reports import FinalReport

Fire = Bundle | Problem | Path | str
Figure = float | str | None
"""A number in the usual unit, or text with its own."""


def read_bundle(path: Path | str, period_minutes: float | None = None) -> Bundle:
    """Read a bundle in any layout. Raises InputError with every problem found."""
    return open_fire(Path(path), period_minutes)


def read_perimeters(
    path: Path | str,
    *others: Path | str,
    crs: str | None = None,
    time_field: str | None = None,
    every: Figure = None,
    where: str | Iterable[str] = (),
) -> "DataFrame":
    """The fire table that GIS files give, in km and hectares. Its `attrs` has the `warnings`."""
    from pandas import read_csv

    from wrm_cli.workflows.forecast.perimeters import perimeters_at, stages_csv

    hints = Hints(crs=crs, time_field=time_field, every=_typed(every), where=_several(where))
    stages, warnings = perimeters_at(map(Path, (path, *others)), hints)
    frame = read_csv(BytesIO(stages_csv(stages, length_unit="km")))
    frame.attrs["warnings"] = warnings
    return frame


def solve(fire: Fire, **settings: Any) -> Result:
    """The best plan. The keywords are the fields of `Settings`. Nothing is written."""
    if isinstance(fire, Problem):
        return find_plan(fire, _settings(fire, settings))
    return brief(_bundle(fire), _settings(fire, settings)).result


def options(fire: Fire, **settings: Any) -> Options:
    """The best plan for each containment period."""
    if isinstance(fire, Problem):
        return find_options(fire, _settings(fire, settings))
    return alternatives(_bundle(fire), _settings(fire, settings))


def reinforcements(result: Result) -> "tuple[Reinforcement, ...]":
    """How many more of each group, by when, would contain each fire that a plan leaves burning."""
    from wrm_cli.domain.plans import reinforcements

    return reinforcements.reinforcements(result.plan)


def replay(
    fire: Fire,
    every: int,
    window: int | None = None,
    faster: float = 1,
    forecast: Path | str | None = None,
    **settings: Any,
) -> Replay:
    """Re-plan every so many periods against the fire as it really was. Nothing is written."""
    routine = Routine(
        every=every, window=window, faster=faster, forecast=str(forecast) if forecast else None
    )
    if not isinstance(fire, Problem):
        return replay_bundle(_bundle(fire), routine, _settings(fire, settings))[1]
    expected = told_in(Path(forecast), fire) if forecast else None
    return replay_fire(fire, routine, _settings(fire, settings), expected)


def check(
    fire: Fire, schedule: "Schedule | DataFrame | Path | str", rules: str | None = None
) -> Check:
    """Every rule that a schedule breaks, and its totals. `rules` replaces the fire's own."""
    problem = fire if isinstance(fire, Problem) else _bundle(fire).as_planned(rules)
    problem = replace(problem, rules=Rules(rules or problem.rules))
    if isinstance(schedule, Path | str):
        schedule = read_schedule(schedule, problem)
    elif not isinstance(schedule, Schedule):
        columns = ["resource", "period", "activity", *(["fire"] if problem.province else [])]
        rows = schedule[columns].fillna("").to_numpy().tolist()
        schedule = schedule_from(rows)
    return check_schedule(problem, schedule)


def write_results(
    bundle: Bundle | Path | str, result: Result, out: Path | str | None = None, html: bool = False
) -> Path:
    """Write the files that `wrm solve` writes, and return their folder."""
    bundle = _bundle(bundle)
    folder = Path(out) if out else results_folder(bundle.path)
    check_folder(folder, bundle.path)
    with hold(bundle.path), hold_destination(folder):
        RESULTS.replace(folder, result_files(_briefing(bundle, result), html))
    return folder


def advance(
    bundle: Path | str,
    periods: int | str | None = 0,
    *,
    at: str | None = None,
    fire: str | None = None,
    line: Figure = None,
    open: Figure = None,
    area: Figure = None,
    spread: Figure = None,
    wind: Figure = None,
    down: str | Iterable[str] = (),
    back: str | Iterable[str] = (),
    late: str | Iterable[str] = (),
    contained: bool = False,
    to: Path | str | None = None,
    forecast: Path | str | None = None,
    forecast_covers: str = "whole",
    actual: Path | str | None = None,
    new_day: bool = False,
    crs: str | None = None,
    time_field: str | None = None,
    every: Figure = None,
    where: str | Iterable[str] = (),
    solve: bool | Mapping[str, Any] = False,
) -> Advanced:
    """Move a bundle on, with reports written as for `wrm advance`.

    With `periods` None and no `at`, their number comes from the clock. `solve` plans again and
    writes the results, with any settings that it holds.
    """
    if periods and at is not None:
        raise ValueError("give periods or at, not both")
    request = Request(
        periods=periods,
        to=_path(to),
        forecast=_path(forecast),
        forecast_covers=Covers(forecast_covers),
        hints=Hints(crs=crs, time_field=time_field, every=_typed(every), where=_several(where)),
        actual=_path(actual),
        new_day=new_day,
        at=at,
        fire=fire,
        line=_typed(line),
        open=_typed(open),
        area=_typed(area),
        spread=_typed(spread),
        wind=_typed(wind),
        down=_several(down),
        back=_several(back),
        late=_several(late),
        contained=contained,
    )
    return _stepped(Path(bundle), lambda path: advance_bundle(path, request), solve)


def add_fire(
    bundle: Path | str,
    name: str,
    place: tuple[float, float] | str | None = None,
    *,
    area: Figure = None,
    spread: Figure = None,
    wind: Figure = None,
    forecast: Path | str | None = None,
    from_bundle: Path | str | None = None,
    priority: int | None = None,
    part_of: str | None = None,
    loss_per_hectare: Figure = None,
    travel: Mapping[str, float | str] | None = None,
    periods: int | str | None = None,
    at: str | None = None,
    to: Path | str | None = None,
    crs: str | None = None,
    time_field: str | None = None,
    every: Figure = None,
    where: str | Iterable[str] = (),
    solve: bool | Mapping[str, Any] = False,
) -> Advanced:
    """Add a fire to a province, as `wrm add-fire` does. `solve` is as for `advance`."""
    from wrm_cli.workflows import add_fire as adding

    if periods is not None and at is not None:
        raise ValueError("give periods or at, not both")
    new = adding.NewFire(
        name=name,
        place=place if place is None or isinstance(place, str) else ";".join(map(str, place)),
        area=_typed(area),
        spread=_typed(spread),
        wind=_typed(wind),
        forecast=_path(forecast),
        hints=Hints(crs=crs, time_field=time_field, every=_typed(every), where=_several(where)),
        bundle=_path(from_bundle),
        priority=priority,
        part_of=part_of,
        loss_per_hectare=_typed(loss_per_hectare),
        travel=tuple(f"{end}={time}" for end, time in (travel or {}).items()),
    )
    request = Request(periods=periods, at=at, to=_path(to))
    return _stepped(Path(bundle), lambda path: adding.add_fire(path, new, request), solve)


def handover(bundle: Bundle | Path | str, result: Result | None = None) -> str:
    """The page for the next shift, as HTML. By default its plan is the one in the results."""
    from wrm_cli.workflows.shift_reports import handover_html

    fire = _bundle(bundle)
    return handover_html(fire, _briefing(fire, result) if result else None)


def final_report(bundle: Bundle | Path | str) -> "FinalReport":
    """Hours, line and cost for each resource and day. Nothing is written."""
    from wrm_cli.workflows import shift_reports

    return shift_reports.final_report(_bundle(bundle))


def undo(bundle: Path | str) -> Undone:
    """Take back the last step. What that removes is kept in the history."""
    return undo_step(Path(bundle))


def _settings(fire: Fire, given: dict[str, Any]) -> Settings:
    """`added` may hold the paths of tables, as well as resources."""
    added = given.get("added") or ()
    added = [added] if isinstance(added, Path | str | Resource) else list(added)
    given = given | {"added": [r for r in added if isinstance(r, Resource)]}
    settings = Settings.given(**given)
    if not added:
        return settings
    from wrm_cli.bundle.added import check_added, with_added

    source = fire if isinstance(fire, Problem) else _bundle(fire)
    check_added(settings.added, source if isinstance(source, Problem) else source.problem)
    files = (File(Path(path)) for path in added if not isinstance(path, Resource))
    return with_added(settings, files, source)[0]


def _stepped(
    path: Path, step: Callable[[Path], Advanced], then: bool | Mapping[str, Any]
) -> Advanced:
    if then is False:
        return step(path)
    settings = _settings(path, {} if then is True else dict(then))
    with hold(path):
        advanced = step(path)
        fire = open_fire(advanced.path)
        result = brief(fire, settings).result
        write_results(fire, result)
    return replace(advanced, result=result)


def _typed(figure: Figure) -> str | None:
    return None if figure is None else str(figure)


def _several(texts: str | Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


def _briefing(bundle: Incident, result: Result) -> Briefing:
    if apply_what_ifs(bundle.to_plan, result.settings) != result.plan.problem:
        raise refusal("other_bundle", bundle.path)
    return explain(bundle, result)


def _bundle(fire: Bundle | Path | str) -> Incident:
    return with_history(fire) if isinstance(fire, Bundle) else open_fire(Path(fire))


def _path(path: Path | str | None) -> Path | None:
    return None if path is None else Path(path)
