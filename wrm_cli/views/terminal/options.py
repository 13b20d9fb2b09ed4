"""What `wrm options` prints."""

from collections.abc import Iterator

from rich.console import Console

from wrm_cli.domain.plans.result import Option, Options
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.outlook import outlook
from wrm_cli.domain.rules.totals import add_up
from wrm_cli.domain.schedule import Schedule
from wrm_cli.language import digits, say
from wrm_cli.views.terminal.sheet import Sheet
from wrm_cli.views.wording import words
from wrm_cli.views.wording.digest import best_option, fleet_of
from wrm_cli.views.wording.facts import Verdict, outcome, rules_fact
from wrm_cli.views.wording.margin import options_margin


def print_options(console: Console, problem: Problem, options: Options) -> None:
    sheet = Sheet(console, problem)
    if problem.fire.phase is not Phase.BURNING:
        sheet.verdict(outcome(problem, add_up(problem, Schedule())))
        sheet.say(
            say("There is no line to plan, so there are no options. wrm solve gives the orders.")
        )
    elif options.options:
        _options_table(sheet, problem, options)
        sheet.blank()
        for note in _notes(options):
            sheet.say(note)
    elif options.undecided:
        sheet.verdict(Verdict(False, say("NO OPTION FOUND"), say("before the search stopped")))
        sheet.say(_undecided(options))
    elif (last := options.contain_by) is not None:
        sheet.verdict(
            Verdict(
                False,
                say("NO OPTION:"),
                say("no plan contains the fire by period {last}", last=last),
            )
        )
    else:
        horizon = words.count(problem.horizon, "period")
        sheet.verdict(
            Verdict(
                False,
                say("NO OPTION:"),
                say("no plan contains the fire in {horizon}", horizon=horizon),
            )
        )
        plan = (
            say("a plan that holds reliefs back")
            if outlook(problem)
            else say("the maximum-effort plan")
        )
        sheet.say(say("wrm solve gives {plan}.", plan=plan))
    sheet.print()


def _options_table(sheet: Sheet, problem: Problem, options: Options) -> None:
    best = best_option(options)
    rows = [_option_row(problem, option, best) for option in options.options]
    title = say("The best plan found for each containment period")
    if problem.confirms:
        title = say("The best plan found for each period in which the line may close")
    sheet.say(
        say("{title}, costs in {currency}", title=title, currency=problem.currency)
        if problem.currency
        else title,
        style="bold",
    )
    sheet.blank()
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    sheet.columns(
        [("  ".join(map(str.rjust, row[:-1], widths)), row[-1]) for row in table], indent=0
    )


def _option_row(problem: Problem, option: Option, best: Option | None) -> dict[str, str]:
    totals = option.plan.totals
    extra = round(totals.total_cost - (best or option).plan.totals.total_cost, 2) + 0.0
    fleet = "+".join(map(str, fleet_of(option.plan).values()))
    elapsed = words.duration(option.period * problem.period_minutes)
    return {
        say("Period"): f"{'* ' if option is best else ''}{option.period}",
        say("By") if problem.start else say("After"): words.clock(problem, option.period + 1)
        or elapsed,
        say("Cost"): digits(totals.total_cost, ",.2f"),
        say("Extra"): say("best") if option is best else digits(extra, "+,.2f"),
        say("Shortfall"): digits(totals.shortfall, ","),
        say("Gap"): say("proved") if option.optimal else words.gap_percent(option.gap),
        say("Fleet"): fleet,
    }


def _notes(options: Options) -> Iterator[str]:
    problem = options.options[0].plan.problem
    yield say("Fleet: {names}.", names=" + ".join(group.name for group in problem.groups))
    yield from (say("The rules are {text}.", text=fact.text) for fact in rules_fact(problem))
    yield from options_margin(options)
    if best := best_option(options):
        claim = (
            say("the optimum, proved")
            if options.best_proved
            else say("the best found, not proved best")
        )
        yield say("* Period {period} is {claim}.", period=best.period, claim=claim) + _ranking(
            options, best
        )
    early = [o.period for o in options.options if o.plan.totals.line_closes != o.period]
    if early and not options.safety_margin:
        yield (
            say(
                "For {periods} the line closes earlier, and the fire counts as burning only"
                " because work goes on.",
                periods=words.periods(early),
            )
        )
    if options.undecided:
        yield _undecided(options)
    if problem.confirms:
        yield say("For the best plan that closes the line by period T: wrm solve --contain-by T")
    else:
        yield say("For the best plan that contains the fire by period T: wrm solve --contain-by T")


def _ranking(options: Options, best: Option) -> str:
    """Explains an optimum that is not the cheapest row."""
    cheapest = min(option.plan.totals.total_cost for option in options.options)
    if round(best.plan.totals.total_cost - cheapest, 2) <= 0:
        return ""
    if best.plan.problem.shortfall_penalty is None:
        return " " + say("Plans rank by shortfall first, then by cost.")
    return " " + say("Plans rank by cost plus the shortfall penalty.")


def _undecided(options: Options) -> str:
    return say(
        "Undecided: {periods}. No plan was found in time, and containment is not ruled out: try a"
        " longer --time-limit.",
        periods=words.periods(options.undecided),
    )
