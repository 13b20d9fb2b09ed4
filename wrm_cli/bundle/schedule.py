"""A schedule as wrm wrote it, or as someone edited it."""

from pathlib import Path

from wrm_cli.bundle.contents import read_grids
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.formats.files import File
from wrm_cli.bundle.formats.grid import Grid
from wrm_cli.bundle.names import Names, key, loose
from wrm_cli.bundle.tables import columns as c
from wrm_cli.bundle.tables import words
from wrm_cli.bundle.tables.headings import SCHEDULE
from wrm_cli.bundle.tables.table import Table
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem import Problem
from wrm_cli.domain.schedule import Activity, Assignment, Posting, Schedule
from wrm_cli.quantities import BadValueError

_ACTIVITIES = {activity.value: activity for activity in Activity} | {
    "trabajo": Activity.WORK,
    "viaje": Activity.TRAVEL,
    "descanso": Activity.REST,
    "espera": Activity.WAIT,
}


def read_schedule(path: Path | str, problem: Problem) -> Schedule:
    """Names, numbers and activities must be readable. Whether it keeps the rules is not judged."""
    findings = Findings()
    table = Table(_grid(File(Path(path)), findings), SCHEDULE, findings)
    table.require((c.NAME, c.PERIOD, c.ACTIVITY))
    names = _resources(table, problem)
    periods = table[c.PERIOD].read(table.numerals.whole, Finding("give_period"))
    activities = table[c.ACTIVITY].read(_activity, Finding("give_activity"))
    for index, (name, group) in enumerate(zip(names, table[c.GROUP].texts, strict=True)):
        own = problem.by_name[name].group if name else group
        if group and group != own and loose(group) != loose(own):
            findings.error(
                table[c.GROUP].place(index), "schedule_group_differs", text=name or "", group=own
            )
    fires = _fires(table, problem)
    findings.raise_errors()
    rows = [
        (Assignment(name, period, activity), fire)
        for name, period, activity, fire in zip(names, periods, activities, fires, strict=True)
        if name and activity and period is not None
    ]
    places = (Posting(row.resource, row.period, fire) for row, fire in rows if fire)
    return Schedule.from_rows((row for row, _ in rows), places)


def _fires(table: Table, problem: Problem) -> list[str]:
    if problem.province is None:
        return [""] * len(table)
    from wrm_cli.bundle.province.fleet import fires_named

    table.require([c.FIRE], Finding("add_fire_column"))
    return fires_named(table[c.FIRE], {site.name: site.part_of for site in problem.province.sites})


def _grid(file: File, findings: Findings) -> Grid:
    grids = list(read_grids(file, findings).values())
    if len(grids) > 1:
        grids = [grid for grid in grids if c.ACTIVITY in SCHEDULE.header(grid)[1]]
    if len(grids) != 1:
        raise file.place.refusal("several_schedules", count=len(grids))
    return grids[0]


def _resources(table: Table, problem: Problem) -> list[str | None]:
    """An unknown name is reported once, however many rows it has."""
    series, known = table[c.NAME], Names(problem.by_name)
    texts = series.read(words.name, Finding("name_resource"))
    found: dict[str | None, str | None] = {None: None}
    for index, text in enumerate(texts):
        if text is not None and text not in found:
            found[text] = known.find(text)
            if found[text] is None:
                remedy = table.findings.did_you_mean(text, problem.by_name, Finding("check_name"))
                table.findings.error(series.place(index), "not_in_bundle", text=text, remedy=remedy)
    return [found[text] for text in texts]


def _activity(text: str) -> Activity:
    if key(text) not in _ACTIVITIES:
        raise BadValueError("not_an_activity", text=text)
    return _ACTIVITIES[key(text)]
