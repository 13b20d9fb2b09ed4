"""Each figure as a chart with a line per case, and the table behind it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from wrm_cli.views.files.batch_table import Fate, by_currency, cost_label, fate, values
from wrm_cli.views.files.tables import Row
from wrm_cli.views.html.report import page
from wrm_cli.views.html.report.page import Chart, Grid, Spec, chart_text
from wrm_cli.views.terminal.batch_summary import SPREAD_HEADER, five_numbers

Cases = Mapping[str, Sequence[Row]]

_SHARES = {
    "Containment model": page.BLUE,
    "Maximum-effort model": page.ORANGE,
    "Not proved": page.SKY,
    "Failed": page.VERMILION,
}
_LINE_PIXELS, _FRAME_PIXELS = 26, 130


@dataclass(frozen=True)
class Figure:
    title: str
    note: str
    chart: Chart
    grid: Grid


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    solved = [row for row in rows if fate(row) is not Fate.FAILED]
    for currency, priced in by_currency(solved).items():
        note = "A fire that is not contained counts with its cost up to the horizon."
        yield _spread(cost_label(currency), note, _by_case(priced), "total_cost", 0)
    if solved:
        note = "Wall-clock time to read and solve one fire, on one core."
        yield _spread("Time (s)", note, _by_case(solved), "seconds", 2)
    yield _shares(_by_case(rows))


def _spread(label: str, note: str, cases: Cases, column: str, decimals: int) -> Figure:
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
    title = f"{label} by case"
    table = [[case, *five_numbers(values(rows, column), decimals)] for case, rows in cases.items()]
    grid = Grid(("Case", *SPREAD_HEADER[1:]), table)
    return Figure(title, note, _chart(title, cases, boxes, {"xaxis": axis}), grid)


def _shares(cases: Cases) -> Figure:
    counts = {case: Counter(map(_solved_by, rows)) for case, rows in cases.items()}
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": share,
            "x": [count[share] / count.total() for count in counts.values()],
            "marker": {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
            "hovertemplate": "%{x:.1%}",
        }
        for (share, colour), pattern in zip(_SHARES.items(), page.PATTERNS, strict=False)
    ]
    axis = {"title": {"text": "Share of fires"}, "range": [0, 1], "tickformat": ".0%"}
    title = "Share solved by each model"
    note = (
        "Solved means proved best: by the containment model where the fire can be contained, and "
        "by the maximum-effort model where it cannot. A fire that is not proved still has a plan."
    )
    table = [
        [case, f"{count.total():,}", *(f"{count[share]:,}" for share in _SHARES)]
        for case, count in counts.items()
    ]
    chart = _chart(title, cases, bars, {"xaxis": axis, "barmode": "stack"})
    return Figure(title, note, chart, Grid(("Case", "Fires", *_SHARES), table))


def _solved_by(row: Row) -> str:
    containment, effort, unproved, failed = _SHARES
    if fate(row) is Fate.FAILED:
        return failed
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


def _by_case(rows: Iterable[Row]) -> Cases:
    cases: dict[str, list[Row]] = {}
    for row in rows:
        cases.setdefault(str(row["case"] or "(top folder)"), []).append(row)
    return cases
