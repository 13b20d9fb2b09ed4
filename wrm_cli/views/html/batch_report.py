"""A batch's report: the paper's Figures 2-4, each with a line per case and the table behind it."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from wrm_cli.domain.settings import Settings
from wrm_cli.language import digits, mark, retell, say
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import Chart, Spec, TextTable, chart_text
from wrm_cli.views.wording import batch, words
from wrm_cli.views.wording.batch import Fate, fate, five_numbers, values
from wrm_cli.views.wording.words import Row

Cases = Mapping[str, Sequence[Row]]

_SHARES = {
    mark("Containment model"): page.BLUE,
    mark("Maximum-effort model"): page.ORANGE,
    mark("Not proved"): page.SKY,
    mark("Failed"): page.VERMILION,
}
_LOOKED_AHEAD = batch.RARE_STOPS["projected"]
_NOTES = {
    "whole_cost": mark("A fire that is not contained counts with its cost up to the horizon."),
    "seconds": mark("Wall-clock time to read and solve one fire, on one core."),
}
_NO_CASE = mark("(top folder)")
_LINE_PIXELS, _FRAME_PIXELS = 26, 130


class Figure(NamedTuple):
    title: str
    note: str
    chart: Chart
    grid: TextTable


def batch_html(
    rows: Sequence[Row], settings: Settings, total: int, deadline: str | None = None
) -> str:
    """`total` is how many fires the batch has, which is more than `rows` if it was stopped."""
    failures = [
        _failure(str(row["fire"]), str(row["error"])) for row in rows if fate(row) is Fate.FAILED
    ]
    return page.render(
        "batch.html",
        title=say("A batch of {fires}", fires=words.count(total, "fire")),
        unfinished=total - len(rows),
        counts=TextTable(batch.count_header(rows), batch.count_rows(rows)),
        spreads=TextTable(batch.spread_header(), batch.spread_rows(rows)),
        figures=figures(rows),
        failures=TextTable((say("Fire"), say("Reason")), failures, words=2),
        settings=TextTable(
            (say("Option"), say("Value")), list(_options(settings, deadline)), words=2
        ),
    )


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for label, measured, column, decimals in batch.measures(rows):
        yield _spread(label, batch.rows_by(measured, "case", say(_NO_CASE)), column, decimals)
    yield _shares(batch.rows_by(rows, "case", say(_NO_CASE)))


def _spread(label: str, cases: Cases, column: str, decimals: int) -> Figure:
    boxes = [
        {
            "type": "box",
            "x": values(rows, column),
            "y0": place,
            "orientation": "h",
            "name": "",
            "text": [chart_text(str(row["fire"])) for row in rows],
            "quartilemethod": "inclusive",
            "marker": {"color": page.BLUE, "size": 4},
            "line": {"width": 1.5},
            "showlegend": False,
        }
        for place, rows in enumerate(cases.values())
    ]
    axis = {"title": {"text": chart_text(label)}, "rangemode": "tozero"}
    title = say("{label} by case", label=label)
    table = [[case, *five_numbers(values(rows, column), decimals)] for case, rows in cases.items()]
    grid = TextTable((say("Case"), *batch.spread_header()[1:]), table)
    return Figure(title, say(_NOTES[column]), _chart(title, cases, boxes, {"xaxis": axis}), grid)


def _shares(cases: Cases) -> Figure:
    counts = {case: Counter(map(_solved_by, rows)) for case, rows in cases.items()}
    ahead = any(count[_LOOKED_AHEAD] for count in counts.values())
    shares = _SHARES | ({_LOOKED_AHEAD: page.GREEN} if ahead else {})
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": say(share),
            "x": [count[share] / count.total() for count in counts.values()],
            "marker": page.fill(colour, pattern),
            "hovertemplate": "%{x:.1%}",
        }
        for (share, colour), pattern in zip(shares.items(), page.PATTERNS, strict=False)
    ]
    axis = {"title": {"text": say("Share of fires")}, "range": [0, 1], "tickformat": ".0%"}
    title = say("Share solved by each model")
    note = say(
        "Solved means proved best: by the containment model where the fire can be contained, and"
        " by the maximum-effort model where it cannot. A fire that is not proved still has a plan."
    )
    if ahead:
        note += " " + (
            say(
                "Looked ahead means that containment within the forecast is proved impossible, and"
                " the plan holds reliefs back for assumed growth."
            )
        )
    table = [
        [case, digits(count.total(), ","), *(digits(count[share], ",") for share in shares)]
        for case, count in counts.items()
    ]
    chart = _chart(title, cases, bars, {"xaxis": axis, "barmode": "stack"})
    return Figure(
        title, note, chart, TextTable((say("Case"), say("Fires"), *map(say, shares)), table)
    )


def _solved_by(row: Row) -> str:
    containment, effort, unproved, failed = _SHARES
    if fate(row) is Fate.FAILED:
        return failed
    if row["stopped"] == "projected":
        return _LOOKED_AHEAD
    if not row["optimal"]:
        return unproved
    return containment if fate(row) is Fate.CONTAINED else effort


def _chart(title: str, cases: Cases, traces: Sequence[Spec], layout: Spec) -> Chart:
    """Cases are placed by number, since plotly.js would read one called 2019 as a quantity."""
    lines = {
        "tickvals": list(range(len(cases))),
        "ticktext": [chart_text(case) for case in cases],
        "range": [len(cases) - 0.5, -0.5],
        "ticklabelstandoff": 6,
        "showgrid": False,
    }
    height = _FRAME_PIXELS + _LINE_PIXELS * len(cases)
    return Chart(title, traces, layout | {"yaxis": lines}, height)


def _options(settings: Settings, deadline: str | None) -> Iterator[tuple[str, str]]:
    for name, value in (vars(settings) | {"contain_by": deadline or settings.contain_by}).items():
        if value not in (None, ()):
            text = ", ".join(value) if isinstance(value, tuple) else str(value).removesuffix(".0")
            text = (say("yes") if value else say("no")) if isinstance(value, bool) else text
            yield f"--{name.replace('_', '-')}", text


def _failure(fire: str, error: str) -> tuple[str, str]:
    """A report is passed on, so its paths begin at the fire's name."""
    folder, _, _ = error.partition(": ")[0].rpartition(os.sep + str(Path(fire)))
    return fire, retell(error.replace(folder + os.sep, "") if folder else error)
