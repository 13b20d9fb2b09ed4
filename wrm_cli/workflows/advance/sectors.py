"""Which fire of a province a report is about, and what it then says of each sector."""

from dataclasses import replace
from math import fsum

from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.names import Names, tidy
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.problem import Phase
from wrm_cli.domain.problem.outlook import assumed
from wrm_cli.workflows.advance.fire import opening_growth, tidied
from wrm_cli.workflows.advance.reckoning import reported_perimeter, whole_perimeter
from wrm_cli.workflows.advance.report import Report
from wrm_cli.workflows.advance.request import Request
from wrm_cli.workflows.history import Tally
from wrm_cli.workflows.incident import Incident


def fire_meant(bundle: Incident, request: Request) -> Incident:
    """The bundle itself if it is of one fire, or if nothing is said of any."""
    if (province := bundle.problem.province) is None:
        if request.fire is not None:
            raise refusal("only_one_fire_to_report", bundle.path)
        return bundle
    says = request.reports_fire or request.forecast
    if (says or request.fire is not None) and not province.sites:
        raise refusal("no_fire_to_report", bundle.path)
    names = Names([*province.wholes, *province.by_name])
    if request.fire is not None:
        if (name := names.find(tidy(request.fire))) is None:
            near = Findings().nearest(request.fire, list(names))
            code = "report_misspells_fire" if near else "report_names_no_fire"
            raise refusal(code, text=request.fire, near=near, names=list(names))
        return bundle.at(name) if says else bundle
    if not says:
        return bundle
    burning = [site for site in province.sites if site.fire.phase is not Phase.CONTAINED]
    wholes = list(dict.fromkeys(site.whole for site in burning or province.sites))
    if len(wholes) > 1:
        raise refusal("which_fire", names=wholes)
    measured = request.line is not None or request.open is not None
    return bundle.at(burning[0].name if measured and len(burning) == 1 else wholes[0])


def by_sector(bundle: Incident, fire: Incident, report: Report, periods: int) -> dict[str, Report]:
    """The sectors that burn share a whole fire's size, growth and loss as they did before."""
    if len(fire.sectors) < 2:
        return {(fire.sectors or [fire.fire])[0]: report}
    sectors = [bundle.at(name) for name in fire.sectors]
    burning, new = [each for each in sectors if not each.contained], report.forecast
    if report.line is not None or report.open or (new and not burning):
        raise refusal("which_sector", name=fire.fire, names=list(fire.sectors))
    if new is None:
        return {each.fire: report for each in burning}
    values, is_whole = new.values, reported_perimeter(new) is not None
    opening = opening_growth(fire.problem, periods, values)
    (first, *growth), size = values.perimeter_growth, {}
    for each in sectors:
        size[each.fire] = whole_perimeter(
            each.problem, periods, _so_far(each) if is_whole else Tally()
        )
    closed = [each for each in sectors if each.contained]
    now = max(0, first - opening - fsum(size[each.fire] for each in closed))
    lost = values.loss_so_far and max(
        0, values.loss_so_far - fsum(_so_far(c).fire_cost for c in closed)
    )
    tables = [assumed(each.problem, max(2, fire.problem.horizon)) for each in burning]
    shares = zip(
        burning,
        _shares([size[each.fire] for each in burning]),
        _shares([fsum(table.perimeter_growth[1:]) for table in tables]),
        _shares([fsum(table.loss[1:]) for table in tables]),
        strict=True,
    )
    reports: dict[str, Report] = {}
    for each, of_size, of_growth, of_loss in shares:
        lengths = now * of_size + opening * of_growth, *(step * of_growth for step in growth)
        part = replace(
            values,
            perimeter_growth=tuple(map(tidied, lengths)),
            opening_growth=tidied(opening * of_growth),
            loss=tuple(round(loss * of_loss, 2) for loss in values.loss),
            loss_so_far=lost and lost * of_loss,
            warnings=() if reports else values.warnings,
        )
        reports[each.fire] = replace(report, forecast=replace(new, values=part))
    return reports


def _so_far(fire: Incident) -> Tally:
    return fire.past.so_far if fire.past else Tally()


def _shares(weights: list[float]) -> list[float]:
    total = fsum(weights)
    return [weight / total if total else 1 / len(weights) for weight in weights]
