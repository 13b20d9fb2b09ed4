"""The safety margin: how much of it a plan has, how the plan ends either way, and the price."""

from collections.abc import Iterator

from wrm_cli.domain.plans.margin import Ending
from wrm_cli.domain.plans.result import Options, Result
from wrm_cli.domain.problem import Problem
from wrm_cli.views.wording import words
from wrm_cli.views.wording.phases import closing
from wrm_cli.views.wording.words import Row, tidy

SAFETY_COLUMNS = (
    *("safety_margin", "margin_achieved", "margin_proved", "as_forecast_period"),
    *("as_forecast_cost", "as_forecast_shortfall", "cost_without_margin", "margin_cost"),
)


def percent(fraction: float) -> str:
    return f"{round(fraction * 100, 6):g}%"


def safety_row(result: Result) -> Row:
    """One value for each of `SAFETY_COLUMNS`."""
    row: Row = dict.fromkeys(SAFETY_COLUMNS)
    row["safety_margin"] = tidy(result.plan.problem.safety_margin)
    if (safety := result.safety) and (ending := result.plan.as_forecast):
        row |= {
            "margin_achieved": tidy(safety.achieved),
            "margin_proved": safety.widest,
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
        yield "Margin", f"{has} of the {wanted} asked for, on assumed growth"
    planned, forecast = Ending.of(plan.totals), plan.as_forecast if safety else None
    if not (safety and planned and forecast):
        return
    if lack := margin_lack(result):
        yield "Margin", lack
    elif problem.rules.has_days:
        faster = f"closes the line even if the fire grows {wanted} faster"
        yield "Margin", f"guaranteed, as asked: the same schedule {faster}"
    else:
        yield "Margin", f"contains the fire even if it grows {wanted} faster, as asked"
    if safety.achieved:
        note = "" if forecast == planned else ", if all go home as the line closes"
        endings = [
            (f"{percent(safety.achieved)} faster", f"{_ending(problem, planned)}: this schedule"),
            ("As forecast", _ending(problem, forecast) + note),
        ]
        yield from reversed(endings) if problem.rules.has_days else endings
        yield "Margin costs", _price(problem, forecast, safety.without, safety.without_proved)


def margin_lack(result: Result) -> str:
    """Empty unless the fire is contained with less than the margin asked for."""
    safety, wanted = result.safety, result.plan.problem.safety_margin
    if safety is None or safety.achieved >= wanted:
        return ""
    claim = "no plan has more" if safety.widest else "more is not ruled out"
    return f"ONLY {percent(safety.achieved)} of the {percent(wanted)} asked for; {claim}"


def margin_recap(result: Result) -> str:
    if lack := margin_lack(result):
        return f"Margin: {lack}."
    if result.safety is None:
        return ""
    plan, text = result.plan, f"With a margin of {percent(result.safety.achieved)}"
    early = plan.as_forecast if plan.problem.rules.has_days else None
    if early and early != Ending.of(plan.totals):
        text += f"; as forecast it costs {words.money(plan.problem, early.cost)}"
    return f"{text}."


def options_margin(options: Options) -> Iterator[str]:
    if wanted := options.options[0].plan.problem.safety_margin:
        has = percent(options.safety_margin)
        text = f"Periods and costs are for a fire that grows {has} faster than forecast"
        less = f", which is as much as was found of the {percent(wanted)} margin asked for"
        yield text + (less if options.safety_margin < wanted else ", the safety margin") + "."


def _ending(problem: Problem, ending: Ending) -> str:
    elapsed = words.duration(ending.period * problem.period_minutes)
    when = words.clock(problem, ending.period + 1) or f"after {elapsed}"
    cost = words.money(problem, ending.cost)
    return f"{closing(problem)} in period {ending.period} ({when}) for {cost}"


def _price(problem: Problem, forecast: Ending, without: Ending | None, proved: bool) -> str:
    if without is None:
        return "not known: the search stopped before a plan without it was made"
    extra = round(forecast.cost - without.cost, 2)
    share = f" ({extra / without.cost:.1%})" if without.cost else ""
    price = f"{words.money(problem, extra)}{share}" if extra > 0 else "nothing"
    if not proved:
        price = f"at least {price}" if extra > 0 else "nothing that is known"
    if (more := forecast.shortfall - without.shortfall) > 0:
        price += f", and {more:,} more shortfall,"
    plan = "the best plan" if proved else "the best plan found"
    less = f", with {-more:,} more shortfall" if more < 0 else ""
    plain = words.money(problem, without.cost)
    return f"{price} if the forecast holds; {plan} with no margin costs {plain}{less}"
