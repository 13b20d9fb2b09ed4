"""wrm advance"""

from pathlib import Path
from typing import Annotated

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Covers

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
    typer.Option(metavar="FILE", help="A new fire table, whose period 1 is the next period."),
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


def command(
    bundle: flags.BundlePath,
    periods: Periods = None,
    to_now: ToNow = False,
    to: To = None,
    forecast: Forecast = None,
    forecast_covers: ForecastCovers = Covers.WHOLE,
    actual: Actual = None,
    new_day: NewDay = False,
    results: flags.Results = None,
    json: flags.Json = False,
    quiet: flags.Quiet = False,
    period_minutes: flags.PeriodMinutes = None,
) -> None:
    """Take the plan as carried out for K periods, and write the next bundle."""
    if to_now == (periods is not None):
        raise refusal("how_far")
    # The signals are only put off: an advance is brief, and is better finished than undone.
    with stop_on_signals():
        from wrm_cli.views.files.json_output import advance_json
        from wrm_cli.views.terminal.advance import advance_lines
        from wrm_cli.views.wording.advance import Advance
        from wrm_cli.workflows.advance import Request, advance

        request = Request(
            periods=None if periods is None else _count(periods, bundle, period_minutes),
            to=to,
            results=results,
            forecast=forecast,
            forecast_covers=forecast_covers,
            actual=actual,
            new_day=new_day,
            period_minutes=period_minutes,
        )
        advanced = advance(bundle, request)
    step = advanced.step
    told = Advance(
        bundle=advanced.path,
        problem=advanced.problem,
        contained=advanced.contained,
        cost_so_far=advanced.so_far.cost,
        line_so_far=advanced.so_far.line_built,
        line_taken_off=advanced.line_taken_off,
        loss_taken_off=advanced.loss_taken_off,
        warnings=[str(warning) for warning in advanced.warnings],
        periods=step.periods if step else None,
        step_cost=step.tally.cost if step else 0,
        step_line=step.tally.line_built if step else 0,
        violations=step.violations if step else (),
    )
    warn(told.warnings)
    warn(f"a rule was broken: {violation}" for violation in told.violations)
    if json:
        print(advance_json(told))
    elif not quiet:
        tell(*advance_lines(told))


def _count(text: str, bundle: Path, period_minutes: float | None) -> int:
    from wrm_cli.bundle.typed_time import periods_until
    from wrm_cli.workflows.incident import open_fire

    if text.isdecimal():
        return int(text)
    periods, rounded = periods_until("--periods", text, open_fire(bundle, period_minutes).problem)
    warn(rounded)
    return periods
