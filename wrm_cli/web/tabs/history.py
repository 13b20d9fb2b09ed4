"""All that was carried out, and the plan from here, on one time axis."""

from wrm_cli.web.desk import Desk
from wrm_cli.web.frames import frame
from wrm_cli.web.history_report import history_html
from wrm_cli.web.parts import text
from wrm_cli.workflows.history import read_history


def show(desk: Desk) -> None:
    bundle, briefing = desk.standing.bundle, desk.standing.briefing
    if bundle is None:
        text("p", desk.standing.summary(), "verdict idle")
    elif desk.standing.past is None:
        text("p", "The fire has no history until it is moved on.")
    else:
        plan = briefing.result.plan if briefing and not desk.standing.over else None
        frame("The history", lambda: history_html(read_history(desk.path), bundle.problem, plan))
