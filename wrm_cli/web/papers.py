"""The hand-over page and the final report of a fire, to open or to download."""

from pathlib import Path

from starlette.responses import HTMLResponse, PlainTextResponse, Response

from wrm_cli.domain.errors import WrmError, refusal
from wrm_cli.views.wording.catalogue import PAGE
from wrm_cli.web.folder import Folder
from wrm_cli.web.parts import plain
from wrm_cli.web.standing import turn
from wrm_cli.workflows.incident import open_fire
from wrm_cli.workflows.results import results_folder
from wrm_cli.workflows.shift_reports import final_report, handover_html
from wrm_cli.workflows.solve import stored_briefing

HANDOVER, FINAL, COSTS = "handover.html", "final.html", "final.csv"


def paper(path: Path, file: str, excel: bool = False) -> bytes:
    """A hand-over gives only orders that were stored, since the next step carries out those."""
    with turn(path):
        fire = open_fire(path)
        if file != HANDOVER:
            report = final_report(fire)
            return report.csv(excel) if file == COSTS else report.html.encode()
        briefing = None if fire.over else stored_briefing(fire, results_folder(path))
        if not (briefing or fire.over):
            raise refusal("handover_needs_plan")
        return handover_html(fire, briefing, PAGE).encode()


def respond(folder: Folder, name: str, file: str) -> Response:
    try:
        return HTMLResponse(paper(folder.path(name), HANDOVER if file == HANDOVER else FINAL))
    except (WrmError, OSError) as error:
        return PlainTextResponse(plain(error, folder.root), 409)
