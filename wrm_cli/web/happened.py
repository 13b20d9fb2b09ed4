"""What each resource did in the periods that have passed: the orders, until they are corrected."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from wrm_cli.bundle.names import Names, loose
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.domain.schedule import Activity, Schedule, fire_in
from wrm_cli.views.wording.words import term
from wrm_cli.web.standing import Standing
from wrm_cli.workflows.editing import Sheet
from wrm_cli.workflows.editing.pasting import read_paste
from wrm_cli.workflows.history import Step

Rows = list[tuple[str, int, str, str]]
"""Resource, period, activity and fire."""
CHOICES = ["", *(activity.value for activity in Activity)]


@dataclass
class Happened:
    """How far to move on, and what went otherwise. It holds until the fire is moved on."""

    since: Step | None = None
    time: str = ""
    """As it is typed. `periods` follows from it."""
    periods: int = 0
    corrections: dict[tuple[str, int], str] = field(default_factory=dict)

    def cells(self, standing: Standing) -> dict[tuple[str, int], str]:
        """By resource and period, as the grid shows them."""
        names, new_name = set(names_in(standing)), renamed(standing)
        cells = cells_of(orders_in(standing))
        cells |= {(new_name.get(name, name), t): c for (name, t), c in self.corrections.items()}
        return {at: c for at, c in cells.items() if c and at[0] in names and at[1] <= self.periods}

    def report(self, standing: Standing) -> Rows | None:
        """The rows to give an advance, so that it records the grid. None if the plan does that."""
        cells, orders = self.cells(standing), orders_in(standing)
        choices = choices_in(standing)
        if bad := [doubt(*at, c, orders, choices) for at, c in cells.items() if c not in choices]:
            raise InputError(bad)
        if not self.periods:
            return None
        closes = line_closes(standing)
        # Given a whole plan with a margin, an advance calls everyone off as the line closes.
        cut_short = closes is not None and closes < self.periods
        if cut_short or cells != Happened(periods=self.periods).cells(standing):
            return _rows(cells)
        if standing.bundle and standing.bundle.problem.confirms and not standing.stored:
            return None  # The orders that stood are carried out.
        # A plan that no longer matches the tables counts only as a report of what happened.
        return None if standing.briefing or not orders.assignments else _rows(cells_of(orders))


def cells_of(schedule: Schedule) -> dict[tuple[str, int], str]:
    """In a province, an activity is followed by its fire."""
    cells = {(name, t): does.value for name, t, does in schedule}
    return cells | {(name, t): f"{cells[name, t]} {fire}" for name, t, fire in schedule.places}


def _rows(cells: dict[tuple[str, int], str]) -> Rows:
    return [(name, t, *cell.partition(" ")[::2]) for (name, t), cell in cells.items()]


def choices_in(standing: Standing) -> dict[str, str]:
    """What a cell may hold, and how the page shows that."""
    if not (province := standing.bundle and standing.bundle.problem.province):
        return {choice: term(choice) for choice in CHOICES}
    fires = dict.fromkeys([*province.by_name, *(at.fire for at in standing.orders.places)])
    there = Activity.WORK, Activity.TRAVEL, Activity.WAIT
    placed = {f"{does} {fire}": f"{term(does)} {fire}" for fire in fires for does in there}
    return {"": "", Activity.TRAVEL.value: term(Activity.TRAVEL)} | placed


def choice_of(cell: str, choices: Mapping[str, str] | None = None) -> str:
    """What is typed, with an activity in the page's language turned into its code."""
    choices = choices or {choice: term(choice) for choice in CHOICES}
    if cell in choices:
        return cell
    alike = (code for code, shown in choices.items() if loose(cell) in (loose(code), loose(shown)))
    return next(alike, cell.lower())


def names_in(standing: Standing) -> list[str]:
    """Those with orders first. They include any that has left the fleet since the plan."""
    fleet, busy = standing.bundle.problem.by_name if standing.bundle else {}, orders_in(standing)
    return sorted(dict.fromkeys([*fleet, *busy.timelines]), key=lambda n: n not in busy.timelines)


def orders_in(standing: Standing) -> Schedule:
    """Under today's names."""
    names = renamed(standing)
    return Schedule.of({names.get(n, n): own for n, own in standing.orders.timelines.items()})


def renamed(standing: Standing) -> dict[str, str]:
    """The new name of each resource of which nothing else has changed since the plan."""
    if not (standing.stored and standing.bundle):
        return {}
    then, now = standing.stored.problem.by_name, standing.bundle.problem.by_name
    added, found = [name for name in now if name not in then], {}
    for old in (name for name in then if name not in now):
        if new := next((name for name in added if replace(then[old], name=name) == now[name]), ""):
            found[old] = new
            added.remove(new)
    return found


def line_closes(standing: Standing) -> int | None:
    """The period in which orders that keep a margin close the line, if that is not confirmed."""
    if standing.stored:
        problem, margin = standing.stored.problem, standing.stored.result.plan.problem.safety_margin
    elif standing.bundle:
        problem, margin = standing.bundle.problem, standing.bundle.problem.safety_margin
    else:
        return None
    if not margin or problem.confirms or problem.province:
        return None
    return add_up(problem, standing.orders).line_closes


def doubt(
    name: str, period: int, cell: str, orders: Schedule, choices: Collection[str] = CHOICES
) -> Finding:
    """What is said of a corrected cell."""
    if cell in choices:
        if (order := orders.timeline(name).get(period)) is None:
            return Finding("order_was_off_duty")
        fire = fire_in(orders.timeline(name), period)
        return Finding("order_was", activity=f"{term(order)} {fire}".strip())
    if example := next((choice for choice in choices if " " in choice), None):
        return Finding("cell_not_placed", name=name, period=period, cell=cell, example=example)
    return Finding("cell_not_an_activity", name=name, period=period, cell=cell)


def paste_rows(sheet: Sheet, text: str, top: int, left: int) -> list[str]:
    """Into the grid: named rows go by name, headed cells by period. All land, or none."""
    _, block = read_paste("\n".join(text.splitlines()))
    rows = {row.cells[0]: index for index, row in enumerate(sheet.rows)}
    names, width = Names(rows), max(map(len, block), default=0)
    firsts = [cells[0] for cells in block if choice_of(cells[0]) not in CHOICES]
    if left and not any(map(names.find, firsts)):
        places, periods = list(range(top, top + len(block))), list(range(left, left + width))
    else:
        periods = _periods_headed(block[0][1:]) if block else []
        block = [cells for cells in block[bool(periods) :] if any(cells)]
        if unknown := [cells[0] for cells in block if not names.find(cells[0])]:
            raise refusal("pasted_unknown_resource", name=unknown[0])
        places = [rows[names.find(cells[0]) or ""] for cells in block]
        block, periods = [cells[1:] for cells in block], periods or list(range(1, width))
    pasted = {
        (place, period): cell
        for place, cells in zip(places, block, strict=True)
        for period, cell in zip(periods, cells, strict=False)
    }
    fits = [at for at in pasted if at[0] < len(sheet.rows) and 0 < at[1] < len(sheet.titles)]
    if sum(map(bool, pasted.values())) > sum(bool(pasted[at]) for at in fits):
        raise refusal("paste_does_not_fit")
    for place, period in fits:
        sheet.rows[place].cells[period] = pasted[place, period]
    return []


def _periods_headed(cells: list[str]) -> list[int]:
    """Empty unless these are headings such as "3" or "Period 3"."""
    found = [re.match(r"(?i)(?:per[ií]odo?\s*)?(\d{1,6})(?!\S)", cell) for cell in cells]
    return [int(match[1]) for match in found if match] if all(found) else []
