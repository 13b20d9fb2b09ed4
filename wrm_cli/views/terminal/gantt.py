"""The schedule as a Gantt chart of characters, by group."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.text import Text

from wrm_cli.domain.plans.orders import ends_with_horizon
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Group
from wrm_cli.domain.schedule import Activity
from wrm_cli.language import say
from wrm_cli.views.terminal.gantt_scale import Scale
from wrm_cli.views.terminal.sheet import Sheet, pad
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import last_period
from wrm_cli.views.wording.phases import ending_mark
from wrm_cli.views.wording.places import WorkAt, marks_of, place_name
from wrm_cli.views.wording.reasons import horizon_note
from wrm_cli.views.wording.shifts import Doing, Timelines
from wrm_cli.views.wording.short_names import fit_names

_MOST_ROWS = 150
"""Past this, resources with the same schedule share a row, and each group is cut short."""
_HORIZON_MARK = "*"
_NO_ROOM = "?"
"""For a key that is longer than its stretch of work."""


class Glyph(NamedTuple):
    unicode: str
    ascii: str
    style: str


ACTIVITIES: dict[Doing | None, Glyph] = {
    Activity.WORK: Glyph("▆", "#", "blue"),
    Activity.TRAVEL: Glyph(">", ">", "yellow"),
    Activity.REST: Glyph("z", "z", "magenta"),
    Activity.WAIT: Glyph("o", "o", "cyan"),
    None: Glyph("·", ".", "dim"),
}
_CONTAINMENT = Glyph("│", "|", "bold green")
_ELLIPSIS = Glyph("…", "~", "")

_FIRE_COLOURS = ("blue", "red", "green", "cyan", "magenta", "yellow")

Piece = tuple[str, str]
"""Text and its style."""


def fire_colour(mark: WorkAt) -> str:
    turn, index = divmod(mark.number, len(_FIRE_COLOURS))
    return "bright_" * (turn % 2) + _FIRE_COLOURS[index]


class _Row(NamedTuple):
    label: str
    resource: str
    size: int


class Gantt:
    glyphs = ACTIVITIES

    def __init__(self, sheet: Sheet, plan: Plan, timelines: Timelines | None = None) -> None:
        """`timelines` are drawn in place of the plan's own."""
        self.sheet, self.plan, self.ending = sheet, plan, ending_mark(plan)
        self.timelines = plan.schedule.timelines if timelines is None else timelines
        self.crowded = len(self.timelines) > _MOST_ROWS
        self.rows = {group.name: self._rows(group.name) for group in plan.problem.groups}
        labels = [row.label for rows in self.rows.values() for row in rows]
        self.below_minimum = " " + say("below minimum")
        self.scale = self._fit(max(map(cell_len, [*labels, self.below_minimum])))
        ellipsis = self._piece(_ELLIPSIS)[0]
        self.labels = fit_names([*labels, self.below_minimum], self.scale.name_width, ellipsis)

    def draw(self) -> None:
        since_axis, periods = None, self.plan.totals.periods
        for group in self.plan.problem.groups:
            missing = [
                max(
                    (totals.missing[group.name] for totals in periods[cell[0] - 1 : cell[-1]]),
                    default=0,
                )
                for cell in self.scale.cells
            ]
            if not self.rows[group.name] and not any(missing):
                continue
            if since_axis is None or len(self.sheet.lines) - since_axis > 15:
                self._axes()
                since_axis = len(self.sheet.lines)
            self._group(group, missing)
        if since_axis is not None:
            self._legend()

    def _fit(self, longest: int) -> Scale:
        marked = self.ending[0] if self.ending else None
        return Scale.fit(self.sheet.width, longest, last_period(self.plan), marked)

    def _rows(self, group: str) -> list[_Row]:
        alike: dict[object, list[str]] = defaultdict(list)
        for resource in self.plan.problem.members(group):
            if timeline := self.timelines.get(resource.name):
                duty = (*timeline, *timeline.values())
                alike[duty if self.crowded else resource.name].append(resource.name)
        rows = [
            _Row(f" {self.sheet.safe(name)}{f' +{len(more)}' if more else ''}", name, 1 + len(more))
            for name, *more in alike.values()
        ]
        return sorted(rows, key=lambda row: -row.size)

    def _axes(self) -> None:
        self.sheet.blank()
        self._times()
        self._periods()

    def _times(self) -> None:
        scale, clock = self.scale, self.plan.problem.clock
        starts = ((cell, clock(scale.cells[cell][0])) for cell in scale.ticks(len("00:00")))
        if times := [(cell, words.time_of_day(moment)) for cell, moment in starts if moment]:
            self._line(say("Time"), [(scale.axis(times), "")])

    def _periods(self, tail: str = "") -> None:
        scale = self.scale
        ticks = scale.ticks(len(str(scale.cells[-1][0])))
        axis = scale.axis((i, str(scale.cells[i][0])) for i in ticks)
        self._line(say("Period"), [(axis.ljust(scale.width) + tail, "")])

    def _group(self, group: Group, missing: list[int]) -> None:
        """`missing` is the most that the group lacks in each cell."""
        rows = self.rows[group.name]
        self.sheet.say(group.name, style="bold")
        most = max(3, _MOST_ROWS // (2 * len(self.rows))) if self.crowded else len(rows)
        for row in rows[:most]:
            timeline = self.timelines[row.resource]
            bar = self._marked(self._bar(timeline))
            self._line(self.labels[row.label], self._ended(bar, row.resource))
        if hidden := sum(row.size for row in rows[most:]):
            self.sheet.say(say("and {hidden:,} more, in schedule.csv", hidden=hidden), indent=1)
        if any(missing):
            self._line(self.labels[self.below_minimum], self._marked([*map(self._count, missing)]))

    def _ended(self, bar: list[Piece], resource: str) -> list[Piece]:
        return [*bar, (_HORIZON_MARK, "bold")] if ends_with_horizon(self.plan, resource) else bar

    def _bar(self, timeline: Mapping[int, Doing]) -> list[Piece]:
        """In a province, each stretch of work begins with its fire's key."""
        cells, width, bar = self.scale.cells, self.scale.cell_width, []
        for doing, run in groupby(cells, lambda cell: self._main(timeline, cell)):
            stretch, key = list(run), ""
            if isinstance(doing, WorkAt):
                key = doing.key if len(doing.key) <= width * len(stretch) else _NO_ROOM
            for cell in stretch:
                glyph, style = self._piece(self._glyph(doing, cell[0]))
                text = glyph * width if doing else glyph.ljust(width)
                bar.append(((key + text)[:width], style))
                key = key[width:]
        return bar

    @staticmethod
    def _main(timeline: Mapping[int, Doing], periods: range) -> Doing | None:
        if len(periods) == 1:
            return timeline.get(periods[0])
        seen = Counter(timeline[period] for period in periods if period in timeline)
        return max(seen, key=seen.__getitem__, default=None)

    def _glyph(self, doing: Doing | None, period: int) -> Glyph:
        if isinstance(doing, WorkAt):
            return self.glyphs[Activity.WORK]._replace(style=fire_colour(doing))
        glyph = self.glyphs[doing]
        return glyph._replace(style="") if doing and self.plan.problem.province else glyph

    def _mark(self) -> Glyph:
        return _CONTAINMENT

    def _count(self, missing: int) -> Piece:
        width = self.scale.cell_width
        digits = "+" if len(str(missing)) > max(1, width - 1) else str(missing or "")
        return digits.ljust(width), "bold red"

    def _marked(self, cells: list[Piece]) -> list[Piece]:
        if self.scale.marked is not None:
            cells.insert(self.scale.marked, self._piece(self._mark()))
        return cells

    def _line(self, label: str, pieces: Sequence[Piece]) -> None:
        if cell_len(label) > self.scale.name_width:
            self.sheet.say(label.lstrip(), indent=1)
            label = ""
        runs = groupby(pieces, lambda piece: piece[1])
        merged = (("".join(text for text, _ in run), style) for style, run in runs)
        self.sheet.lines.append(Text.assemble(pad(label, self.scale.name_width + 1), *merged))

    def _legend(self) -> None:
        """A key is never split across lines."""
        self.sheet.blank()
        line = Text()
        for glyph, meaning in (*self._fire_keys(), *self._keys()):
            key = Text.assemble(self._piece(glyph), f" {self.sheet.safe(meaning)}")
            if line and line.cell_len + 2 + key.cell_len > self.sheet.width:
                self.sheet.lines += line.wrap(self.sheet.console, self.sheet.width)
                line = Text()
            line = Text("  ").join([line, key]) if line else key
        self.sheet.lines += line.wrap(self.sheet.console, self.sheet.width)
        for note in self._notes():
            self.sheet.say(note)

    def _fire_keys(self) -> Iterator[tuple[Glyph, str]]:
        marks = marks_of(self.plan.problem).values()
        drawn = (
            {doing for own in self.timelines.values() for doing in own.values()} if marks else ()
        )
        for mark in (mark for mark in marks if mark in drawn):
            glyph = Glyph(mark.key, mark.key, fire_colour(mark))
            yield glyph, place_name(self.plan.problem, mark.fire)

    def _keys(self) -> Iterator[tuple[Glyph, str]]:
        for doing in (*Activity, None):
            yield self._glyph(doing, 1), words.term(doing) if doing else say("off duty")
        if self.ending:
            yield (
                _CONTAINMENT,
                say("{ending}, period {period}", ending=self.ending[1], period=self.ending[0]),
            )

    def _notes(self) -> Iterator[str]:
        if note := horizon_note(self.plan):
            yield f"{_HORIZON_MARK} {note}"
        if (size := self.scale.size) > 1:
            yield say(
                "A column is {periods}, and shows the main activity in them.",
                periods=words.count(size, "period"),
            )
        if any(row.size > 1 for rows in self.rows.values() for row in rows):
            yield say("+N after a name: N more resources have the same schedule.")

    def _piece(self, glyph: Glyph) -> Piece:
        return glyph.ascii if self.sheet.ascii else glyph.unicode, glyph.style
