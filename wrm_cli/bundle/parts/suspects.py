"""Warnings about a bundle that is valid as a whole but unlikely to be what was meant."""

from wrm_cli.bundle.findings import Place
from wrm_cli.bundle.names import shown
from wrm_cli.bundle.parts.fleet import Fleet
from wrm_cli.bundle.tables import columns as c
from wrm_cli.domain.problem import Problem

_OUT_OF_SCALE = 100
"""Metres against kilometres is a factor of 1,000; no real fire and fleet are this far apart."""
_HUGE_KM = 500


def warn_of_suspects(problem: Problem, fleet: Fleet, fire: Place) -> None:
    findings = fleet.table.findings
    for resource in problem.resources:
        name = resource.name
        if not resource.line_rate:
            message = f"{shown(name)} builds no line"
            findings.warn(fleet.place(name, c.LINE_RATE), message, "Check BPR.", "idle")
        if resource.rest_periods and not resource.max_work_periods:
            message = f"{shown(name)} must rest, but may never work"
            findings.warn(fleet.place(name, c.MAX_WORK), message, "RP 0 is no rest rule.", "rest")
    rates = [resource.line_rate for resource in problem.resources if resource.line_rate]
    first, last = problem.perimeter[0], problem.perimeter[-1]
    same_unit = (
        "Check that the perimeter and BPR are in the same unit of length, "
        "or state it, as in PER (m)."
    )
    out_of_reach = 10 if problem.length_unit == "km" and first >= _HUGE_KM else _OUT_OF_SCALE
    if not last:
        findings.warn(fire, "the fire has no perimeter", "Period 1 holds the perimeter so far.")
    elif rates and first > out_of_reach * sum(rates) * max(6, 60 / problem.period_minutes):
        findings.warn(fire, "the perimeter dwarfs all the line the fleet could build", same_unit)
    elif rates and max(rates) > _OUT_OF_SCALE / 10 * last and problem.horizon > 1:
        findings.warn(fire, "one period's line dwarfs the whole perimeter", same_unit)
