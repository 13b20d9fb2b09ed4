"""The final report: hours, line and cost for each resource and day."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date

from wrm_cli.domain.plans.account import Account, Entry, Item, total
from wrm_cli.domain.problem import Problem
from wrm_cli.language import digits, mark, retell, say
from wrm_cli.views.html.report.page import TextTable, render
from wrm_cli.views.wording import words
from wrm_cli.views.wording.facts import Verdict
from wrm_cli.views.wording.handover import Logged, log_line

_ITEMS = {
    Item.NOT_ITEMISED: mark("Not itemised"),
    Item.LINE_CORRECTION: mark("Line corrected"),
    Item.DAMAGE: mark("Fire damage"),
}


def final_page(
    name: str, problem: Problem, verdict: Verdict, account: Account, log: Sequence[Logged]
) -> str:
    spent, to_come = account
    whole, days = total(spent), _grouped(spent, lambda entry: _day(entry.day))
    reports = [log_line(problem, step) for step in log if step.reports]
    return render(
        "final.html",
        title=say("Final report for {name}", name=name)
        if verdict.contained
        else say("Costs so far for {name}", name=name),
        verdict=verdict,
        tiles=[
            (say("Spending"), words.money(problem, whole.spending)),
            (say("Damage"), words.money(problem, whole.damage)),
            (say("In all"), words.money(problem, whole.spending + whole.damage)),
            (say("Fires"), digits(len(problem.province.wholes), ","))
            if problem.province
            else (say("Line"), words.length(problem, whole.line)),
        ],
        by_fire=problem.province and _grid(problem, say("Fire"), _by_fire(problem, spent)),
        sectors=_sectors(problem, spent),
        spent=spent and _grid(problem, say("Resource"), _grouped(spent, _label)),
        by_day=_grid(problem, say("Day"), days),
        days={
            day: _grid(problem, say("Resource"), _grouped(es, _label)) for day, es in days.items()
        },
        items={entry.item.value for entry in spent},
        to_come=to_come and _grid(problem, say("Resource"), _grouped(to_come, _label)),
        log=TextTable(
            (say("When"), say("Reported")), [(when, "; ".join(said)) for when, said in reports], 2
        ),
    )


def _day(day: str) -> str:
    """It is a date, or "day 2"."""
    return (
        say("{date:%Y-%m-%d}", date=date.fromisoformat(day)) if day[:1].isdigit() else retell(day)
    )


def _label(entry: Entry) -> str:
    return say(_ITEMS[entry.item]) if entry.item in _ITEMS else f"{entry.resource} ({entry.group})"


def _by_fire(problem: Problem, entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """A fire's sectors count together."""
    sites = problem.province.by_name if problem.province else {}
    wholes = {name: site.whole for name, site in sites.items()}
    none = say("Trips home, of no one fire")
    groups = _grouped(entries, lambda entry: wholes.get(entry.fire, entry.fire) or none)
    return dict(sorted(groups.items(), key=lambda group: group[0] == none))


def _sectors(problem: Problem, entries: Sequence[Entry]) -> dict[str, TextTable]:
    """For each fire that has some."""
    grids = {}
    for name, sites in problem.province.wholes.items() if problem.province else ():
        own = [entry for entry in entries if any(entry.fire == s.name for s in sites if s.part_of)]
        if own:
            grids[name] = _grid(problem, say("Sector"), _grouped(own, lambda entry: entry.fire))
    return grids


def _grouped(entries: Sequence[Entry], label: Callable[[Entry], str]) -> dict[str, list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[label(entry)].append(entry)
    return groups


def _grid(problem: Problem, heading: str, groups: dict[str, list[Entry]]) -> TextTable:
    """The resources come first, and the total last."""

    def row(label: str, entries: list[Entry]) -> list[str]:
        e = total(entries)
        money = (e.usage_cost, e.fixed_cost, e.spending, e.damage)
        figures = (e.hours, e.work_hours, e.line, *money)
        return [label, *(digits(figure, ",.2f") if round(figure, 2) else "" for figure in figures)]

    columns = (
        *(
            heading,
            say("Hours on duty"),
            say("At work"),
            words.with_unit(say("Line"), problem.length_unit),
        ),
        *(say("Time cost"), say("Fixed cost")),
        *(words.with_unit(title, problem.currency) for title in (say("Spending"), say("Damage"))),
    )
    labels = sorted(groups, key=lambda label: label in map(say, _ITEMS.values()))
    rows = [row(label, groups[label]) for label in labels]
    return TextTable(
        columns, [*rows, row(say("Total"), [e for group in groups.values() for e in group])]
    )
