"""The buttons that open or download a fire's reports and tables."""

import asyncio
from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

from nicegui import ui

from wrm_cli.bundle.csv_text import marked
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.language import say
from wrm_cli.views.files.tables import csv_files
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.web.desk import Desk
from wrm_cli.web.papers import COSTS, FINAL, HANDOVER, paper
from wrm_cli.workflows.destinations import REPORT


def show_downloads(desk: Desk, briefing: Briefing | None) -> None:
    """`briefing` is of the plan on show."""
    if (fire := desk.standing.bundle) is None:
        return

    async def download(file: str, make: Callable[[], bytes]) -> None:
        with desk.notices.catching():
            content = await asyncio.to_thread(make)
            if is_table := file.endswith(".csv"):
                content = marked({file: content}, bool(accents.value))[file]
            kind = "text/csv" if is_table else "text/html"
            ui.download.content(content, f"{fire.name} {file}", kind)

    def of_plan(file: str) -> bytes:
        assert briefing is not None
        if file == REPORT:
            return report_html(briefing, PAGE).encode()
        return csv_files(briefing, bool(excel.value))[file]

    def of_fire(file: str) -> bytes:
        return paper(desk.path, file, bool(excel.value))

    pages = {HANDOVER: say("Hand-over")} if briefing or fire.over else {}
    if fire.past:
        pages[FINAL] = say("Final report") if fire.contained else say("Costs so far")
    for file, label in pages.items():
        link = ui.button(label).props("no-caps outline icon-right=open_in_new target=_blank")
        link.props["href"] = "paper?" + urlencode({"name": desk.name, "file": file})
    files = dict.fromkeys([*pages, *[COSTS] * (FINAL in pages)], of_fire)
    if briefing:
        files = {REPORT: of_plan, **files, **dict.fromkeys(csv_files(briefing), of_plan)}
    if files:
        with ui.dropdown_button(say("Download")).props("no-caps outline"):
            for file, make in files.items():
                item = ui.item(file, on_click=partial(download, file, partial(make, file)))
                item.props("role=menuitem")
            accents = ui.checkbox(say("For Excel with decimal points")).classes("q-pr-md")
            excel = ui.checkbox(say("For Excel with decimal commas")).classes("q-pr-md")
