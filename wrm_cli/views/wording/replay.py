"""What came of a replay, beside the plan made with foresight."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

from wrm_cli.domain.plans.replay import Replay
from wrm_cli.domain.plans.shares import Prospect, whole_ends
from wrm_cli.language import say, say_n
from wrm_cli.views.wording import facts, words
from wrm_cli.views.wording.batch import values
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.margin import percent
from wrm_cli.views.wording.words import Row


def replay_facts(replay: Replay) -> list[Fact]:
    problem, totals = replay.history.problem, replay.history.totals
    proved = sum(each.optimal for each in replay.rounds)
    changed = replay.orders_changed
    plans = say(
        "{count:,}, of which {proved:,} proved best for their forecast",
        count=len(replay.rounds),
        proved=proved,
    )
    return [
        Fact(say("Replay"), _routine(replay)),
        Fact(say("Cost"), facts.cost_parts(problem, totals)),
        Fact(say("Foresight"), _foresight(replay)),
        *_comparison(replay),
        Fact(say("Shortfall"), words.count(totals.shortfall, "resource-period")),
        Fact(say("Unattended"), _unattended(replay)),
        *([] if problem.province else [Fact(say("Line"), facts.line(problem, totals))]),
        Fact(
            say("Plans"),
            plans + "; " + say_n("{count:,} order changed", "{count:,} orders changed", changed),
        ),
    ]


def _routine(replay: Replay) -> str:
    routine, problem = replay.routine, replay.history.problem
    seen = words.count(routine.window, "period") if routine.window else say("the whole fire")
    speed = (
        say("as forecast")
        if routine.faster == 1
        else say("{faster:g} times as fast", faster=routine.faster)
    )
    if routine.forecast:
        told = Path(routine.forecast).name
        speed = (
            say("as it did, against {told}", told=told)
            if routine.faster == 1
            else say("{speed}, against {told}", speed=speed, told=told)
        )
    rules, margin = words.term(problem.rules), percent(problem.safety_margin)
    parts = [
        say(
            "a new plan every {periods}, on a forecast of {seen}",
            periods=words.count(routine.every, "period"),
            seen=seen,
        ),
        say("the fire grew {speed}", speed=speed),
        say("{rules} rules, a {margin} safety margin", rules=rules, margin=margin)
        if problem.safety_margin
        else say("{rules} rules, no safety margin", rules=rules),
        say("held until told") * problem.confirms,
        say("no learning") * (problem.rules.has_days and not problem.learning),
        say("without {names}", names=", ".join(replay.settings.without))
        * bool(replay.settings.without),
        facts.added(replay.settings),
    ]
    return "; ".join(filter(None, parts))


def _foresight(replay: Replay) -> str:
    plan = replay.foresight.plan
    totals, period = plan.totals, plan.totals.containment_period
    ending = say("contained in period {period}", period=period) if period else say("not contained")
    if plan.problem.province:
        prospects = [end.prospect for end in whole_ends(plan.problem, totals).values()]
        some = sum(prospect >= Prospect.CLOSES for prospect in prospects)
        ending = say("{some:,} of {count:,} contained", some=some, count=len(prospects))
    proof = say("proved best") if replay.foresight.optimal else say("not proved best")
    cost = words.money(plan.problem, totals.total_cost)
    return say(
        "{ending}, for {cost}, with shortfall {shortfall:,}; {proof}",
        ending=ending,
        cost=cost,
        shortfall=totals.shortfall,
        proof=proof,
    )


def _comparison(replay: Replay) -> Iterator[Fact]:
    if replay.escaped and replay.history.problem.province:
        yield Fact(say("Against it"), say("ESCAPED: foresight contains more of the fires"))
    elif replay.escaped:
        yield Fact(
            say("Against it"), say("ESCAPED: foresight contains this fire, and re-planning did not")
        )
    elif (extra := replay.extra_cost) is not None:
        text = (
            say("{extra:.1%} dearer", extra=extra)
            if extra > 0
            else say("{extra:.1%} cheaper", extra=abs(extra))
        )
        yield Fact(
            say("Against it"), text if round(extra, 3) else say("the same cost, to within 0.1%")
        )


def _unattended(replay: Replay) -> str:
    if not (idle := replay.history.unattended):
        return say("never: somebody worked in every period after the first arrivals")
    length = words.count(len(idle), "period")
    if fires := replay.history.unattended_fires:
        return say(
            "{length} with nobody at work at some fire: {fires}",
            length=length,
            fires=words.listing(fires, 8),
        )
    return say(
        "{length} with nobody at work: {periods}", length=length, periods=words.periods(idle)
    )


def many_replays(rows: Sequence[Row]) -> list[Fact]:
    """From the rows of a batch's table."""
    done = [row for row in rows if row["status"] != "error"]
    contained = sum(row["status"] == "contained" for row in done)
    foreseen = sum(row["foresight_status"] == "contained" for row in done)
    escaped = [str(row["fire"]) for row in done if row["escaped"]]
    extra = values(done, "extra_cost")
    mean, worst = fmean(extra or [0]), max(extra, default=0)
    spread = (
        say("mean {mean:+.1%}, worst {worst:+.1%}", mean=mean, worst=worst)
        if extra
        else say("none to compare")
    )
    unattended = words.count(int(sum(values(done, "unattended_periods"))), "period")
    return [
        Fact(
            say("Replayed"),
            say(
                "{fires}; {count:,} failed",
                fires=words.count(len(done), "fire"),
                count=len(rows) - len(done),
            ),
        ),
        Fact(
            say("Contained"),
            say(
                "{contained:,}; with foresight, {foreseen:,}",
                contained=contained,
                foreseen=foreseen,
            ),
        ),
        Fact(
            say("Escaped"),
            say("{count:,}: {names}", count=len(escaped), names=words.listing(escaped, 5))
            if escaped
            else say("none"),
        ),
        Fact(say("Extra cost"), spread),
        Fact(say("Unattended"), say("{unattended} in all", unattended=unattended)),
    ]
