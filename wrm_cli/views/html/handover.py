"""The hand-over: one printed page. Each part has a share of it, and says what it leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from math import ceil
from typing import NamedTuple

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.language import digits, say, say_n
from wrm_cli.views.html.report.page import TextTable, render
from wrm_cli.views.html.report.shift_grids import reliefs_grid
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import Notice, notices
from wrm_cli.views.wording.digest import already_contained
from wrm_cli.views.wording.fire_rows import fire_rows, most_urgent, titles
from wrm_cli.views.wording.handover import Logged, Whereabouts, log_line, whereabouts
from wrm_cli.views.wording.order_list import calls, order_titles
from wrm_cli.views.wording.shifts import glosses


class _Room(NamedTuple):
    """Each part's lines."""

    fleet: int = 22
    orders: int = 14
    reliefs: int = 4
    log: int = 8


_IN_A_PROVINCE = _Room(fleet=14, orders=12, reliefs=3, log=4)
_FIRE_LINES, _NOTICE_LINES = 9, 6
_LINE = 100
"""The characters that surely fit a line of a table's last column."""
_NAME = 32


class _Part(NamedTuple):
    title: str
    grid: TextTable
    note: str


def handover_page(briefing: Briefing, log: Sequence[Logged], wording: Wording = COMMAND) -> str:
    plan = briefing.result.plan
    problem, over = plan.problem, already_contained(briefing)
    room, (shown, hidden) = (
        _IN_A_PROVINCE if problem.province else _Room(),
        _notices(briefing, wording),
    )
    parts = [*_fires(plan, hidden), _fleet(plan, room.fleet)]
    parts += [] if over else _orders_and_reliefs(plan, room)
    return render(
        "handover.html",
        title=say("Hand-over for {short}", short=_short(briefing.name)),
        now=problem.start and words.date_and_time(problem.start),
        verdict=facts.verdict(briefing),
        notices=shown,
        wording=wording,
        recap="" if over and not problem.province else facts.figures(briefing, wording),
        so_far=briefing.past
        and not (over and problem.province)
        and words.money(problem, briefing.past.cost),
        parts=[*parts, _log(problem, log, room.log)],
    )


def _notices(briefing: Briefing, wording: Wording) -> tuple[list[Notice], int]:
    """Those that fit, and how many dangers do not. One fire's always do."""
    every = notices(briefing)
    if not briefing.result.plan.problem.province:
        return every, 0
    lines = accumulate(_lines(notice.text(wording)) for notice in every)
    shown = sum(so_far <= _NOTICE_LINES for so_far in lines)
    return every[:shown], sum(notice.dangerous for notice in every[shown:])


def _fires(plan: Plan, hidden_dangers: int) -> list[_Part]:
    if not (plan.problem.province and (blocks := fire_rows(plan))):
        return []
    rows = [row for block in blocks for row in block]
    if len(rows) > _FIRE_LINES:
        rows = most_urgent(blocks)[:_FIRE_LINES]
    notes = []
    if hidden := len(blocks) - sum(not row.is_sector for row in rows):
        notes.append(
            say_n(
                "{count:,} more fire is in the full report.",
                "{count:,} more fires are in the full report.",
                hidden,
            )
        )
    if hidden_dangers:
        notes.append(
            say_n(
                "{count:,} more DANGER is in the full report.",
                "{count:,} more DANGERS are in the full report.",
                hidden_dangers,
            )
        )
    cells = [
        (
            "· " * row.is_sector + _short(row.name, 24),
            row.end,
            _short(row.who, 36),
            _short(row.lacks, 40),
        )
        for row in rows
    ]
    return [_Part(say("Fires"), TextTable(titles(plan), cells, words=4), " ".join(notes))]


def _fleet(plan: Plan, lines: int) -> _Part:
    title, fleet = say("Who is where, and duty time left today"), whereabouts(plan)
    if len(fleet) <= lines:
        rows = [
            (say(w.place), w.detail, _short(w.resource.name), _short(w.resource.group), _left(w))
            for w in fleet
        ]
        return _Part(
            title,
            TextTable(
                (say("Where"), "", say("Resource"), say("Group"), say("Left")), rows, words=4
            ),
            "",
        )
    places = {place: list(there) for place, there in groupby(fleet, lambda w: w.place)}
    summed, left_out = [], 0
    for index, (place, there) in enumerate(places.items()):
        names = [f"{_short(w.resource.name)} {_left(w)} {w.detail}".strip() for w in there]
        text, hidden = _fitted(names, lines - (len(places) - 1 - index))
        summed.append((f"{say(place)}: {digits(len(there), ',')}", text))
        lines, left_out = lines - _lines(text), left_out + hidden
    note = say(
        "{left_out:,} not named, for lack of room. The full report has everyone.", left_out=left_out
    )
    return _Part(
        title, TextTable((say("Where"), say("Who")), summed, words=2), note * bool(left_out)
    )


def _orders_and_reliefs(plan: Plan, share: _Room) -> list[_Part]:
    every, lines = calls(plan.problem, orders_of(plan), glosses(plan)), share.orders
    rows, left_out = [], sum(len(call.resources) for call in every)
    for call in every:
        room = min(lines, 6 if call.period == 1 else 2) - bool(call.terms)
        if room < 1:
            break
        names, hidden = _fitted(call.resources, room)
        rows.append((call.when, *call.read_out(names)))
        lines -= _lines(rows[-1][-1])
        left_out -= len(call.resources) - hidden
    note = (
        say("{left_out:,} more in orders.csv.", left_out=left_out)
        if left_out
        else say("None.") * (not rows)
    )
    columns = say("When"), *order_titles(plan.problem, say("Who"))
    parts = [
        _Part(
            say("Orders due"),
            TextTable(columns, rows, words=len(columns)),
            note,
        )
    ]
    if plan.problem.rules.has_days:
        first, later = reliefs_grid(plan).split(share.reliefs)
        first = replace(first, rows=[[_short(cell, 40) for cell in row] for row in first.rows])
        note = say("{count:,} more in reliefs.csv.", count=len(later.rows)) * bool(later.rows)
        parts.append(_Part(say("Reliefs due"), first, note if first.rows else say("None.")))
    return parts


def _log(problem: Problem, log: Sequence[Logged], lines: int) -> _Part:
    rows, left_out = [], sum(len(step.reports) for step in log)
    for step in reversed(log):
        if step.reports and lines > 0:
            when, reports = log_line(problem, step)
            text, hidden = _fitted(reports, min(lines, 3), "; ")
            rows.append((when, text))
            lines, left_out = lines - _lines(text), left_out - len(reports) + hidden
    note = say(
        "{left_out:,} more in the final report: wrm report --final.", left_out=left_out
    ) * bool(left_out)
    grid = TextTable((say("When"), say("Reported")), rows, words=2)
    return _Part(
        say("Reports, latest first"), grid, note if rows else say("Nothing has been reported.")
    )


def _fitted(items: Sequence[str], lines: int, joint: str = ", ") -> tuple[str, int]:
    """As many as fit these lines, and how many do not."""
    for shown in range(min(len(items), lines * _LINE // 3), 0, -1):
        hidden = len(items) - shown
        names = joint.join(items[:shown])
        text = say("{names} and {count:,} more", names=names, count=hidden) if hidden else names
        if _lines(text) <= lines:
            return text, hidden
    return _short(text, lines * _LINE), hidden


def _lines(text: str) -> int:
    """Capitals are wider, and a script with no case may be wider still."""
    wide = sum(0.3 if c.isupper() else c.isalpha() and not c.islower() for c in text)
    return ceil((len(text) + wide) / _LINE)


def _short(text: str, most: int = _NAME) -> str:
    """Names often differ only at their ends, so the middle goes."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def _left(where: Whereabouts) -> str:
    return words.hours_and_minutes(where.minutes_left)
