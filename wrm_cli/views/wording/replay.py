"""What came of a replay, beside the plan made with foresight."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

from wrm_cli.domain.plans.replay import Replay
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.batch import values
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.margin import percent
from wrm_cli.views.wording.words import Row


def replay_facts(replay: Replay) -> list[Fact]:
    problem, totals = replay.history.problem, replay.history.totals
    proved = sum(each.optimal for each in replay.rounds)
    plans = f"{len(replay.rounds):,}, of which {proved:,} proved best for their forecast"
    return [
        Fact("Replay", _routine(replay)),
        Fact("Cost", facts.cost_parts(problem, totals)),
        Fact("Foresight", _foresight(replay)),
        *_comparison(replay),
        Fact("Shortfall", words.count(totals.shortfall, "resource-period")),
        Fact("Unattended", _unattended(replay)),
        Fact("Line", facts.line(problem, totals)),
        Fact("Plans", f"{plans}; {words.count(replay.orders_changed, 'order')} changed"),
    ]


def _routine(replay: Replay) -> str:
    routine, problem = replay.routine, replay.history.problem
    seen = words.count(routine.window, "period") if routine.window else "the whole fire"
    speed = "as forecast" if routine.faster == 1 else f"{routine.faster:g} times as fast"
    if routine.forecast:
        told = Path(routine.forecast).name
        speed = f"as it did, against {told}" if routine.faster == 1 else f"{speed}, against {told}"
    policy = "; held until told" * problem.confirms
    policy += "; no learning" * (problem.rules.has_days and not problem.learning)
    margin = f"a {percent(problem.safety_margin)}" if problem.safety_margin else "no"
    without = f"; without {', '.join(replay.settings.without)}" if replay.settings.without else ""
    return (
        f"a new plan every {words.count(routine.every, 'period')}, on a forecast of {seen}; "
        f"the fire grew {speed}; {problem.rules} rules, {margin} safety margin{policy}{without}"
    )


def _foresight(replay: Replay) -> str:
    plan = replay.foresight.plan
    totals, period = plan.totals, plan.totals.containment_period
    ending = f"contained in period {period}" if period else "not contained"
    proof = "proved best" if replay.foresight.optimal else "not proved best"
    cost = words.money(plan.problem, totals.total_cost)
    return f"{ending}, for {cost}, with shortfall {totals.shortfall:,}; {proof}"


def _comparison(replay: Replay) -> Iterator[Fact]:
    if replay.escaped:
        yield Fact("Against it", "ESCAPED: foresight contains this fire, and re-planning did not")
    elif (extra := replay.extra_cost) is not None:
        text = f"{abs(extra):.1%} {'dearer' if extra > 0 else 'cheaper'}"
        yield Fact("Against it", text if round(extra, 3) else "the same cost, to within 0.1%")


def _unattended(replay: Replay) -> str:
    if not (idle := replay.history.unattended):
        return "never: somebody worked in every period after the first arrivals"
    return f"{words.count(len(idle), 'period')} with nobody at work: {words.periods(idle)}"


def many_replays(rows: Sequence[Row]) -> list[Fact]:
    """From the rows of a batch's table."""
    done = [row for row in rows if row["status"] != "error"]
    contained = sum(row["status"] == "contained" for row in done)
    foreseen = sum(row["foresight_status"] == "contained" for row in done)
    escaped = [str(row["fire"]) for row in done if row["escaped"]]
    extra = values(done, "extra_cost")
    spread = f"mean {fmean(extra):+.1%}, worst {max(extra):+.1%}" if extra else "none to compare"
    unattended = words.count(int(sum(values(done, "unattended_periods"))), "period")
    return [
        Fact("Replayed", f"{words.count(len(done), 'fire')}; {len(rows) - len(done):,} failed"),
        Fact("Contained", f"{contained:,}; with foresight, {foreseen:,}"),
        Fact("Escaped", f"{len(escaped):,}: {words.listing(escaped, 5)}" if escaped else "none"),
        Fact("Extra cost", spread),
        Fact("Unattended", f"{unattended} in all"),
    ]
