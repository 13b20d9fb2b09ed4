"""What a request tells of the fire and the fleet, as a report that a step can take in."""

from dataclasses import replace
from datetime import datetime, tzinfo

from wrm_cli.bundle import Bundle, read_forecast
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.problem.clock import is_repeated, wall_clock
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.settings import Covers
from wrm_cli.workflows.advance.doubts import (
    doubts_about,
    refuse_contradictions,
    refuse_unless_rekindled,
)
from wrm_cli.workflows.advance.fire import total_until
from wrm_cli.workflows.advance.outcome import Source
from wrm_cli.workflows.advance.reckoning import whole_perimeter
from wrm_cli.workflows.advance.report import NewForecast, Report
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.advance.sectors import by_sector
from wrm_cli.workflows.advance.service import with_reports
from wrm_cli.workflows.advance.shape import file_digest
from wrm_cli.workflows.advance.sighting import forecast_from
from wrm_cli.workflows.advance.typed import reports_of
from wrm_cli.workflows.history import Tally, read_history
from wrm_cli.workflows.incident import Incident


def report_of(
    bundle: Incident, fire: Incident, request: Request, source: Source, periods: int
) -> tuple[Source, Report, list[Finding]]:
    """Also how that changes what was carried out, and any doubts about it.

    `fire` is the bundle or, in a province, the one of its fires that is meant.
    """
    told, doubts = reports_of(request, bundle.present[0], periods, fire.fire or None)
    figures = {each.kind: each.value for each in told if each.value is not None}
    refuse_contradictions(request, figures)
    source, amend = with_reports(bundle.present[0], source, periods, told)
    of_fleet = Report(new_day=request.new_day, amend=amend, told=told)
    if fire.problem.province:
        return source, of_fleet, doubts
    problem, before = fire.problem, fire.past.so_far if fire.past else Tally()
    sighted = figures.keys() & {"area", "spread", "wind"}
    report = replace(
        of_fleet,
        forecast=forecast_from(fire, periods, figures, request.seen)
        if sighted
        else _forecast(fire, request, periods, before),
        line=figures.get("line"),
        open=figures.get("open"),
        contained=request.contained,
    )
    # A first report of the area replaces a table that nothing has been planned or done by.
    is_first = "area" in figures and not (fire.past or periods or source.orders.assignments)
    whole = 0 if is_first else whole_perimeter(problem, periods, before)
    doubts += doubts_about(request, figures, report, problem, whole)
    if sighted and fire.contained and not request.contained:
        refuse_unless_rekindled(figures, report, problem, before.line_built)
    if fire.fire:
        report = replace(of_fleet, fires=by_sector(bundle, fire, report, periods))
    return source, report, doubts


def stated_offset(bundle: Bundle) -> tzinfo | None:
    """That of the start, unless it is there only to tell the two passes of an hour apart."""
    start = bundle.problem.start
    if start and start.tzinfo and is_repeated(start):
        earlier = (step.start for step in reversed(read_history(bundle.path)))
        start = next((moment for moment in earlier if moment and not is_repeated(moment)), None)
    return start.tzinfo if start else None


def time_after(bundle: Bundle, periods: int) -> datetime | None:
    """As the user's clock shows it."""
    start, offset = bundle.problem.clock(periods + 1), stated_offset(bundle)
    return start and (start.astimezone(offset) if offset else wall_clock(start))


def _forecast(bundle: Bundle, request: Request, periods: int, before: Tally) -> NewForecast | None:
    path, covers, problem = request.forecast, request.forecast_covers, bundle.problem
    if path is None:
        return None
    start = time_after(bundle, periods)
    loss = (
        before.fire_cost + total_until(corrected(problem).loss, periods)
        if covers is Covers.WHOLE
        else 0
    )
    problem = replace(problem, currency=bundle.money or problem.currency)
    values = read_forecast(path, problem, start, bundle.loss_per_hectare, loss, request.hints)
    return NewForecast(values=values, covers=covers, name=str(path), digest=file_digest(path))
