"""The verdict on a province. Each fire has an end of its own, so it counts and names them."""

from collections.abc import Mapping

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import End, Prospect, ends_of, whole_ends
from wrm_cli.domain.problem import Phase, Problem, Province
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.language import say, say_n
from wrm_cli.views.wording import words
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.facts import Verdict
from wrm_cli.views.wording.fire_rows import end_text
from wrm_cli.views.wording.places import place_name

_MOST_NAMES = 3


def province_outcome(problem: Problem, totals: Totals, happened: bool = False) -> Verdict:
    ends = whole_ends(problem, totals)
    burning = {name: end for name, end in ends.items() if end.prospect < Prospect.CONTAINED}
    if not ends:
        return Verdict(True, say("NO FIRE"), say("in the province."))
    if not burning:
        detail = say_n(
            "the province's one fire no longer burns.",
            "none of the {count:,} fires still burns.",
            len(ends),
        )
        return Verdict(True, say("ALL CONTAINED:"), detail)
    if names := _with(ends, Prospect.OPEN):
        detail = say_n(
            "within its forecast: {names} ({count:,} of {burning:,} burning)",
            "within their forecasts: {names} ({count:,} of {burning:,} burning)",
            len(names),
            names=words.listing(names, _MOST_NAMES),
            burning=len(burning),
        )
        return Verdict(False, say("NOT CONTAINED"), detail)
    if names := _with(ends, Prospect.OVERDUE):
        listed = words.listing(names, _MOST_NAMES)
        detail = say("the line should have closed at {names}", names=listed)
        return Verdict(False, say("REPORT OVERDUE:"), detail)
    if happened:
        return Verdict(True, say("ALL CONTAINED:"), _last(problem, burning, False))
    if not problem.confirms:
        return Verdict(True, say("TO BE CONTAINED:"), _last(problem, burning, False))
    word = say_n("LINE EXPECTED TO CLOSE:", "LINES EXPECTED TO CLOSE:", len(burning))
    return Verdict(True, word, _last(problem, burning, True))


def final_outcome(province: Province, over: bool) -> Verdict:
    """On its costs."""
    burning = (site.whole for site in province.sites if site.fire.phase is not Phase.CONTAINED)
    if names := list(dict.fromkeys(burning)):
        detail = say_n(
            "{names} is not contained. These are the costs so far.",
            "{names} are not contained. These are the costs so far.",
            len(names),
            names=words.listing(names, _MOST_NAMES),
        )
        return Verdict(False, say("NOT FINAL:"), detail)
    if not province.sites:
        return Verdict(True, say("NO FIRE"), say("in the province."))
    rest = say("Any guard and the trips home are still to come.")
    return Verdict(True, say("ALL CONTAINED."), say("Everyone is released.") if over else rest)


def checked_fires(problem: Problem, totals: Totals) -> list[tuple[str, str]]:
    """A label and a line for each fire and sector, of any schedule."""
    ends = ends_of(problem, totals)

    def told(name: str, one: Problem) -> str:
        own = totals.by_fire[name]
        if one.fire.phase is not Phase.BURNING:  # No line counts there.
            return say(
                "{end}; {cost}; shortfall {shortfall:,}",
                end=end_text(one, ends[name]),
                cost=words.money(one, own.total_cost),
                shortfall=own.shortfall,
            )
        return say(
            "{end}; {built} of line for {perimeter}; {cost}; shortfall {shortfall:,}",
            end=end_text(one, ends[name]),
            built=words.length(one, own.line_built),
            perimeter=words.length(one, own.perimeter),
            cost=words.money(one, own.total_cost),
            shortfall=own.shortfall,
        )

    return [(place_name(problem, name), told(name, one)) for name, one in fires_of(problem).items()]


def province_projection(projection: Plan) -> str:
    problem = projection.problem
    ends = whole_ends(problem, projection.totals)
    if names := _with(ends, Prospect.OPEN):
        return say_n(
            "{names} is still open after {duration}",
            "{names} are still open after {duration}",
            len(names),
            names=words.listing(names, _MOST_NAMES),
            duration=length_of(problem, problem.horizon),
        )
    if not (last := max((end.closes for end in ends.values()), default=0)):
        return say("no line is left to close")
    return say("the last line closes {when}", when=words.by_end_of(problem, last))


def _with(ends: Mapping[str, End], prospect: Prospect) -> list[str]:
    return [name for name, end in ends.items() if end.prospect is prospect]


def _last(problem: Problem, ends: Mapping[str, End], as_forecast: bool) -> str:
    periods = {name: end.closes if as_forecast else end.contained for name, end in ends.items()}
    name = max(periods, key=periods.__getitem__)
    when = words.by_end_of(problem, periods[name])
    if len(ends) == 2:
        return say("both fires {when}; {name} is the last", name=name, when=when)
    return say_n(
        "{name} {when}",
        "all {count:,} fires {when}; {name} is the last",
        len(ends),
        name=name,
        when=when,
    )
