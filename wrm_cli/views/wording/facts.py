"""The verdict on a plan and the facts behind it, in the words of every view."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from wrm_cli.domain.errors import Finding
from wrm_cli.domain.plans.briefing import Briefing, Past
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.result import Result, Stop
from wrm_cli.domain.problem import Phase, Problem, Rules
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.domain.settings import Settings
from wrm_cli.language import digits, mark, say, say_as
from wrm_cli.views.wording import words
from wrm_cli.views.wording.catalogue import COMMAND, Wording
from wrm_cli.views.wording.dangers import notices, phase_began
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.digest import already_contained, fleet_of, is_quiet, missing_line
from wrm_cli.views.wording.margin import margin_recap, percent, safety_lines
from wrm_cli.views.wording.phases import closing, guard_lines
from wrm_cli.views.wording.projection import assumption, projected_outcome, projected_totals

_STOPS = {
    Stop.GAP: mark("stopped at the gap asked for"),
    Stop.GOOD_ENOUGH: mark("stopped, since waiting for a proof would not pay,"),
    Stop.STALLED: mark("stopped, since the plan had ceased to improve,"),
    Stop.PROJECTED: mark("finished looking ahead"),
    Stop.TOO_LARGE: mark("too large to search, so stopped at a first plan"),
    Stop.TIME_LIMIT: mark("stopped at the time limit"),
    Stop.INTERRUPTED: mark("interrupted"),
    Stop.SOLVER_FAILED: mark("the solver failed"),
    Stop.REPLAYED: mark("replayed"),
    Stop.BALANCED: mark("took the least that was found"),
    Stop.STEADY: mark("kept the standing orders rather than change them for a small gain,"),
    Stop.CHOSEN: mark("chosen from the containment times"),
}
_MINIMUMS_STAY = mark("The groups' minimums stay at the fire, with reliefs, until a report comes.")
RULES = {
    Rules.PAPER: mark("the paper's: one duty each, with a rest only at the limit"),
    Rules.OPERATIONAL: mark("operational: any number of sorties, with rests at base"),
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
    if past and past.contained and not plan.problem.province:
        cost = words.money(plan.problem, past.cost)
        return Verdict(
            True, say("ALREADY CONTAINED"), say("at a cost of {cost}. Nothing to send.", cost=cost)
        )
    safety = briefing.result.safety
    margin = safety.achieved if safety else None
    return outcome(plan.problem, plan.totals, margin, happened=briefing.replay is not None)


def final_verdict(problem: Problem, contained: bool, over: bool) -> Verdict:
    """On a fire's costs."""
    if problem.province:
        from wrm_cli.views.wording.province import final_outcome

        return final_outcome(problem.province, over)
    if not contained:
        return Verdict(
            False, say("NOT FINAL:"), say("the fire is not contained. These are its costs so far.")
        )
    how = say("by the plan's reckoning")
    if problem.fire.phase is Phase.CONTAINED:
        how = say("as reported {when}", when=phase_began(problem, "at"))
    rest = (
        say("Everyone is released.")
        if over
        else say("Any guard and the trips home are still to come.")
    )
    return Verdict(True, say("CONTAINED,"), f"{how}. {rest}")


def outcome(
    problem: Problem, totals: Totals, margin: float | None = None, *, happened: bool = False
) -> Verdict:
    """`margin` is the one that the plan has, if known. What `happened` needs no confirming."""
    if problem.province:
        from wrm_cli.views.wording.province import province_outcome

        return province_outcome(problem, totals, happened)
    period, phase = totals.containment_period, problem.fire.phase
    if phase is Phase.CONTAINED:
        return Verdict(
            True, say("CONTAINED,"), say("as reported {when}", when=phase_began(problem, "at"))
        )
    if phase is Phase.OVERDUE:
        since = phase_began(problem, "by")
        return Verdict(
            False, say("REPORT OVERDUE:"), say("the line should have closed {since}", since=since)
        )
    if period is None:
        missing = words.length(problem, missing_line(totals))
        horizon = words.count(problem.horizon, "period")
        return Verdict(
            False,
            say("NOT CONTAINED"),
            say("in {horizon}: {missing} of line is missing", horizon=horizon, missing=missing),
        )
    if happened or not problem.confirms:
        return Verdict(True, say("CONTAINED"), _by_period(problem, period))
    detail = _by_period(problem, totals.line_closes or period)
    if problem.safety_margin and margin != 0 and (margin or period != totals.line_closes):
        faster = (
            say("if it grows {percent} faster", percent=percent(margin))
            if margin
            else say("at the margin")
        )
        if period != (totals.line_closes or period):
            detail += f"; {words.by_end_of(problem, period)} {faster}"
        else:
            detail = say("{when}, even {faster}", when=detail, faster=faster)
    return Verdict(True, closing(problem).upper(), detail)


def _by_period(problem: Problem, period: int) -> str:
    when = words.by_end_of(problem, period)
    if problem.start:
        return say(
            "in period {period}, {when} (after {duration})",
            period=period,
            when=when,
            duration=length_of(problem, period),
        )
    return say("in period {period}, {when}", period=period, when=when)


def facts(briefing: Briefing, wording: Wording = COMMAND) -> list[Fact]:
    """Most urgent first."""
    result, plan = briefing.result, briefing.result.plan
    if already_contained(briefing) or is_quiet(plan):
        return []
    burning = plan.problem.fire.phase is Phase.BURNING
    alone = burning and not plan.problem.province  # A province has these for each fire.
    return [
        *(_failure(result, wording) if _burns_on(plan) else _watch(plan)),
        *would_contain(briefing),
        *what_ifs(result.settings),
        *_costs(plan, briefing.past),
        *map(Fact._make, safety_lines(result) if burning else ()),
        Fact(say("Proof"), proof(result)),
        Fact(say("Fleet"), _fleet(plan)),
        Fact(say("Shortfall"), _shortfall(result)),
        *([Fact(say("Line"), line(plan.problem, plan.totals))] if alone else ()),
        *(_margin(plan, result.settings) if alone else ()),
        *rules_fact(plan.problem),
        Fact(say("Units"), _units(plan.problem, briefing.units)),
    ]


def would_contain(briefing: Briefing) -> list[Fact]:
    """The reinforcements for each fire that the plan leaves burning."""
    plan = briefing.result.plan
    if plan.totals.contained or briefing.replay or not plan.problem.rules.has_days:
        return []
    from wrm_cli.views.wording.reinforcements import reinforcement_lines

    lines = enumerate(reinforcement_lines(plan))
    return [Fact("" if n else say("To contain"), line) for n, line in lines]


def rules_fact(problem: Problem) -> list[Fact]:
    """The paper's rules are the default, and go without saying."""
    rules = [Fact(say("Rules"), say(RULES[problem.rules]))] if problem.rules.has_days else []
    slowed = Fact(say("Growth"), say("line slows the fire: only the open part grows"))
    return [*rules, slowed] if problem.slowed else rules


def recap(briefing: Briefing, wording: Wording = COMMAND) -> str:
    """What must stay beside the verdict when the facts are out of sight."""
    return " ".join(
        [*(notice.text(wording) for notice in notices(briefing)), figures(briefing, wording)]
    )


def figures(briefing: Briefing, wording: Wording = COMMAND) -> str:
    """The recap, without its notices."""
    result, plan = briefing.result, briefing.result.plan
    if is_quiet(plan):
        spent = words.money(plan.problem, briefing.past.cost if briefing.past else 0)
        so_far = say("Cost so far {cost}.", cost=spent) * bool(briefing.past and briefing.past.cost)
        return f"{say('Nothing to send: the fleet stands by.')} {so_far}".rstrip()
    cost = words.money(plan.problem, plan.totals.total_cost)
    kind = say("Maximum-effort plan.")
    if plan.projection:
        kind, cost = say("Look-ahead plan."), say("{cost} within the forecast", cost=cost)
    aim = [
        "" if plan.totals.contained else f"{kind} {_possibility(result, wording)}",
        say(
            "On assumed growth: {projected_outcome}.",
            projected_outcome=projected_outcome(plan.projection),
        )
        if plan.projection
        else "",
    ]
    if plan.problem.province:  # Its table of fires says the rest.
        aim = []
    elif plan.problem.fire.phase is Phase.OVERDUE:
        aim = [say(_MINIMUMS_STAY)]
    elif plan.problem.fire.phase is Phase.CONTAINED:
        aim = [f"{label}: {text}." for label, text in guard_lines(plan)]
    parts = [
        *aim,
        *(say("What if: {text}.", text=fact.text) for fact in what_ifs(result.settings)),
        say(
            "Cost to come {cost}, shortfall {shortfall:,},",
            cost=cost,
            shortfall=plan.totals.shortfall,
        )
        if briefing.past
        else say(
            "Cost {cost}, shortfall {shortfall:,},", cost=cost, shortfall=plan.totals.shortfall
        ),
        say("proved best.")
        if result.optimal
        else say("not proved best ({gap}).", gap=_gap(result)),
        margin_recap(result),
    ]
    return " ".join(filter(None, parts))


def cost_parts(problem: Problem, totals: Totals) -> str:
    cost, resources = words.money(problem, totals.total_cost), words.amount(totals.resource_cost)
    fixed, damage = words.amount(totals.fixed_cost), words.amount(totals.fire_cost)
    parts = [
        say(
            "{cost} = resources {resources} (of which fixed {fixed}) + fire damage {damage}",
            cost=cost,
            resources=resources,
            fixed=fixed,
            damage=damage,
        )
        if totals.fixed_cost
        else say(
            "{cost} = resources {resources} + fire damage {damage}",
            cost=cost,
            resources=resources,
            damage=damage,
        )
    ]
    if not totals.contained:
        parts.append(say("up to the forecast's end"))
    has_margin = problem.rules.has_days and problem.safety_margin and totals.line_closes
    each = totals.by_fire.values() or [totals]
    if has_margin and any(t.line_closes not in (None, t.containment_period) for t in each):
        parts.append(say("at the margin"))
    return ", ".join(parts)


def line(problem: Problem, totals: Totals) -> str:
    if problem.fire.phase is not Phase.BURNING:
        return say("not counted: the line has closed, or should have")
    built, perimeter = (words.length(problem, v) for v in (totals.line_built, totals.perimeter))
    parts, closes = (
        [say("{built} built for a perimeter of {perimeter}", built=built, perimeter=perimeter)],
        totals.line_closes,
    )
    if closes != totals.containment_period and problem.safety_margin:
        parts.append(
            say("As forecast it closes in period {closes}; the rest is margin", closes=closes)
        )
    elif closes != (period := totals.containment_period):
        parts.append(
            say(
                "It closes in period {closes}, but the fire counts as burning until period"
                " {period} because work goes on",
                closes=closes,
                period=period,
            )
        )
    return ". ".join(parts)


def proof(result: Result) -> str:
    seconds = digits(result.seconds, ".2f" if result.seconds < 1 else ".1f") + " s"
    if result.optimal:
        return say("proved best, in {seconds}", seconds=seconds)
    stop = say(_STOPS[result.stop])
    return say(
        "not proved best: {gap}; {stop} after {seconds}",
        gap=_gap(result),
        stop=stop,
        seconds=seconds,
    )


def _gap(result: Result) -> str:
    if result.plan.problem.fire.phase is Phase.OVERDUE:
        return say("nobody knows how long it must last")
    if result.plan.projection:
        return say("it rests on assumed growth")
    gap, bounded = words.gap_percent(result.gap), math.isfinite(result.gap)
    if result.safety and result.safety.achieved and result.plan.problem.rules.has_days:
        if bounded:
            return say("gap {gap} of the mean cost of its two endings", gap=gap)
        return say("no bound on the mean cost of its two endings")
    if result.plan.totals.contained:
        return say("gap {gap} of the cost", gap=gap) if bounded else say("no bound on the cost")
    if result.plan.problem.province:
        return say("gap {gap}", gap=gap) if bounded else say("no bound")
    return say("gap {gap} of the line", gap=gap) if bounded else say("no bound on the line")


def _burns_on(plan: Plan) -> bool:
    """In a province, whether some fire burns past its forecast, other than an overdue one."""
    if not plan.problem.province:
        return plan.problem.fire.phase is Phase.BURNING
    fires = fires_of(plan.problem).items()
    burning = (name for name, one in fires if one.fire.phase is Phase.BURNING)
    return any(not plan.totals.by_fire[name].contained for name in burning)


def _watch(plan: Plan) -> list[Fact]:
    """For a fire that is overdue or contained, where no line is planned."""
    if plan.problem.province:
        stay = say("The groups' minimums stay at an overdue fire until a report comes.")
        return [] if plan.totals.contained else [Fact(say("Plan"), stay)]
    if plan.problem.fire.phase is Phase.OVERDUE:
        return [Fact(say("Plan"), say(_MINIMUMS_STAY))]
    return list(map(Fact._make, guard_lines(plan)))


def _failure(result: Result, wording: Wording) -> Iterator[Fact]:
    if result.plan.totals.contained:
        return
    if projection := result.plan.projection:
        ahead = length_of(projection.problem, projection.problem.horizon)
        aim = say("LOOKS {ahead} AHEAD, and holds back the reliefs that it needs.", ahead=ahead)
        yield Fact(say("Plan"), f"{aim} {_possibility(result, wording)}")
        yield Fact(say("Projected"), projected_totals(projection))
        if not projection.problem.province:
            yield Fact(say("Assumed"), assumption(result.plan, projection))
    else:
        yield Fact(
            say("Plan"),
            say(
                "MAXIMUM EFFORT, to build the most line. {possibility}",
                possibility=_possibility(result, wording),
            ),
        )
    if (closest := result.closest_call) and not result.plan.problem.province:
        missing = words.length(result.plan.problem, closest.missing_line)
        claim = (
            say("no plan comes nearer") if closest.proved else say("the nearest of the plans found")
        )
        clock = words.clock(result.plan.problem, closest.period + 1)
        when = (
            say("period {period}, at {clock}", period=closest.period, clock=clock)
            if clock
            else say("period {period}", period=closest.period)
        )
        yield Fact(
            say("Closest"),
            say(
                "{missing} of line missing in {when}; {claim}",
                missing=missing,
                when=when,
                claim=claim,
            ),
        )


def _possibility(result: Result, wording: Wording) -> str:
    deadline = result.settings.contain_by
    goal = (
        say("Containment by period {deadline}", deadline=deadline)
        if deadline
        else say("Containment within the forecast")
    )
    if result.plan.problem.province and not deadline:
        goal = say("Containing every fire within its forecast")
    if result.containment_impossible:
        return say("{goal} is proved impossible.", goal=goal)
    if result.stop is Stop.TIME_LIMIT:
        return wording.message(Finding("not_ruled_out", goal=goal))
    if result.stop is Stop.TOO_LARGE:
        return say("{goal} is not ruled out, but the fire is too large to search.", goal=goal)
    return say("{goal} was not found before the search stopped, and is not ruled out.", goal=goal)


def what_ifs(settings: Settings) -> Iterator[Fact]:
    parts = [
        say("contain by period {contain_by}", contain_by=settings.contain_by)
        if settings.contain_by
        else "",
        say("without {names}", names=", ".join(settings.without)) if settings.without else "",
        say("with {names} required", names=", ".join(settings.require)) if settings.require else "",
        say("growth {growth:g} times the forecast", growth=settings.growth)
        if settings.growth != 1
        else "",
        say("line slows the fire") if settings.line_slows_fire else "",
        say("the whole perimeter grows") if settings.line_slows_fire is False else "",
        added(settings),
    ]
    if settings.fire and (settings.contain_by or settings.growth != 1):
        at = (parts[0], parts[3])
        parts = [
            say("{what} at {fire}", what=p, fire=settings.fire) if p and p in at else p
            for p in parts
        ]
    if any(parts):
        yield Fact(say("What if"), "; ".join(filter(None, parts)))


def added(settings: Settings) -> str:
    names = [resource.name for resource in settings.added]
    return say("with {names} added", names=words.listing(names, 8)) if names else ""


def _costs(plan: Plan, past: Past | None) -> Iterator[Fact]:
    problem = plan.problem
    if past is None:
        yield Fact(say("Cost"), cost_parts(problem, plan.totals))
        return
    yield Fact(
        say("So far"),
        say(
            "{cost} in {duration}",
            cost=words.money(problem, past.cost),
            duration=words.duration(past.minutes),
        ),
    )
    yield Fact(say("To come"), cost_parts(problem, plan.totals))
    whole = past.cost + plan.totals.total_cost
    yield Fact(say("In all"), _in_all(problem, whole, past.expected_cost))


def _in_all(problem: Problem, whole: float, expected: float | None) -> str:
    cost = words.money(problem, whole)
    if expected is None:
        return cost
    if not (change := round(whole - expected, 2)):
        return say("{cost}, as the previous plan expected", cost=cost)
    if change > 0:
        return say(
            "{cost}, {amount} more than the previous plan expected",
            cost=cost,
            amount=words.amount(change),
        )
    return say(
        "{cost}, {amount} less than the previous plan expected",
        cost=cost,
        amount=words.amount(-change),
    )


def _fleet(plan: Plan) -> str:
    used = [f"{group} {size}" for group, size in fleet_of(plan).items() if size]
    fleet = words.count(len(plan.problem.resources), "resource")
    text = say(
        "{resources_used:,} of {fleet}", resources_used=plan.totals.resources_used, fleet=fleet
    )
    return f"{text}: {words.listing(used, 8)}" if used else text


def _shortfall(result: Result) -> str:
    problem, shortfall = result.plan.problem, result.plan.totals.shortfall
    guarded, missing = (
        problem.fire.phase is Phase.CONTAINED,
        words.count(shortfall, "resource-period"),
    )
    if not shortfall:
        return (
            say("none: no group is below its guard")
            if guarded
            else say("none: no group is below its minimum")
        )
    below = (
        say("{missing} below the guards", missing=missing)
        if guarded
        else say("{missing} below the minimums", missing=missing)
    )
    if problem.shortfall_penalty is not None:
        price = words.money(problem, problem.shortfall_penalty)
        return say("{below}, weighed at {price} each (not in the cost)", below=below, price=price)
    return (
        say("{below}; proved least", below=below)
        if result.shortfall_proved
        else say("{below}; a plan with less may exist", below=below)
    )


def _margin(plan: Plan, settings: Settings) -> Iterator[Fact]:
    if (margin := plan.margin) is None or plan.problem.safety_margin:
        return
    basis = say_as("faster than", "forecast") if settings.growth == 1 else say("this what-if")
    if margin == math.inf and plan.totals.line_closes == 1:
        needed = plan.problem.perimeter[0] if plan.problem.slowed else plan.totals.perimeter
        spare = words.length(plan.problem, max(0, plan.totals.line_built - needed))
        yield Fact(
            say("Margin"),
            say("{spare} of spare line; period 1's perimeter is taken as given", spare=spare),
        )
    elif margin == math.inf:
        yield Fact(say("Margin"), say("unlimited: no growth is forecast before the line closes"))
    elif tenths := math.floor(round(margin * 1000, 6)):
        # Rounded down, because a margin is a promise.
        yield Fact(
            say("Margin"),
            say(
                "holds if the fire grows up to {percent} faster than {basis}",
                percent=percent(tenths / 1000),
                basis=basis,
            ),
        )
    else:
        yield Fact(
            say("Margin"),
            say("none: fails if the fire grows even 0.1% faster than {basis}", basis=basis),
        )


def _units(problem: Problem, units: str) -> str:
    read = (
        say("times read in minutes, rates per hour")
        if units == "minutes"
        else say("times read in periods")
    )
    parts = [read, say("a period is {duration}", duration=words.duration(problem.period_minutes))]
    if not (problem.length_unit or problem.currency):
        parts.append(say("lengths and costs in the bundle's own units"))
    elif not problem.length_unit:
        parts.append(say("lengths in the bundle's own units"))
    elif not problem.currency:
        parts.append(say("costs in the bundle's own units"))
    return "; ".join(parts)
