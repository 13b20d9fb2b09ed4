"""wrm advance"""

from pathlib import Path
from typing import Annotated, Any

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.cli.stepping import Then, one_time, show, tell_and_plan
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Covers
from wrm_cli.language import say

Periods = Annotated[
    str | None,
    typer.Option(
        metavar="K",
        parser=flags.periods_or_time(0),
        help="How many periods have passed, or how long (30min), or until when (17:30).",
    ),
]
ToNow = Annotated[
    bool, typer.Option("--to-now", help="Take K from the bundle's start and the clock.")
]
To = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help="Write the next bundle to a new folder.", show_default="in place"
    ),
]
Forecast = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="A new fire table or GIS file, from the next period on. One shape is the fire now.",
    ),
]
ForecastCovers = Annotated[
    Covers,
    typer.Option(
        case_sensitive=False,
        help="whole: the line built and loss counted so far are taken off the new forecast. "
        "open: it already leaves them out.",
    ),
]
Actual = Annotated[
    Path | None,
    typer.Option(metavar="SCHEDULE", help="What really happened, in the form of schedule.csv."),
]
NewDay = Annotated[bool, typer.Option("--new-day", help="Restart everyone's daily limit.")]


At = Annotated[
    str | None,
    typer.Option(metavar="TIME", help="It is now this time: 17:30, or 30min after the last step."),
]
Solve = Annotated[bool, typer.Option("--solve", help="And plan again, as wrm solve does.")]
Html = Annotated[bool, typer.Option("--html", help="With --solve, also write report.html.")]


def _report(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, rich_help_panel=say("Reports from the field"))


_Texts = list[str] | None
FireName = Annotated[_Texts, _report("NAME", "In a province, the fire or sector that is meant.")]
Line = Annotated[_Texts, _report("LENGTH", "The line that really holds: 2.5km or 800m.")]
Open = Annotated[_Texts, _report("LENGTH", "The perimeter that is still open.")]
Area = Annotated[_Texts, _report("HA", "The area burned so far.")]
Spread = Annotated[_Texts, _report("M_PER_MIN", "How fast the head moves now.")]
Wind = Annotated[_Texts, _report("KMH", "The wind now, at 10 m.")]
Down = Annotated[_Texts, _report("NAME[=TIME]", "Out of service from then. Repeatable.")]
Back = Annotated[_Texts, _report("NAME[=TIME]", "In service again from then. Repeatable.")]
Late = Annotated[_Texts, _report("NAME=TIME", "It reaches the fire only then. Repeatable.")]
Contained = Annotated[
    bool,
    typer.Option(
        "--contained", help="The fire is contained.", rich_help_panel="Reports from the field"
    ),
]


def command(
    bundle: flags.BundlePath,
    at: At = None,
    periods: Periods = None,
    to_now: ToNow = False,
    fire: FireName = None,
    line: Line = None,
    open: Open = None,
    area: Area = None,
    spread: Spread = None,
    wind: Wind = None,
    down: Down = None,
    back: Back = None,
    late: Late = None,
    contained: Contained = False,
    solve: Solve = False,
    html: Html = False,
    time_limit: flags.TimeLimit = None,
    to: To = None,
    forecast: Forecast = None,
    forecast_covers: ForecastCovers = Covers.WHOLE,
    crs: flags.Crs = None,
    time_field: flags.TimeField = None,
    every: flags.ShapeStep = None,
    where: flags.Where = None,
    actual: Actual = None,
    new_day: NewDay = False,
    results: flags.Results = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    period_minutes: flags.PeriodMinutes = None,
) -> None:
    """Move on in time, with the plan carried out, and take in what the field reports.

    A report with no time is as of the last step. wrm undo takes a step back.
    """
    then, times = Then.checked(solve, html, time_limit, json, quiet), one_time(at, periods, to_now)
    # A signal only stops the solve: an advance is brief, and is better finished than undone.
    with stop_on_signals() as stop:
        from wrm_cli.bundle.shapes import Hints
        from wrm_cli.workflows.advance import Request, advance
        from wrm_cli.workflows.advance.shape import is_one_shape
        from wrm_cli.workflows.store import hold

        request = Request(
            periods=periods if times else 0,
            at=at,
            to=to,
            results=results,
            forecast=forecast,
            forecast_covers=forecast_covers,
            hints=Hints(crs=crs, time_field=time_field, every=every, where=tuple(where or ())),
            actual=actual,
            new_day=new_day,
            period_minutes=period_minutes,
            fire=_one("--fire", fire),
            line=_one("--line", line),
            open=_one("--open", open),
            area=_one("--area", area),
            spread=_one("--spread", spread),
            wind=_one("--wind", wind),
            down=tuple(down or ()),
            back=tuple(back or ()),
            late=tuple(late or ()),
            contained=contained,
        )
        if not (times or request.has_reports or is_one_shape(request)):
            raise refusal("say_how_far")
        with hold(bundle):
            advanced = advance(bundle, request)
            briefing = tell_and_plan(advanced, request, then, stop)
    show(advanced, briefing, request, then)


def _one(flag: str, texts: list[str] | None) -> str | None:
    if texts and len(set(texts)) > 1:
        raise refusal("figure_twice", flag=flag, texts=texts)
    return texts[0] if texts else None
