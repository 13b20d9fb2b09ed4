"""The button that sends files from the user's computer."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from nicegui import events, ui

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.files import File
from wrm_cli.language import say
from wrm_cli.web.parts import Notices


def upload_button(
    label: str, notices: Notices, take: Callable[[list[File]], Awaitable[None]], many: bool = False
) -> None:
    """`take` gets every file that was chosen: the picker's own limits would drop some unsaid."""

    async def receive(event: events.MultiUploadEventArguments) -> None:
        picker.reset()
        with notices.catching():
            await take([File(Path(file.name), await file.read()) for file in event.files])

    def fail() -> None:
        picker.reset()
        megabytes = limits.FILE_BYTES >> 20
        told = say(
            "Nothing was uploaded. Give files of up to {megabytes} MB each.", megabytes=megabytes
        )
        notices.say(told, kind="error")

    picker = ui.upload(multiple=many, auto_upload=True, on_multi_upload=receive).classes("hidden")
    picker.on("failed", fail, [])
    pick = f"() => getElement({picker.id}).$refs.qRef.pickFiles()"
    ui.button(label).props("no-caps outline").on("click", js_handler=pick)
