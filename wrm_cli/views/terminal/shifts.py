"""The charts and reliefs of a plan under the operational rules, which may last for days."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from wrm_cli.domain.orders import Command
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.plans.shifts import Purpose, hours_left
from wrm_cli.domain.problem import Group
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.schedule import Activity
from wrm_cli.language import mark, say
from wrm_cli.views.terminal.gantt import ACTIVITIES, Gantt, Glyph, Piece
from wrm_cli.views.terminal.gantt_scale import Scale
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import days, words
from wrm_cli.views.wording.digest import last_period
from wrm_cli.views.wording.places import WorkAt, place_name
from wrm_cli.views.wording.shifts import (
    Doing,
    Timelines,
    drawn_doings,
    drawn_timelines,
    relief_text,
    up_to,
    when,
)

_MOST_RELIEFS = 8
_MOST_AT_BASE = 6
_SHADE = Glyph("▒", "%", "dim")
_FORECAST_ENDS = Glyph("┆", ":", "bold")
_PROJECTED_WORK = Glyph("═", "=", "blue")
_DOINGS: dict[Doing | None, Glyph] = {
    **ACTIVITIES,
    Purpose.DAILY_REST: Glyph("_", "_", "magenta"),
    Command.HOLD: Glyph("h", "h", "green"),
}
_NAMES: dict[Doing | None, str] = {
    None: mark("at base"),
    Purpose.DAILY_REST: mark("daily rest"),
    Command.HOLD: mark("hold: works on until told"),
}


def draw_shifts(sheet: Sheet, plan: Plan) -> None:
    """The whole plan, then its next hours if it had to share columns, then the next reliefs."""
    timelines, problem = drawn_timelines(plan), plan.problem
    left = {day.resource.name: day.left * problem.period_minutes for day in hours_left(plan)}
    whole = _ShiftGantt(sheet, plan, timelines, left, last_period(plan.whole))
    if whole.scale.size == 1:
        whole.draw(detailed=True)
    else:
        sheet.heading(
            say("The whole plan, {duration}", duration=days.length_of(problem, whole.last))
        )
        whole.draw()
        last = min(days.periods_in(problem, days.NEXT_HOURS), whole.columns)
        sheet.heading(say("The next {duration}", duration=days.length_of(problem, last)))
        _ShiftGantt(sheet, plan, timelines, left, last).draw(detailed=True)
    _reliefs(sheet, plan)


class _ShiftGantt(Gantt):
    """Periods 1 to `last`, with days and nights above and the hours left today beside them."""

    glyphs = _DOINGS

    def __init__(
        self,
        sheet: Sheet,
        plan: Plan,
        timelines: Timelines,
        minutes_left: Mapping[str, float],
        last: int,
    ) -> None:
        self.last, self.minutes_left = last, minutes_left
        self.left_title = " " + say("Left").rjust(5)
        self.horizon, self.projected = plan.problem.horizon, plan.projection is not None
        self.fires = fires_of(plan.problem)
        self.nights, self.detailed = days.nights(plan.problem, last), False
        super().__init__(sheet, plan.whole, up_to(timelines, last))

    def draw(self, detailed: bool = False) -> None:
        self.detailed = detailed
        super().draw()

    def _fit(self, longest: int) -> Scale:
        marked = self.horizon if self.projected else self.ending and self.ending[0]
        marked = marked if marked and marked <= self.last else None
        width, hour = self.sheet.width - len(self.left_title), days.periods_in(self.plan.problem, 1)
        self.columns = Scale.columns(width, longest)
        return Scale.fit(width, longest, self.last, marked, hour)

    def _axes(self) -> None:
        scale, problem = self.scale, self.plan.problem
        self.sheet.blank()
        named = [
            (i, days.day_of(problem, cell[len(cell) // 2])) for i, cell in enumerate(scale.cells)
        ]
        firsts = [next(run) for _, run in groupby(named, lambda pair: pair[1])]
        if problem.start or firsts[1:]:
            # A day that is nearly over gives way to the next one's name.
            crowded = firsts[1:] and scale.offset(firsts[1][0]) <= len(firsts[0][1])
            self._line(say("Day"), [(scale.axis(firsts[bool(crowded) :]), "bold")])
        if self.nights:
            self._line(say("Night"), self._shaded(self.nights))
        self._times()
        self._periods(self.left_title)

    def _group(self, group: Group, missing: list[int]) -> None:
        super()._group(group, missing)
        if closed := days.closed(self.plan.problem, group, self.last):
            self._line(" " + say("out of hours"), self._shaded(closed))
        members = self.plan.problem.members(group.name)
        idle = [r.name for r in members if r.name not in self.timelines and not r.state.withdrawn]
        if idle and self.detailed:
            names = [f"{name} ({self._left(name)})" for name in idle]
            self.sheet.columns([(say("not sent:"), words.listing(names, _MOST_AT_BASE))])

    def _ended(self, bar: list[Piece], resource: str) -> list[Piece]:
        return [
            *bar,
            (self._left(resource).rjust(len(self.left_title) + (self.scale.marked is None)), ""),
        ]

    def _left(self, resource: str) -> str:
        return words.hours_and_minutes(self.minutes_left[resource])

    def _glyph(self, doing: Doing | None, period: int) -> Glyph:
        glyph, placed = super()._glyph(doing, period), isinstance(doing, WorkAt)
        horizon = self.fires[doing.fire].horizon if isinstance(doing, WorkAt) else self.horizon
        if not self.projected or period <= horizon:
            return glyph
        shape = _PROJECTED_WORK if placed or doing is Activity.WORK else glyph
        return shape._replace(style=f"dim {glyph.style}")

    def _mark(self) -> Glyph:
        return _FORECAST_ENDS if self.projected else super()._mark()

    def _shaded(self, periods: set[int]) -> list[Piece]:
        shade, style = self._piece(_SHADE)
        inside = (2 * sum(t in periods for t in cell) >= len(cell) for cell in self.scale.cells)
        return self._marked(
            [((shade if on else " ") * self.scale.cell_width, style) for on in inside]
        )

    def _keys(self) -> Iterator[tuple[Glyph, str]]:
        present = {doing for timeline in self.timelines.values() for doing in timeline.values()}
        if any(isinstance(doing, WorkAt) for doing in present):
            present.add(Activity.WORK)
        for doing in (*drawn_doings(self.plan.problem), None):
            if doing in present or doing is None:
                yield (
                    self._glyph(doing, 1),
                    say(_NAMES[doing]) if doing in _NAMES else words.term(str(doing)),
                )
        if self.nights:
            yield _SHADE, days.night_name(self.plan.problem)
        if self.scale.marked is not None and self.projected:
            ends = say("the last forecast ends") if self.fires else say("the forecast ends")
            yield _FORECAST_ENDS, ends
        if self.projected and (self.fires or self.scale.marked is not None):
            yield _PROJECTED_WORK, say("work projected on assumed growth")
        elif self.scale.marked is not None and self.ending:
            yield (
                self._mark(),
                say("{ending}, period {period}", ending=self.ending[1], period=self.ending[0]),
            )

    def _notes(self) -> Iterator[str]:
        yield from super()._notes()
        yield say("Left: duty time left today, from now. hours_left.csv has everyone's.")


def _reliefs(sheet: Sheet, plan: Plan) -> None:
    rows = [
        (
            when(plan, t, fire),
            *([place_name(plan.problem, fire)] if fire else ()),
            say(
                "{name} is relieved by {relief_text}",
                name=resource.name,
                relief_text=relief_text(plan.problem, t, relief),
            ),
        )
        for t, resource, _, relief, fire, _ in handovers_of(plan)
        if relief
    ]
    if rows:
        sheet.heading(say("Next reliefs"))
        sheet.columns(rows[:_MOST_RELIEFS])
    if rows[_MOST_RELIEFS:]:
        sheet.say(say("All {count:,} are in reliefs.csv.", count=len(rows)), indent=1)
