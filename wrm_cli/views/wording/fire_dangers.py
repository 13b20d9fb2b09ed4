"""The dangers of a province, each with the name of its fire."""

from collections.abc import Iterator

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.attendance import attendance
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import Share, kept_back, shares_of
from wrm_cli.domain.problem import Phase, Site
from wrm_cli.views.wording import words
from wrm_cli.views.wording.dangers import Notice, absences, pace, slow_line
from wrm_cli.views.wording.places import place_name
from wrm_cli.views.wording.shifts import once_per_language

_MOST_WAITS = 2
_URGENCY = ("overdue_since", "unattended", "long_wait", "outrunning", "outrunning_uncorrected")
"""Where not all the dangers fit a screen, these come before the others."""


def province_notices(plan: Plan) -> list[Notice]:
    """Those that stand beside the verdict, the dangers first. The others stay with their fire."""
    problem = plan.problem
    every = [(name, notice) for name, own in notices_by_fire(plan).items() for notice in own]
    shown = [
        (name, n) for name, n in every if n.dangerous or n.finding.code == "forecast_corrected"
    ]
    shown.sort(key=lambda pair: (*_URGENCY, pair[1].finding.code).index(pair[1].finding.code))
    found, waits = [], [(name, n.finding) for name, n in shown if n.finding.code == "long_wait"]
    if len(waits) > _MOST_WAITS:
        fires = [f"{place_name(problem, name)} ({wait.fields['when']})" for name, wait in waits]
        found.append(Notice(Finding("long_waits", fires=fires), True))
        shown = [(name, notice) for name, notice in shown if notice.finding.code != "long_wait"]
    found = [*(_named(plan, name, notice) for name, notice in shown), *found]
    if first := min(kept_back(plan), key=lambda kept: kept.leaves, default=None):
        awaited = Finding(
            "reports_awaited",
            count=len(kept_back(plan)),
            name=first.resource,
            fire=place_name(problem, first.fire),
            leaves=words.when(problem, first.leaves),
        )
        found.append(Notice(awaited, False))
    return sorted(found, key=lambda notice: not notice.dangerous)


@once_per_language
def notices_by_fire(plan: Plan) -> dict[str, list[Notice]]:
    """Without the fire's name. The fires come by priority."""
    sites = plan.problem.province.sites if plan.problem.province else ()
    return {s.name: list(_notices(plan, s)) for s in sorted(sites, key=lambda s: s.priority)}


def _named(plan: Plan, name: str, notice: Notice) -> Notice:
    said = notice.finding
    remedy = Finding("report_on_fire", fire=name) if said.code == "overdue_since" else said
    place = place_name(plan.problem, name)
    return notice._replace(finding=Finding("at_fire", fire=place, said=said, remedy=remedy))


def _notices(plan: Plan, site: Site) -> Iterator[Notice]:
    assert plan.problem.province is not None
    problem, shares = plan.problem, shares_of(plan)
    share, sectors = shares[site.name], plan.problem.province.wholes[site.whole]
    others = [shares[sector.name] for sector in sectors if sector is not site]
    wait, unattended, _ = attendance(share)
    for finding, dangerous, _ in absences(share):
        if finding.code == "first_wait" and len(_alone(others, wait)) > problem.hour:
            # In a province, that is often because the fleet is at other fires.
            yield Notice(Finding("long_wait", when=words.when(problem, wait.stop)), True)
        elif finding.code == "unattended" and share.present.assignments:
            yield Notice(finding, bool(_alone(others, unattended)))
        else:
            yield Notice(finding, dangerous)
    if share.problem.fire.phase is not Phase.CONTAINED:
        yield from slow_line(share.whole)
        yield from pace(share.problem)
    for name, fire, leaves, onward, due in kept_back(plan):
        if fire == site.name:
            finding = Finding(
                "kept_back",
                name=name,
                onward=place_name(problem, onward),
                due=words.when(problem, due),
                leaves=words.when(problem, leaves),
            )
            only_one = shares[onward].schedule.timelines.keys() == {name}
            yield Notice(finding, only_one and leaves - 1 <= problem.hour)


def _alone(sectors: list[Share], periods: range | tuple[int, ...]) -> set[int]:
    """Those with nobody at the fire's other sectors either."""
    return set(periods) - {row.period for sector in sectors for row in sector.present}
