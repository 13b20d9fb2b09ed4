"""What `wrm replay` prints."""

from rich.console import Console

from wrm_cli.domain.plans.replay import Replay
from wrm_cli.language import say
from wrm_cli.views.terminal.gantt import Gantt
from wrm_cli.views.terminal.province import draw_fires
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording.facts import outcome
from wrm_cli.views.wording.replay import replay_facts
from wrm_cli.views.wording.shifts import at_fires


def print_replay(console: Console, replay: Replay) -> None:
    """The verdict comes last: there are no orders to give."""
    history = replay.history
    sheet = Sheet(console, history.problem)
    sheet.say(say("What was carried out"), style="bold")
    rows = history.schedule.timelines.items()
    Gantt(sheet, history, {name: at_fires(history.problem, own) for name, own in rows}).draw()
    sheet.blank()
    sheet.verdict(outcome(history.problem, history.totals, happened=True))
    if history.problem.province:
        draw_fires(sheet, history)
        sheet.blank()
    sheet.columns(replay_facts(replay))
    sheet.print()
