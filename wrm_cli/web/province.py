"""A province at a glance: in a sentence for the list, and as a table of its fires."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.shares import Prospect
from wrm_cli.domain.problem import Phase, Problem, Province
from wrm_cli.language import say, say_n
from wrm_cli.views.html.report.province import badge
from wrm_cli.views.wording import words
from wrm_cli.views.wording.fire_rows import FireRow, fire_rows, titles
from wrm_cli.views.wording.places import place_name
from wrm_cli.web.parts import button, text

_MOST_NAMES = 4


def fires_in_words(province: Province) -> str:
    """What is known without a plan."""

    def named(*phases: Phase) -> list[str]:
        return [*dict.fromkeys(s.whole for s in province.sites if s.fire.phase in phases)]

    if not province.sites:
        return say("A province with no fire")
    if not (burning := named(Phase.BURNING, Phase.OVERDUE)):
        return say_n(
            "A province whose one fire is contained",
            "A province whose {count:,} fires are all contained",
            len(province.wholes),
        )
    told = say_n(
        "A province with {count:,} fire burning",
        "A province with {count:,} fires burning",
        len(burning),
    )
    if overdue := named(Phase.OVERDUE):
        names = words.listing(overdue, _MOST_NAMES)
        return say("{fires}, and a report overdue from {names}", fires=told, names=names)
    return told


def fire_choices(problem: Problem, burning: bool = False) -> dict[str, str]:
    """The label of each fire and then of its sectors, with the contained fires last or left out."""
    now, over = {}, dict[str, str]()
    for whole, sites in problem.province.wholes.items() if problem.province else ():
        for name, own in {whole: sites, **{site.name: [site] for site in sites}}.items():
            if any(site.fire.phase is not Phase.CONTAINED for site in own):
                now[name] = place_name(problem, name)
            elif not burning:
                over[name] = say("{fire}, contained", fire=place_name(problem, name))
    return now | over


def show_fires(briefing: Briefing, report_on: Callable[[str], object] | None = None) -> None:
    """On a phone each row becomes a card, for which its cells carry their titles."""
    plan = briefing.result.plan
    if not (rows := [row for block in fire_rows(plan, _MOST_NAMES) for row in block]):
        return
    with ui.element("table").classes("plain fires"):
        with ui.element("thead"), ui.element("tr"):
            for title in (*titles(plan), *[""] * bool(report_on)):
                text("th", title).props("scope=col")
        with ui.element("tbody"):
            for row in rows:
                kinds = ["sector"] * row.is_sector + ["alarming"] * row.alarming
                with ui.element("tr").classes(" ".join(kinds)):
                    _cells(row, titles(plan), report_on)


def _cells(
    row: FireRow, headings: tuple[str, ...], report_on: Callable[[str], object] | None
) -> None:
    with ui.element("th").props("scope=row"):
        if row.mark:
            text("span", row.mark.key, "key").style(badge(row))
        text("span", row.name)
    text("td", row.end)
    for title, cell in zip(headings[2:], (row.who, row.lacks), strict=True):
        text("td", cell, "" if cell else "blank").props["data-title"] = title
    if report_on:
        with ui.element("td"):
            if row.prospect < Prospect.CONTAINED:
                link = button(say("Report"), partial(report_on, row.name)).props(
                    "dense padding='0 12px'"
                )
                link.props["aria-label"] = say("Report on {fire}", fire=row.name)
