"""The schedule as a Gantt chart of characters, by group."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.text import Text

from wrm_cli.domain.orders import ends_with_horizon
from wrm_cli.domain.plan import Plan
from wrm_cli.domain.schedule import Activity, Timeline
from wrm_cli.views.terminal.gantt_scale import Scale
from wrm_cli.views.terminal.sheet import Sheet, pad
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import last_period, on_duty
from wrm_cli.views.wording.reasons import horizon_note
from wrm_cli.views.wording.short_names import fit_names

_MOST_ROWS = 150
"""Past this, resources with the same schedule share a row, and each group is cut short."""
_BELOW_MINIMUM = " below minimum"
_HORIZON_MARK = "*"


class Glyph(NamedTuple):
    unicode: str
    ascii: str
    style: str


_ACTIVITIES: dict[Activity | None, Glyph] = {
    Activity.WORK: Glyph("▆", "#", "blue"),
    Activity.TRAVEL: Glyph(">", ">", "yellow"),
    Activity.REST: Glyph("z", "z", "magenta"),
    Activity.WAIT: Glyph("o", "o", "cyan"),
    None: Glyph("·", ".", "dim"),
}
_CONTAINMENT = Glyph("│", "|", "bold green")
_ELLIPSIS = Glyph("…", "~", "")

Piece = tuple[str, str]
"""Text and its style."""


class _Row(NamedTuple):
    label: str
    resource: str
    size: int


class Gantt:
    def __init__(self, sheet: Sheet, plan: Plan) -> None:
        self.sheet, self.plan = sheet, plan
        self.crowded = plan.totals.resources_used > _MOST_ROWS
        self.rows = {group.name: self._rows(group.name) for group in plan.problem.groups}
        labels = [row.label for rows in self.rows.values() for row in rows]
        longest = max(map(cell_len, [*labels, _BELOW_MINIMUM]))
        containment = plan.totals.containment_period
        self.scale = Scale.fit(sheet.width, longest, last_period(plan), containment)
        ellipsis = self._piece(_ELLIPSIS)[0]
        self.labels = fit_names([*labels, _BELOW_MINIMUM], self.scale.name_width, ellipsis)

    def draw(self) -> None:
        since_axis = None
        for group, rows in self.rows.items():
            missing = [period.missing[group] for period in self.plan.totals.periods]
            if not rows and not any(missing):
                continue
            if since_axis is None or len(self.sheet.lines) - since_axis > 15:
                self._axes()
                since_axis = len(self.sheet.lines)
            self._group(group, rows, missing)
        if since_axis is not None:
            self._legend()

    def _rows(self, group: str) -> list[_Row]:
        alike: dict[object, list[str]] = defaultdict(list)
        for resource in on_duty(self.plan, group):
            timeline = self.plan.schedule.timeline(resource.name)
            duty = (*timeline, *timeline.values())
            alike[duty if self.crowded else resource.name].append(resource.name)
        rows = [
            _Row(f" {self.sheet.safe(name)}{f' +{len(more)}' if more else ''}", name, 1 + len(more))
            for name, *more in alike.values()
        ]
        return sorted(rows, key=lambda row: -row.size)

    def _axes(self) -> None:
        scale, problem = self.scale, self.plan.problem
        self.sheet.blank()
        if problem.start is not None:
            starts = ((cell, scale.cells[cell][0]) for cell in scale.ticks(len("00:00")))
            times = [(cell, f"{problem.clock(period):%H:%M}") for cell, period in starts]
            self._line("Time", [(scale.axis(times), "")])
        ticks = scale.ticks(len(str(scale.cells[-1][0])))
        self._line("Period", [(scale.axis((i, str(scale.cells[i][0])) for i in ticks), "")])

    def _group(self, group: str, rows: list[_Row], missing: list[int]) -> None:
        self.sheet.say(group, style="bold")
        most = max(3, _MOST_ROWS // (2 * len(self.rows))) if self.crowded else len(rows)
        for row in rows[:most]:
            timeline = self.plan.schedule.timeline(row.resource)
            bar = self._marked([self._cell(timeline, cell) for cell in self.scale.cells])
            if ends_with_horizon(self.plan, row.resource):
                bar.append((_HORIZON_MARK, "bold"))
            self._line(self.labels[row.label], bar)
        if hidden := sum(row.size for row in rows[most:]):
            self.sheet.say(f"and {hidden:,} more, in schedule.csv", indent=1)
        if any(missing):
            counts = [max(missing[t - 1] for t in cell) for cell in self.scale.cells]
            self._line(self.labels[_BELOW_MINIMUM], self._marked([*map(self._count, counts)]))

    def _cell(self, timeline: Timeline, periods: range) -> Piece:
        if len(periods) == 1:
            activity = timeline.get(periods[0])
        else:
            seen = Counter(timeline[period] for period in periods if period in timeline)
            activity = max(seen, key=seen.__getitem__, default=None)
        glyph, style = self._piece(_ACTIVITIES[activity])
        width = self.scale.cell_width
        return glyph * width if activity else glyph.ljust(width), style

    def _count(self, missing: int) -> Piece:
        width = self.scale.cell_width
        digits = "+" if len(str(missing)) > max(1, width - 1) else str(missing or "")
        return digits.ljust(width), "bold red"

    def _marked(self, cells: list[Piece]) -> list[Piece]:
        if self.scale.marked is not None:
            cells.insert(self.scale.marked, self._piece(_CONTAINMENT))
        return cells

    def _line(self, label: str, pieces: Sequence[Piece]) -> None:
        if cell_len(label) > self.scale.name_width:
            self.sheet.say(label.lstrip(), indent=1)
            label = ""
        runs = groupby(pieces, lambda piece: piece[1])
        merged = (("".join(text for text, _ in run), style) for style, run in runs)
        self.sheet.lines.append(Text.assemble(pad(label, self.scale.name_width + 1), *merged))

    def _legend(self) -> None:
        totals = self.plan.totals
        keys = [(glyph, str(activity or "off duty")) for activity, glyph in _ACTIVITIES.items()]
        if totals.contained:
            keys.append((_CONTAINMENT, f"contained, period {totals.containment_period}"))
        entries = [Text.assemble(self._piece(glyph), f" {meaning}") for glyph, meaning in keys]
        self.sheet.blank()
        self.sheet.lines += Text("  ").join(entries).wrap(self.sheet.console, self.sheet.width)
        if note := horizon_note(self.plan):
            self.sheet.say(f"{_HORIZON_MARK} {note}")
        if (size := len(self.scale.cells[0])) > 1:
            span = words.count(size, "period")
            self.sheet.say(f"A column is {span}, and shows the main activity in them.")
        if any(row.size > 1 for rows in self.rows.values() for row in rows):
            self.sheet.say("+N after a name: N more resources have the same schedule.")

    def _piece(self, glyph: Glyph) -> Piece:
        return glyph.ascii if self.sheet.ascii else glyph.unicode, glyph.style
