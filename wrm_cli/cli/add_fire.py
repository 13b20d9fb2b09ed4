"""wrm add-fire"""

from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.advance import At, Html, Periods, Solve, To, ToNow
from wrm_cli.cli.forecast import Area, Price, Spread, Wind
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.cli.stepping import Then, one_time, show, tell_and_plan

Province = Annotated[Path, typer.Argument(metavar="BUNDLE", help="The province's folder.")]
Name = Annotated[str, typer.Argument(metavar="NAME", help="What the fire is to be called.")]
Place = Annotated[str | None, typer.Option(metavar="LAT,LON", help="Where it is, in degrees.")]
Forecast = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Its fire table, or a GIS file, which also gives its place."),
]
From = Annotated[
    Path | None,
    typer.Option(
        "--from", metavar="BUNDLE", help="A bundle of one fire, to join with its history."
    ),
]
Priority = Annotated[
    int | None, typer.Option(metavar="N", help="1 comes first.", show_default="with the last")
]
PartOf = Annotated[str | None, typer.Option(metavar="FIRE", help="It is a sector of this fire.")]
Travel = Annotated[
    list[str] | None,
    typer.Option(metavar="PLACE=TIME", help="The trip from a base or another fire. Repeatable."),
]


def command(
    bundle: Province,
    name: Name,
    place: Place = None,
    area: Area = None,
    spread: Spread = None,
    wind: Wind = None,
    forecast: Forecast = None,
    joins: From = None,
    priority: Priority = None,
    part_of: PartOf = None,
    loss_per_hectare: Price = None,
    travel: Travel = None,
    at: At = None,
    periods: Periods = None,
    to_now: ToNow = False,
    solve: Solve = False,
    html: Html = False,
    time_limit: flags.TimeLimit = None,
    to: To = None,
    crs: flags.Crs = None,
    time_field: flags.TimeField = None,
    every: flags.ShapeStep = None,
    where: flags.Where = None,
    results: flags.Results = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
) -> None:
    """Add a fire to a province, from a first report or from a bundle of its own.

    The province first moves on to the time given, or else to the clock. wrm undo takes it back.
    """
    then = Then.checked(solve, html, time_limit, json, quiet)
    one_time(at, periods, to_now)
    with stop_on_signals() as stop:
        from wrm_cli.bundle.shapes import Hints
        from wrm_cli.workflows.add_fire import NewFire, add_fire
        from wrm_cli.workflows.advance import Request
        from wrm_cli.workflows.store import hold

        new = NewFire(
            name=name,
            place=place,
            area=area,
            spread=spread,
            wind=wind,
            forecast=forecast,
            hints=Hints(crs=crs, time_field=time_field, every=every, where=tuple(where or ())),
            bundle=joins,
            priority=priority,
            part_of=part_of,
            loss_per_hectare=loss_per_hectare,
            travel=tuple(travel or ()),
        )
        request = Request(periods=periods, at="now" if to_now else at, to=to, results=results)
        with hold(bundle):
            advanced = add_fire(bundle, new, request)
            briefing = tell_and_plan(advanced, request, then, stop)
    show(advanced, briefing, request, then)
