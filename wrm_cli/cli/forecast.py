"""wrm forecast"""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wrm_cli.cli import flags, messages
from wrm_cli.cli.messages import tell, warn
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.language import say

if TYPE_CHECKING:
    from wrm_cli.workflows.forecast import FirstReport
    from wrm_cli.workflows.forecast.perimeters import Perimeters as Measured

Area = Annotated[
    str | None, typer.Option(metavar="HA", help="The area burned so far, in hectares.")
]
Spread = Annotated[
    str | None,
    typer.Option(metavar="M_PER_MIN", help="How fast the head moves, in metres a minute."),
]
Wind = Annotated[str | None, typer.Option(metavar="KMH", help="The wind at 10 m, in km/h.")]
LengthRatio = Annotated[
    str | None,
    typer.Option(metavar="LB", help="The fire's length over its breadth, in place of the wind."),
]
Hours = Annotated[str | None, typer.Option(metavar="H", help="How far ahead to forecast.")]
Out = Annotated[Path, typer.Option(metavar="FILE", help="The CSV file to write.")]
Price = Annotated[
    str | None,
    typer.Option(metavar="PRICE", help="What a burned hectare costs.", show_default="the bundle's"),
]
Step = Annotated[
    str | None,
    typer.Option(metavar="M", help="Minutes between rows.", show_default="a period, or 5"),
]
Perimeters = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="PATH...",
        help="GeoJSON, shapefiles, KML, KMZ or GeoPackages, or a folder or a zip of them.",
        rich_help_panel=flags.SHAPES,
    ),
]
Further = Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="PATH")]
"""An option takes one value, so the other paths after --perimeters come as arguments."""


def command(
    further: Further = None,
    *,
    area: Area = None,
    spread: Spread = None,
    wind: Wind = None,
    length_ratio: LengthRatio = None,
    hours: Hours = None,
    out: Out,
    loss_per_hectare: Price = None,
    step: Step = None,
    perimeters: Perimeters = None,
    crs: flags.Crs = None,
    time_field: flags.TimeField = None,
    every: flags.ShapeStep = None,
    where: flags.Where = None,
    quiet: flags.Quiet = False,
) -> None:
    """Estimate a forecast from a first report, or measure one from perimeters in GIS files.

    A first report is --area or one shape, --spread, --wind and --hours.
    Values may carry units, as in --area "50 acres" or --wind "12 mph".
    """
    from wrm_cli.bundle.parts.fire import Sighting
    from wrm_cli.bundle.shapes import Hints
    from wrm_cli.workflows.forecast import figure, read_report, write_forecast
    from wrm_cli.workflows.forecast.perimeters import perimeters_at

    hints = Hints(crs=crs, time_field=time_field, every=every, where=tuple(where or ()))
    if further and not perimeters:
        raise refusal("paths_without_perimeters", text=str(further[0]))
    if hints and not perimeters:
        raise refusal("hints_without_shapes")
    shapes = perimeters_at([*perimeters, *(further or ())], hints) if perimeters else None
    warn(shapes.warnings if shapes else ())
    typed = {"--area": area, "--spread": spread, "--hours": hours, "--wind": wind}
    typed |= {"--length-ratio": length_ratio, "--step": step}
    given = [flag for flag, text in typed.items() if text is not None]
    if shapes and (spare := [flag for flag in given if shapes.stages[1:] or flag == "--area"]):
        raise refusal("flags_beside_shapes", flags=spare)
    report: FirstReport | Measured
    if shapes and not given:
        report = shapes
    elif lacking := [flag for flag in [*typed][bool(shapes) : 3] if flag not in given]:
        raise refusal("forecast_needs_flags", flags=lacking)
    else:
        now = Sighting(*shapes.stages[0][2:]) if shapes else area or ""
        report = read_report(now, spread or "", wind, length_ratio, hours or "")
    minutes = figure(Finding("the_step"), step, "min") if step else None
    if minutes == 0:
        raise refusal("step_0")
    written = write_forecast(report, out, loss_per_hectare, minutes)
    warn(written.warnings)
    if quiet:
        return
    lines = [*report.summary(), say("The forecast is in {out}", out=out)]
    if written.bundle:
        lines.append(say("Next: wrm solve {path}", path=shlex.quote(str(written.bundle))))
    elif not written.priced:
        lines.append(say("Its bundle needs loss_per_hectare; or else add --loss-per-hectare here."))
    if out.is_file():
        tell(*lines)
    else:  # It is standard output, or the like.
        messages.say(" ".join(lines))
