"""The hand-over: one printed page. Each part has a share of it, and says what it leaves out."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.language import digits, say
from wrm_cli.views.html.report.page import TextTable, render
from wrm_cli.views.html.report.shift_grids import reliefs_grid
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import notices
from wrm_cli.views.wording.digest import already_contained
from wrm_cli.views.wording.handover import Logged, Whereabouts, log_line, whereabouts
from wrm_cli.views.wording.order_list import calls
from wrm_cli.views.wording.shifts import glosses

_LINE = 100
"""The characters that surely fit a line of a table's last column."""
_FLEET_LINES, _ORDER_LINES, _RELIEF_LINES, _LOG_LINES = 22, 14, 4, 8
_NAME = 32


class _Part(NamedTuple):
    title: str
    grid: TextTable
    note: str


def handover_page(briefing: Briefing, log: Sequence[Logged], wording: Wording = COMMAND) -> str:
    plan = briefing.result.plan
    problem, over = plan.problem, already_contained(briefing)
    return render(
        "handover.html",
        title=say("Hand-over for {short}", short=_short(briefing.name)),
        now=problem.start and words.date_and_time(problem.start),
        verdict=facts.verdict(briefing),
        notices=notices(briefing),
        wording=wording,
        recap="" if over else facts.figures(briefing, wording),
        so_far=briefing.past and words.money(problem, briefing.past.cost),
        parts=[_fleet(plan), *([] if over else _orders_and_reliefs(plan)), _log(problem, log)],
    )


def _fleet(plan: Plan) -> _Part:
    title, fleet = say("Who is where, and duty time left today"), whereabouts(plan)
    if len(fleet) <= _FLEET_LINES:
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
    lines, summed, left_out = _FLEET_LINES, [], 0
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


def _orders_and_reliefs(plan: Plan) -> list[_Part]:
    every, lines = calls(plan.problem, orders_of(plan), glosses(plan)), _ORDER_LINES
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
    parts = [
        _Part(
            say("Orders due"),
            TextTable((say("When"), say("Order"), say("Who")), rows, words=3),
            note,
        )
    ]
    if plan.problem.rules.has_days:
        first, later = reliefs_grid(plan).split(_RELIEF_LINES)
        first = TextTable(first.columns, [[_short(c, 40) for c in row] for row in first.rows], 4)
        note = say("{count:,} more in reliefs.csv.", count=len(later.rows)) * bool(later.rows)
        parts.append(_Part(say("Reliefs due"), first, note if first.rows else say("None.")))
    return parts


def _log(problem: Problem, log: Sequence[Logged]) -> _Part:
    rows, lines, left_out = [], _LOG_LINES, sum(len(step.reports) for step in log)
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
