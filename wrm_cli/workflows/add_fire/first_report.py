"""The table of a new fire, from its area and spread or from a file."""

from dataclasses import replace

from wrm_cli.bundle import read_forecast
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Problem
from wrm_cli.workflows.add_fire.new_fire import Arrival, NewFire, with_no_fire
from wrm_cli.workflows.advance import NewForecast, Report, Request
from wrm_cli.workflows.advance.doubts import doubts_about, refuse_contradictions
from wrm_cli.workflows.advance.fire import forecast_anew
from wrm_cli.workflows.advance.shape import file_digest, with_shape
from wrm_cli.workflows.advance.sighting import forecast_from
from wrm_cli.workflows.advance.telling import time_after
from wrm_cli.workflows.advance.typed import reports_of
from wrm_cli.workflows.course import Course
from wrm_cli.workflows.incident import Incident


def first_report(bundle: Incident, later: Problem, new: NewFire, price: float | None) -> Arrival:
    """`later` is the province by the time of the report, and `price` the fire's own."""
    blank = with_no_fire(later)
    said = Request(
        area=new.area, spread=new.spread, wind=new.wind, forecast=new.forecast, hints=new.hints
    )
    said, doubts = with_shape(said, blank.length_unit)
    told, _ = reports_of(said, blank, 0, new.name)
    figures = {each.kind: each.value for each in told if each.value is not None}
    refuse_contradictions(said, figures)
    hectare = bundle.loss_per_hectare if price is None else price
    alone = replace(bundle, problem=blank, past=None, fire=new.name, loss_per_hectare=hectare)
    if path := said.forecast:
        priced = replace(blank, currency=bundle.money or blank.currency)
        values = read_forecast(path, priced, time_after(alone, 0), hectare, hints=new.hints)
        forecast = NewForecast(values=values, digest=file_digest(path))
    elif not figures.keys() >= {"area", "spread"}:
        raise refusal("first_report_incomplete")
    elif hectare is None:
        raise refusal("first_report_needs_price", name=new.name)
    else:
        doubts += doubts_about(said, figures, Report(), blank, 0)
        forecast = forecast_from(alone, 0, figures, said.seen)
    values = forecast.values
    if not any(values.perimeter_growth):
        raise refusal("no_fire_reported")
    # As in any fire's first table, period 1 holds the loss so far too.
    loss = round(values.loss[0] + (values.loss_so_far or 0), 2), *values.loss[1:]
    one = forecast_anew(blank, 0, replace(values, loss=loss))
    return Arrival(
        problem=one.with_fire(outline=values.outline),
        course=Course(shape=forecast.shape, price=price),
        told=told,
        digest=forecast.digest,
        warnings=(*doubts, *values.warnings),
    )
