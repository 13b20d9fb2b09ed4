"""The safety margin: how much of it a plan has, how the plan ends either way, and the price."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.domain.plans.margin import Ending, cost_at
from wrm_cli.domain.plans.result import Options, Result
from wrm_cli.domain.problem import Problem
from wrm_cli.language import digits, say
from wrm_cli.views.wording import words
from wrm_cli.views.wording.phases import closing
from wrm_cli.views.wording.words import Row, tidy

SAFETY_COLUMNS = (
    *("safety_margin", "margin_achieved", "margin_proved", "as_forecast_period"),
    *("as_forecast_cost", "as_forecast_shortfall", "cost_without_margin", "margin_cost"),
)


def percent(fraction: float) -> str:
    return say("{percent:g}%", percent=round(fraction * 100, 6))


def safety_row(result: Result) -> Row:
    """One value for each of `SAFETY_COLUMNS`."""
    row: Row = dict.fromkeys(SAFETY_COLUMNS)
    row["safety_margin"] = tidy(result.plan.problem.safety_margin)
    safety, ending = result.safety, result.plan.as_forecast
    if safety and (ending or result.plan.problem.province):
        row |= {"margin_achieved": tidy(safety.achieved), "margin_proved": safety.widest}
    if safety and ending:
        row |= {
            "as_forecast_period": ending.period,
            "as_forecast_cost": tidy(ending.cost),
            "as_forecast_shortfall": ending.shortfall,
        }
        if safety.without:
            row["cost_without_margin"] = tidy(safety.without.cost)
            row["margin_cost"] = tidy(ending.cost - safety.without.cost)
    return row


def safety_lines(result: Result) -> Iterator[tuple[str, str]]:
    """Labels and texts. None without a safety margin, or for a fire that burns on regardless."""
    plan, safety = result.plan, result.safety
    problem, wanted = plan.problem, percent(plan.problem.safety_margin)
    if problem.safety_margin and plan.projection and (margin := plan.projection.margin) is not None:
        has = percent(int(min(margin + 1e-9, problem.safety_margin) * 1000) / 1000)
        yield (
            say("Margin"),
            say("{has} of the {wanted} asked for, on assumed growth", has=has, wanted=wanted),
        )
    if problem.province and safety:
        everywhere = say("{wanted} wherever the line closes, as asked", wanted=wanted)
        yield say("Margin"), margin_lack(result) or everywhere
    planned, forecast = Ending.of(plan.totals), plan.as_forecast if safety else None
    if not (safety and planned and forecast):
        return
    if lack := margin_lack(result):
        yield say("Margin"), lack
    elif problem.rules.has_days:
        yield (
            say("Margin"),
            say(
                "guaranteed, as asked: the same schedule closes the line even if the fire grows"
                " {wanted} faster",
                wanted=wanted,
            ),
        )
    else:
        yield (
            say("Margin"),
            say("contains the fire even if it grows {wanted} faster, as asked", wanted=wanted),
        )
    if safety.achieved:
        ending = _ending(problem, forecast)
        ending = (
            ending
            if forecast == planned
            else say("{ending}, if all go home as the line closes", ending=ending)
        )
        planned = replace(planned, cost=cost_at(problem, plan.totals, safety.achieved))
        endings = [
            (
                say("{percent} faster", percent=percent(safety.achieved)),
                say("{ending}: this schedule", ending=_ending(problem, planned)),
            ),
            (say("As forecast"), ending),
        ]
        yield from reversed(endings) if problem.rules.has_days else endings
        yield say("Margin costs"), _price(problem, forecast, safety.without, safety.without_proved)


def margin_lack(result: Result) -> str:
    """Empty unless the fire is contained with less than the margin asked for."""
    safety, wanted = result.safety, result.plan.problem.safety_margin
    if safety is None or safety.achieved >= wanted:
        return ""
    claim = say("no plan has more") if safety.widest else say("more is not ruled out")
    has, asked = percent(safety.achieved), percent(wanted)
    return say("ONLY {has} of the {asked} asked for; {claim}", has=has, asked=asked, claim=claim)


def margin_recap(result: Result) -> str:
    if lack := margin_lack(result):
        return say("Margin: {lack}.", lack=lack)
    if result.safety is None:
        return ""
    plan, margin = result.plan, percent(result.safety.achieved)
    early = plan.as_forecast if plan.problem.rules.has_days else None
    if early and early != Ending.of(plan.totals):
        cost = words.money(plan.problem, early.cost)
        return say(
            "With a margin of {margin}; as forecast it costs {cost}.", margin=margin, cost=cost
        )
    return say("With a margin of {margin}.", margin=margin)


def options_margin(options: Options) -> Iterator[str]:
    wanted, has = options.options[0].plan.problem.safety_margin, percent(options.safety_margin)
    if options.safety_margin < wanted:
        asked = percent(wanted)
        yield say(
            "Periods and costs are for a fire that grows {has} faster than forecast, which is as"
            " much as was found of the {asked} margin asked for.",
            has=has,
            asked=asked,
        )
    elif wanted:
        yield say(
            "Periods and costs are for a fire that grows {has} faster than forecast, the safety"
            " margin.",
            has=has,
        )


def _ending(problem: Problem, ending: Ending) -> str:
    elapsed = words.duration(ending.period * problem.period_minutes)
    when = words.clock(problem, ending.period + 1) or say("after {elapsed}", elapsed=elapsed)
    cost = words.money(problem, ending.cost)
    return say(
        "{closing} in period {period} ({when}) for {cost}",
        closing=closing(problem),
        period=ending.period,
        when=when,
        cost=cost,
    )


def _price(problem: Problem, forecast: Ending, without: Ending | None, proved: bool) -> str:
    if without is None:
        return say("not known: the search stopped before a plan without it was made")
    extra = round(forecast.cost - without.cost, 2)
    share = f" ({digits(extra / without.cost, '.1%')})" if without.cost else ""
    price = f"{words.money(problem, extra)}{share}" if extra > 0 else say("nothing")
    if not proved:
        price = say("at least {price}", price=price) if extra > 0 else say("nothing that is known")
    if (more := forecast.shortfall - without.shortfall) > 0:
        price = say("{price}, and {more:,} more shortfall,", price=price, more=more)
    plan = say("the best plan") if proved else say("the best plan found")
    plain = words.money(problem, without.cost)
    if more < 0:
        plain = say("{plain}, with {more:,} more shortfall", plain=plain, more=-more)
    return say(
        "{price} if the forecast holds; {plan} with no margin costs {plain}",
        price=price,
        plan=plan,
        plain=plain,
    )
