"""The verdict on a plan and the facts behind it, in the words of every view."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.briefing import Briefing, Past
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Phase, Problem, Rules
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.settings import Settings
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import notices, phase_began
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.digest import already_contained, fleet_of, missing_line
from wrm_cli.views.wording.margin import margin_recap, percent, safety_lines
from wrm_cli.views.wording.phases import closing, guard_lines
from wrm_cli.views.wording.projection import assumption, projected_outcome, projected_totals

_STOPS = {
    Stop.GAP: "stopped at the gap asked for",
    Stop.PROJECTED: "finished looking ahead",
    Stop.TOO_LARGE: "too large to search, so stopped at a first plan",
    Stop.TIME_LIMIT: "stopped at the time limit",
    Stop.INTERRUPTED: "interrupted",
    Stop.SOLVER_FAILED: "the solver failed",
    Stop.REPLAYED: "replayed",
    Stop.BALANCED: "took the least that was found",
    Stop.STEADY: "kept the standing orders rather than change them for a small gain,",
    Stop.CHOSEN: "chosen from the containment times",
}
_MINIMUMS_STAY = "The groups' minimums stay at the fire, with reliefs, until a report comes."
RULES = {
    Rules.PAPER: "the paper's: one duty each, with a rest only at the limit",
    Rules.OPERATIONAL: "operational: any number of sorties, with rests at base",
}


class Fact(NamedTuple):
    label: str
    text: str


class Verdict(NamedTuple):
    contained: bool
    """Or expected to be: the verdict is good news."""
    word: str
    detail: str
    """Follows the word to make a sentence."""


def verdict(briefing: Briefing) -> Verdict:
    plan, past = briefing.result.plan, briefing.past
    if past and past.contained:
        cost = words.money(plan.problem, past.cost)
        return Verdict(True, "ALREADY CONTAINED", f"at a cost of {cost}. Nothing to send.")
    safety = briefing.result.safety
    margin = safety.achieved if safety else None
    return outcome(plan.problem, plan.totals, margin, happened=briefing.replay is not None)


def final_verdict(problem: Problem, contained: bool, over: bool) -> Verdict:
    """On a fire's costs."""
    if not contained:
        return Verdict(
            False, "NOT FINAL:", "the fire is not contained. These are its costs so far."
        )
    how = "by the plan's reckoning"
    if problem.fire.phase is Phase.CONTAINED:
        how = f"as reported {phase_began(problem, 'at')}"
    rest = "Everyone is released." if over else "Any guard and the trips home are still to come."
    return Verdict(True, "CONTAINED,", f"{how}. {rest}")


def outcome(
    problem: Problem, totals: Totals, margin: float | None = None, *, happened: bool = False
) -> Verdict:
    """`margin` is the one that the plan has, if known. What `happened` needs no confirming."""
    period, phase = totals.containment_period, problem.fire.phase
    if phase is Phase.CONTAINED:
        return Verdict(True, "CONTAINED,", f"as reported {phase_began(problem, 'at')}")
    if phase is Phase.OVERDUE:
        since = phase_began(problem, "by")
        return Verdict(False, "REPORT OVERDUE:", f"the line should have closed {since}")
    if period is None:
        missing = words.length(problem, missing_line(totals))
        horizon = words.count(problem.horizon, "period")
        return Verdict(False, "NOT CONTAINED", f"in {horizon}: {missing} of line is missing")
    if happened or not problem.confirms:
        return Verdict(True, "CONTAINED", _by_period(problem, period))
    detail = _by_period(problem, totals.line_closes or period)
    if problem.safety_margin and margin != 0 and (margin or period != totals.line_closes):
        faster = f"if it grows {percent(margin)} faster" if margin else "at the margin"
        later = period != (totals.line_closes or period)
        detail += f"; {words.by_end_of(problem, period)} {faster}" if later else f", even {faster}"
    return Verdict(True, closing(problem).upper(), detail)


def _by_period(problem: Problem, period: int) -> str:
    elapsed = f" (after {length_of(problem, period)})" if problem.start else ""
    return f"in period {period}, {words.by_end_of(problem, period)}{elapsed}"


def facts(briefing: Briefing, wording: Wording = COMMAND) -> list[Fact]:
    """Most urgent first."""
    result, plan = briefing.result, briefing.result.plan
    if already_contained(briefing):
        return []
    burning = plan.problem.fire.phase is Phase.BURNING
    return [
        *(_failure(result, wording) if burning else _watch(plan)),
        *what_ifs(result.settings),
        *_costs(plan, briefing.past),
        *map(Fact._make, safety_lines(result) if burning else ()),
        Fact("Proof", proof(result)),
        Fact("Fleet", _fleet(plan)),
        Fact("Shortfall", _shortfall(result)),
        *([Fact("Line", line(plan.problem, plan.totals))] if burning else ()),
        *(_margin(plan, result.settings) if burning else ()),
        *rules_fact(plan.problem),
        Fact("Units", _units(plan.problem, briefing.units)),
    ]


def rules_fact(problem: Problem) -> list[Fact]:
    """The paper's rules are the default, and go without saying."""
    return [Fact("Rules", RULES[problem.rules])] if problem.rules.has_days else []


def recap(briefing: Briefing, wording: Wording = COMMAND) -> str:
    """What must stay beside the verdict when the facts are out of sight."""
    return " ".join(
        [*(notice.text(wording) for notice in notices(briefing)), figures(briefing, wording)]
    )


def figures(briefing: Briefing, wording: Wording = COMMAND) -> str:
    """The recap, without its notices."""
    result, plan = briefing.result, briefing.result.plan
    cost = words.money(plan.problem, plan.totals.total_cost)
    kind = "Maximum-effort plan."
    if plan.projection:
        kind, cost = "Look-ahead plan.", f"{cost} within the forecast"
    aim = [
        "" if plan.totals.contained else f"{kind} {_possibility(result, wording)}",
        f"On assumed growth: {projected_outcome(plan.projection)}." if plan.projection else "",
    ]
    if plan.problem.fire.phase is Phase.OVERDUE:
        aim = [_MINIMUMS_STAY]
    elif plan.problem.fire.phase is Phase.CONTAINED:
        aim = [f"{label}: {text}." for label, text in guard_lines(plan)]
    parts = [
        *aim,
        *(f"What if: {fact.text}." for fact in what_ifs(result.settings)),
        f"Cost {'to come ' if briefing.past else ''}{cost}, shortfall {plan.totals.shortfall:,},",
        "proved best." if result.optimal else f"not proved best ({_gap(result)}).",
        margin_recap(result),
    ]
    return " ".join(filter(None, parts))


def cost_parts(problem: Problem, totals: Totals) -> str:
    parts = [f"resources {words.amount(totals.resource_cost)}"]
    if totals.fixed_cost:
        parts.append(f"(of which fixed {words.amount(totals.fixed_cost)})")
    parts.append(f"+ fire damage {words.amount(totals.fire_cost)}")
    scope = "" if totals.contained else ", up to the forecast's end"
    if problem.rules.has_days and problem.safety_margin and totals.line_closes:
        scope += ", at the margin" * (totals.line_closes != totals.containment_period)
    return f"{words.money(problem, totals.total_cost)} = {' '.join(parts)}{scope}"


def line(problem: Problem, totals: Totals) -> str:
    built, perimeter = (words.length(problem, v) for v in (totals.line_built, totals.perimeter))
    text = f"{built} built for a perimeter of {perimeter}"
    if problem.fire.phase is not Phase.BURNING:
        return "not counted: the line has closed, or should have"
    if totals.line_closes != totals.containment_period and problem.safety_margin:
        text += f". As forecast it closes in period {totals.line_closes}; the rest is margin"
    elif totals.line_closes != totals.containment_period:
        text += (
            f". It closes in period {totals.line_closes}, but the fire counts as burning"
            f" until period {totals.containment_period} because work goes on"
        )
    return text


def proof(result: Result) -> str:
    seconds = f"{result.seconds:.{2 if result.seconds < 1 else 1}f} s"
    if result.optimal:
        return f"proved best, in {seconds}"
    return f"not proved best: {_gap(result)}; {_STOPS[result.stop]} after {seconds}"


def _gap(result: Result) -> str:
    if result.plan.problem.fire.phase is Phase.OVERDUE:
        return "nobody knows how long it must last"
    if result.plan.projection:
        return "it rests on assumed growth"
    measure = "cost" if result.plan.totals.contained else "line"
    if result.safety and result.safety.achieved and result.plan.problem.rules.has_days:
        measure = "mean cost of its two endings"
    if not math.isfinite(result.gap):
        return f"no bound on the {measure}"
    return f"gap {words.gap_percent(result.gap)} of the {measure}"


def _watch(plan: Plan) -> list[Fact]:
    """For a fire that is overdue or contained, where no line is planned."""
    if plan.problem.fire.phase is Phase.OVERDUE:
        return [Fact("Plan", _MINIMUMS_STAY)]
    return list(map(Fact._make, guard_lines(plan)))


def _failure(result: Result, wording: Wording) -> Iterator[Fact]:
    if result.plan.totals.contained:
        return
    if projection := result.plan.projection:
        ahead = length_of(projection.problem, projection.problem.horizon)
        aim = f"LOOKS {ahead} AHEAD, and holds back the reliefs that it needs."
        yield Fact("Plan", f"{aim} {_possibility(result, wording)}")
        yield Fact("Projected", projected_totals(projection))
        yield Fact("Assumed", assumption(result.plan, projection))
    else:
        yield Fact(
            "Plan", f"MAXIMUM EFFORT, to build the most line. {_possibility(result, wording)}"
        )
    if closest := result.closest_call:
        missing = words.length(result.plan.problem, closest.missing_line)
        claim = "no plan comes nearer" if closest.proved else "the nearest of the plans found"
        clock = words.clock(result.plan.problem, closest.period + 1)
        when = f"period {closest.period}" + (f", at {clock}" if clock else "")
        yield Fact("Closest", f"{missing} of line missing in {when}; {claim}")


def _possibility(result: Result, wording: Wording) -> str:
    deadline = result.settings.contain_by
    goal = f"Containment by period {deadline}" if deadline else "Containment within the forecast"
    if result.containment_impossible:
        return f"{goal} is proved impossible."
    if result.stop is Stop.TIME_LIMIT:
        return wording.message(Finding("not_ruled_out", goal=goal))
    if result.stop is Stop.TOO_LARGE:
        return f"{goal} is not ruled out, but the fire is too large to search."
    return f"{goal} was not found before the search stopped, and is not ruled out."


def what_ifs(settings: Settings) -> Iterator[Fact]:
    parts = [
        f"contain by period {settings.contain_by}" if settings.contain_by else "",
        f"without {', '.join(settings.without)}" if settings.without else "",
        f"with {', '.join(settings.require)} required" if settings.require else "",
        f"growth {settings.growth:g} times the forecast" if settings.growth != 1 else "",
    ]
    if any(parts):
        yield Fact("What if", "; ".join(filter(None, parts)))


def _costs(plan: Plan, past: Past | None) -> Iterator[Fact]:
    problem = plan.problem
    if past is None:
        yield Fact("Cost", cost_parts(problem, plan.totals))
        return
    yield Fact("So far", f"{words.money(problem, past.cost)} in {words.duration(past.minutes)}")
    yield Fact("To come", cost_parts(problem, plan.totals))
    whole = past.cost + plan.totals.total_cost
    yield Fact("In all", words.money(problem, whole) + _surprise(whole, past.expected_cost))


def _surprise(cost: float, expected: float | None) -> str:
    if expected is None:
        return ""
    if not (change := round(cost - expected, 2)):
        return ", as the previous plan expected"
    direction = "more" if change > 0 else "less"
    return f", {words.amount(abs(change))} {direction} than the previous plan expected"


def _fleet(plan: Plan) -> str:
    used = [f"{group} {size}" for group, size in fleet_of(plan).items() if size]
    fleet = words.count(len(plan.problem.resources), "resource")
    text = f"{plan.totals.resources_used:,} of {fleet}"
    return f"{text}: {words.listing(used, 8)}" if used else text


def _shortfall(result: Result) -> str:
    problem, shortfall = result.plan.problem, result.plan.totals.shortfall
    least = "guard" if problem.fire.phase is Phase.CONTAINED else "minimum"
    if not shortfall:
        return f"none: no group is below its {least}"
    text = f"{words.count(shortfall, 'resource-period')} below the {least}s"
    if problem.shortfall_penalty is not None:
        price = words.money(problem, problem.shortfall_penalty)
        return f"{text}, weighed at {price} each (not in the cost)"
    claim = "proved least" if result.shortfall_proved else "a plan with less may exist"
    return f"{text}; {claim}"


def _margin(plan: Plan, settings: Settings) -> Iterator[Fact]:
    if (margin := plan.margin) is None or plan.problem.safety_margin:
        return
    basis = "forecast" if settings.growth == 1 else "this what-if"
    if margin == math.inf and plan.totals.line_closes == 1:
        spare = words.length(plan.problem, max(0, plan.totals.line_built - plan.totals.perimeter))
        yield Fact("Margin", f"{spare} of spare line; period 1's perimeter is taken as given")
    elif margin == math.inf:
        yield Fact("Margin", "unlimited: no growth is forecast before the line closes")
    elif tenths := math.floor(round(margin * 1000, 6)):
        # Rounded down, because a margin is a promise.
        yield Fact("Margin", f"holds if the fire grows up to {tenths / 10:g}% faster than {basis}")
    else:
        yield Fact("Margin", f"none: fails if the fire grows even 0.1% faster than {basis}")


def _units(problem: Problem, units: str) -> str:
    read = "minutes, rates per hour" if units == "minutes" else "periods"
    labels = {"lengths": problem.length_unit, "costs": problem.currency}
    unlabelled = [name for name, label in labels.items() if not label]
    text = f"times read in {read}; a period is {words.duration(problem.period_minutes)}"
    return f"{text}; {' and '.join(unlabelled)} in the bundle's own units" if unlabelled else text
