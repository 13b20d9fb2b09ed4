"""The button that sends files from the user's computer."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from nicegui import events, ui

from wrm_cli.bundle import limits
from wrm_cli.bundle.formats.files import File
from wrm_cli.domain.errors import refusal
from wrm_cli.language import say
from wrm_cli.web.parts import Notices
from wrm_cli.web.shapes import table_of
from wrm_cli.workflows.forecast.perimeters import is_part_of_shapes


def upload_button(
    label: str,
    notices: Notices,
    take: Callable[[list[File]], Awaitable[None]],
    many: bool = False,
    shapes: bool = True,
) -> None:
    """`take` gets every file that was chosen: the picker's own limits would drop some unsaid.

    With `shapes`, all the GIS files among them come as one fire table.
    """

    async def receive(event: events.MultiUploadEventArguments) -> None:
        with notices.catching():
            files = [File(Path(file.name), await file.read()) for file in event.files]
            mapped = [file for file in files if shapes and is_part_of_shapes(file.path.name)]
            others = [file for file in files if file not in mapped]
            if not many and len(others) + bool(mapped) > 1:
                raise refusal("one_table_only")
            if not mapped:
                await take(others)
            elif table := await table_of(mapped):
                await take([*others, table])

    def fail() -> None:
        picker.reset()
        megabytes = limits.FILE_BYTES >> 20
        told = say(
            "Nothing was uploaded. Give files of up to {megabytes} MB each.", megabytes=megabytes
        )
        notices.say(told, kind="error")

    picker = ui.upload(multiple=many or shapes, auto_upload=True, on_multi_upload=receive)
    picker.classes("hidden")
    # Only once the browser has its answer: a reset before that would count as a failure.
    picker.on("uploaded", picker.reset, [])
    picker.on("failed", fail, [])
    pick = f"() => getElement({picker.id}).$refs.qRef.pickFiles()"
    ui.button(label).props("no-caps outline").on("click", js_handler=pick)
