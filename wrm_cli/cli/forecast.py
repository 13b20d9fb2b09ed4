"""wrm forecast"""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags, messages
from wrm_cli.cli.messages import tell, warn
from wrm_cli.domain.errors import Finding, refusal
from wrm_cli.language import say

Area = Annotated[str, typer.Option(metavar="HA", help="The area burned so far, in hectares.")]
Spread = Annotated[
    str, typer.Option(metavar="M_PER_MIN", help="How fast the head moves, in metres a minute.")
]
Wind = Annotated[str | None, typer.Option(metavar="KMH", help="The wind at 10 m, in km/h.")]
LengthRatio = Annotated[
    str | None,
    typer.Option(metavar="LB", help="The fire's length over its breadth, in place of the wind."),
]
Hours = Annotated[str, typer.Option(metavar="H", help="How far ahead to forecast.")]
Out = Annotated[Path, typer.Option(metavar="FILE", help="The CSV file to write.")]
Price = Annotated[
    str | None,
    typer.Option(metavar="PRICE", help="What a burned hectare costs.", show_default="the bundle's"),
]
Step = Annotated[
    str | None,
    typer.Option(metavar="M", help="Minutes between rows.", show_default="a period, or 5"),
]


def command(
    *,
    area: Area,
    spread: Spread,
    wind: Wind = None,
    length_ratio: LengthRatio = None,
    hours: Hours,
    out: Out,
    loss_per_hectare: Price = None,
    step: Step = None,
    quiet: flags.Quiet = False,
) -> None:
    """Estimate a forecast from a first report, for a free-burning fire in steady conditions.

    Values may carry units, as in --area "50 acres" or --wind "12 mph".
    """
    from wrm_cli.workflows.forecast import figure, read_report, write_forecast

    report = read_report(area, spread, wind, length_ratio, hours)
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
