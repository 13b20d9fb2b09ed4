"""The resources that a what-if adds: one more like some of the fleet, or those in a file."""

from dataclasses import replace
from itertools import count

from nicegui import ui

from wrm_cli.bundle.added import with_added
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.problem import Problem, Resource, State
from wrm_cli.domain.settings import Settings
from wrm_cli.language import say
from wrm_cli.web import parts
from wrm_cli.web.desk import Desk
from wrm_cli.web.uploads import upload_button


def choose(desk: Desk, problem: Problem) -> None:
    """A field of the what-if's form."""
    memory = desk.memory
    memory["like"] = [name for name in memory.get("like", ()) if name in problem.by_name]
    ui.select(
        list(problem.by_name),
        label=say("One more like"),
        value=memory["like"],
        multiple=True,
        with_input=True,
        on_change=lambda event: memory.update(like=event.value),
    ).props("outlined dense stack-label use-chips")


def upload(desk: Desk) -> None:
    """A button of its bar."""

    async def take(files: list[File]) -> None:
        if desk.standing.bundle:
            warnings = with_added(Settings(), files, desk.standing.bundle)[1]
            desk.memory["added"] = files
            desk.redraw()
            desk.notices.say(*warnings, kind="warning")

    def drop() -> None:
        desk.memory["added"] = []
        desk.redraw()

    if files := desk.memory.get("added"):
        parts.button(say("Leave out {file}", file=files[0].path.name), drop)
    else:
        upload_button(say("Add resources from a file"), desk.notices, take, shapes=False)


def added(desk: Desk) -> tuple[Resource, ...]:
    """The file is read anew, since the bundle may have been edited."""
    if (bundle := desk.standing.bundle) is None:
        return ()
    problem, copies = bundle.problem, list[Resource]()
    for model in (problem.by_name[n] for n in desk.memory["like"] if n in problem.by_name):
        name = next(n for k in count(1) if (n := f"{model.name} +{k}") not in problem.by_name)
        state = State(arrival_periods=model.travel_periods)
        copies.append(replace(model, name=name, state=state, efficiency=()))
    settings = Settings(added=tuple(copies))
    return with_added(settings, desk.memory.get("added", ()), bundle)[0].added
