"""Why groups fall short and why resources go unused, gathered by reason."""

from collections import defaultdict

from wrm_cli.domain.briefing import Briefing, ShortfallReason
from wrm_cli.domain.orders import ends_with_horizon
from wrm_cli.domain.plan import Plan
from wrm_cli.views.wording import words
from wrm_cli.views.wording.facts import Fact


def shortfall_reasons(briefing: Briefing) -> list[Fact]:
    """One for each group and reason, labelled with the group."""
    alike: dict[tuple[str, str, bool], list[ShortfallReason]] = defaultdict(list)
    for run in briefing.shortfalls:
        alike[run.group, run.reason, run.unavoidable].append(run)
    return [
        Fact(group, f"{_extent(runs)}: {reason}{' (unavoidable)' if unavoidable else ''}")
        for (group, reason, unavoidable), runs in alike.items()
    ]


def _extent(runs: list[ShortfallReason]) -> str:
    fewest, most = min(run.missing for run in runs), max(run.missing for run in runs)
    when = words.periods(t for run in runs for t in range(run.first_period, run.last_period + 1))
    return f"{most if fewest == most else f'{fewest} to {most}'} missing in {when}"


def horizon_note(plan: Plan) -> str:
    """Explains the mark on a resource that the model sends home with the fire still burning."""
    leaving = [name for name in plan.schedule.timelines if ends_with_horizon(plan, name)]
    if not leaving:
        return ""
    note = "stops only because the forecast ends: not a release."
    short = [
        totals.period
        for resource in map(plan.problem.by_name.__getitem__, leaving)
        for totals in plan.totals.periods[plan.problem.horizon - resource.travel_periods :]
        if totals.missing[resource.group]
    ]
    if short:
        note += f" Their trips home add to the shortfall in {words.periods(short)}."
    return note


def unused_reasons(briefing: Briefing, *, usable: bool) -> list[tuple[str, list[str]]]:
    """Each reason and its resources: the ones not chosen if `usable`, or else the unusable."""
    alike: dict[str, list[str]] = defaultdict(list)
    for unused in briefing.unused:
        if unused.usable == usable:
            alike[unused.reason].append(unused.resource)
    return list(alike.items())
