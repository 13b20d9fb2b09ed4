"""Why groups fall short and why resources go unused, gathered by reason."""

from collections import defaultdict

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.briefing import Briefing, ShortfallReason
from wrm_cli.domain.plans.orders import ends_with_horizon
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Problem
from wrm_cli.language import retell, say, say_n
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.places import place_name

_MOST_TIMES = 3


def shortfall_reasons(briefing: Briefing) -> list[Fact]:
    """One for each group and reason, labelled with the group and any fire."""
    alike: dict[tuple[str, str, bool], list[ShortfallReason]] = defaultdict(list)
    problem = briefing.result.plan.problem
    for run in briefing.shortfalls:
        label = f"{place_name(problem, run.fire)}: {run.group}" if run.fire else run.group
        alike[label, run.reason, run.unavoidable].append(run)
    return [
        Fact(group, f"{_extent(problem, runs)}: {_why(reason, unavoidable)}")
        for (group, reason, unavoidable), runs in alike.items()
    ]


def _why(reason: str, unavoidable: bool) -> str:
    return say("{reason} (unavoidable)", reason=retell(reason)) if unavoidable else retell(reason)


def _extent(problem: Problem, runs: list[ShortfallReason]) -> str:
    fewest, most = min(run.missing for run in runs), max(run.missing for run in runs)
    periods = [t for run in runs for t in range(run.first_period, run.last_period + 1)]
    when, spans = words.periods(periods), words.runs(periods)
    if problem.rules.has_days and problem.start and len(spans) <= _MOST_TIMES:
        times = (words.clock_span(problem, a, b) for a, b in spans)
        when += f" ({', '.join(times)})"
    if fewest == most:
        return say_n("{count} missing in {when}", "{count} missing in {when}", most, when=when)
    return say("{fewest} to {most} missing in {when}", fewest=fewest, most=most, when=when)


def horizon_note(plan: Plan) -> str:
    """Explains the mark on a resource that the model sends home with the fire still burning."""
    leaving = [name for name in plan.schedule.timelines if ends_with_horizon(plan, name)]
    if not leaving:
        return ""
    note = say("stops only because the forecast ends: not a release.")
    short = [
        totals.period
        for resource in map(plan.problem.by_name.__getitem__, leaving)
        for totals in plan.totals.periods[plan.problem.horizon - resource.travel_periods :]
        if totals.missing[resource.group]
    ]
    if short:
        note += " " + say(
            "Their trips home add to the shortfall in {periods}.", periods=words.periods(short)
        )
    return note


def unused_reasons(
    briefing: Briefing, wording: Wording = COMMAND, *, usable: bool
) -> list[tuple[str, list[str]]]:
    """Each reason and its resources: the ones not chosen if `usable`, or else the unusable."""
    alike: dict[str, list[str]] = defaultdict(list)
    for unused in briefing.unused:
        if unused.usable == usable:
            left_out = not usable and unused.resource in briefing.result.settings.without
            reason = wording.message(Finding("left_out")) if left_out else retell(unused.reason)
            alike[reason].append(unused.resource)
    return list(alike.items())
