"""Warnings about a bundle that is valid as a whole but unlikely to be what was meant."""

from wrm_cli.bundle.findings import Findings, Place
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.problem import Problem

_OUT_OF_SCALE = 100
"""Metres against kilometres is a factor of 1,000; no real fire and fleet are this far apart."""
_HUGE_KM = 500


def warn_of_fleet(problem: Problem, fleet: Fleet) -> None:
    findings = fleet.table.findings
    for resource in problem.resources:
        name = resource.name
        if not resource.line_rate:
            findings.warn(fleet.place(name, c.LINE_RATE), "builds_no_line", once=True, text=name)
        if resource.rest_periods and not resource.max_work_periods:
            findings.warn(fleet.place(name, c.MAX_WORK), "may_never_work", once=True, text=name)


def warn_of_scale(problem: Problem, fire: Place, findings: Findings) -> None:
    rates = [resource.line_rate for resource in problem.resources if resource.line_rate]
    first, last = problem.perimeter[0], problem.perimeter[-1]
    out_of_reach = 10 if problem.length_unit == "km" and first >= _HUGE_KM else _OUT_OF_SCALE
    if not last:
        findings.warn(fire, "no_perimeter")
    elif rates and first > out_of_reach * sum(rates) * max(6, 60 / problem.period_minutes):
        findings.warn(fire, "perimeter_dwarfs_line")
    elif rates and max(rates) > _OUT_OF_SCALE / 10 * last and problem.horizon > 1:
        findings.warn(fire, "line_dwarfs_perimeter")
