"""wrm generate"""

from pathlib import Path
from typing import Annotated, Any

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Rules
from wrm_cli.language import say, say_n


def _number(help: str, low: int, high: int, show_default: str) -> Any:
    return typer.Option(metavar="N", min=low, max=high, help=help, show_default=show_default)


def _periods(text: str) -> int:
    """The fires have no start to count a clock time from, and their periods are all alike."""
    text = flags.periods_or_time(1)(text)
    count = int(text) if text.isdecimal() else flags.quantity("min")(text) / 10
    if ":" in text or count % 1 or not 1 <= count <= 2000:
        raise typer.BadParameter(
            say("give from 1 to 2000 whole ten-minute periods, such as 18 or 3h")
        )
    return int(count)


Periods = Annotated[
    int | None,
    typer.Option(
        metavar="N", parser=_periods, help="Ten-minute periods, or a time: 3h.", show_default="20"
    ),
]


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write the fires.")],
    aircraft: Annotated[int | None, _number("Aircraft in each fire.", 0, 3000, "5")] = None,
    engines: Annotated[int | None, _number("Engines in each fire.", 0, 3000, "5")] = None,
    brigades: Annotated[int | None, _number("Brigades in each fire.", 0, 3000, "5")] = None,
    periods: Periods = None,
    count: Annotated[
        int | None, _number("How many fires.", 1, 100_000, "10, or 50 a case with --study")
    ] = None,
    seed: Annotated[int, _number("The same seed gives the same fires.", 0, 10**9, "0")] = 0,
    study: Annotated[
        bool, typer.Option("--study", help="Write the 24 cases of the paper's simulation study.")
    ] = False,
    province: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=200,
            help="Write a day of N fires in a province, as DIR/day01, with a fleet to suit.",
        ),
    ] = None,
    rules: Annotated[
        Rules | None,
        typer.Option(
            case_sensitive=False,
            help="Operational fires have a start, hours for aircraft and a daily rest.",
            show_default="paper",
        ),
    ] = None,
    quiet: flags.Quiet = False,
) -> None:
    """Write seeded synthetic fires, as DIR/fire01, DIR/fire02 and so on."""
    from wrm_cli.workflows import generate
    from wrm_cli.workflows.generate.writing import write_fires

    sizes = {"aircraft": aircraft, "engines": engines, "brigades": brigades, "periods": periods}
    given = {name: value for name, value in sizes.items() if value is not None}
    usual = generate.Size(*generate.usual_fleet(province), 36) if province else None
    size = (usual or generate.STUDY_CASES[0])._replace(**given)
    if study and province:
        raise refusal("study_sets_all", option="province")
    if province and rules is Rules.PAPER:
        raise refusal("province_needs_operational")
    if study and given:
        raise refusal("study_sets_all", option=next(iter(given)))
    if not size.aircraft + size.engines + size.brigades:
        raise refusal("fleet_empty")
    if province:
        written = write_fires(folder, days := list(generate.days(province, size, count or 1, seed)))
        if not quiet:
            tell(_days_outcome(written, len(days) - written, folder))
        return
    fires = generate.study(count or 50, seed) if study else generate.series(size, count or 10, seed)
    recipes = [recipe._replace(rules=rules or Rules.PAPER) for recipe in fires]
    written = write_fires(folder, recipes)
    if not quiet:
        tell(_outcome(written, len(recipes) - written, folder))


def _days_outcome(written: int, kept: int, folder: Path) -> str:
    wrote = say_n(
        "Wrote {count:,} day to {folder}",
        "Wrote {count:,} days to {folder}",
        written,
        folder=folder,
    )
    return say("{wrote}; {kept:,} already there.", wrote=wrote, kept=kept) if kept else f"{wrote}."


def _outcome(written: int, kept: int, folder: Path) -> str:
    wrote = say_n(
        "Wrote {count:,} fire to {folder}",
        "Wrote {count:,} fires to {folder}",
        written,
        folder=folder,
    )
    return say("{wrote}; {kept:,} already there.", wrote=wrote, kept=kept) if kept else f"{wrote}."
