"""What `wrm advance` and `wrm undo` say they did."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.language import say, say_n
from wrm_cli.system import quoted
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import Advance, pace_of, report_words


def advance_lines(advance: Advance, solves: bool = False) -> Iterator[str]:
    """If it `solves` next, it leaves out what the solve says too."""
    problem = advance.problem
    so_far = words.money(problem, advance.cost_so_far)
    if advance.periods is None:
        why = (
            say("the fire is already contained")
            if advance.over
            else say("no whole period has passed")
        )
        why = say("no fire burns") if advance.over and problem.province else why
        yield say("Nothing changed: {why}. Cost so far: {so_far}.", why=why, so_far=so_far)
        return
    clock = words.clock(advance.earlier, advance.periods + 1)
    if advance.periods or not advance.reports:
        periods = words.count(advance.periods, "period")
        yield (
            say("Advanced {periods}, to {clock}.", periods=periods, clock=clock)
            if clock
            else say("Advanced {periods}.", periods=periods)
        )
    else:
        yield (
            say("No time has passed: it is still {clock}.", clock=clock)
            if clock
            else say("No time has passed.")
        )
    yield from _reported(say("Taken in"), advance.reports, advance.earlier)
    line, cost = words.length(problem, advance.step_line), words.money(problem, advance.step_cost)
    is_own = advance.periods and all(told.kind != "joined" for told in advance.reports)
    if is_own and advance.contained and not advance.step_line:
        yield say("This step: {cost}. So far: {so_far}.", cost=cost, so_far=so_far)
    elif is_own and advance.step_line >= 0:
        yield say(
            "This step: {line} of line for {cost}. So far: {so_far}.",
            line=line,
            cost=cost,
            so_far=so_far,
        )
    else:
        yield say(
            "So far: {length} of line, and {so_far}.",
            length=words.length(problem, advance.line_so_far),
            so_far=so_far,
        )
    if advance.violations:
        yield say_n(
            "{count:,} broken rule recorded and carried forward.",
            "{count:,} broken rules recorded and carried forward.",
            len(advance.violations),
        )
    if problem.province:
        yield from _each_fire(advance, solves)
    else:
        yield from [_contained(advance)] if advance.contained else _burning(advance)
    if advance.pace != 1 and not (advance.contained or solves):
        yield say(
            "The fire is growing {pace:g} times as fast as forecast. Plans allow for it.",
            pace=advance.pace,
        )
    if not (advance.over or solves):
        yield say("Next: wrm solve {path}", path=quoted(str(advance.bundle)))


def undo_lines(
    number: int, periods: int, reports: Sequence[Told], problem: Problem | None
) -> Iterator[str]:
    """`problem` is the one that is back, if it can be read."""
    again = (
        " " + say("It is {time} again.", time=words.clock(problem, 1))
        if problem and problem.start
        else ""
    )
    yield (
        say(
            "Undid step {number}, of {periods}.",
            number=number,
            periods=words.count(periods, "period"),
        )
        + again
    )
    yield from _reported(say("Taken back"), reports, problem) if problem else ()


def _reported(title: str, reports: Sequence[Told], problem: Problem) -> Iterator[str]:
    for fire, own in groupby(reports, lambda told: told.fire):
        heading = say("{title} for {fire}", title=title, fire=fire) if fire else title
        yield f"{heading}: {'; '.join(report_words(problem, told) for told in own)}."


def _each_fire(advance: Advance, solves: bool) -> Iterator[str]:
    """Fires that were over before this step are only counted. A plan tells of those that burn."""
    problem, named = advance.problem, {told.fire for told in advance.reports}
    minutes, quiet = (advance.periods or 0) * problem.period_minutes, 0
    for site in problem.province.sites if problem.province else ():
        one, is_named = fires_of(problem)[site.name], bool(named & {site.name, site.whole})
        if one.fire.phase is not Phase.CONTAINED:
            yield from [_still_burning(site.name, one)] * (is_named or not solves)
        elif one.longest_guard:
            until = words.when(one, one.longest_guard + 1)
            yield say(
                "{fire}: CONTAINED. The guard stays until {time}.", fire=site.name, time=until
            )
        elif is_named or one.fire.phase_minutes < minutes:
            yield say("{fire}: CONTAINED.", fire=site.name)
        else:
            quiet += 1
    if advance.over:
        yield say("No fire burns, and everyone is home.")
    elif quiet and not solves:
        yield say_n(
            "{count} fire was contained before.", "{count} fires were contained before.", quiet
        )


def _still_burning(name: str, one: Problem) -> str:
    if one.fire.phase is Phase.OVERDUE:
        return say("{fire}: NOT YET CONFIRMED. Its line should have closed.", fire=name)
    fields = {
        "fire": name,
        "length": words.length(one, max(0, one.perimeter[0] - one.opening_growth)),
        "duration": words.duration(one.horizon * one.period_minutes),
    }
    if (pace := pace_of(one)) == 1:
        return say("{fire}: {length} open, with {duration} of forecast left.", **fields)
    return say(
        "{fire}: {length} open, with {duration} of forecast left, at {pace:g} times its pace.",
        pace=pace,
        **fields,
    )


def _contained(advance: Advance) -> str:
    problem = advance.problem
    if problem.fire.phase is not Phase.CONTAINED:
        return say("CONTAINED. That cost includes everyone's trip home.")
    if guard := problem.longest_guard:
        return say(
            "CONTAINED, as reported. The guard stays until {time}.",
            time=words.when(problem, guard + 1),
        )
    left = (
        say("Everyone is home: the fire is over.")
        if advance.over
        else say("Some have yet to get home.")
    )
    return say("CONTAINED, as reported. {left}", left=left)


def _burning(advance: Advance) -> Iterator[str]:
    problem = advance.problem
    if any(told.kind == "forecast" for told in advance.reports):
        if line := advance.line_taken_off:
            yield say(
                "Line taken off the new forecast: {length}.", length=words.length(problem, line)
            )
        if loss := advance.loss_taken_off:
            yield say("Loss taken off the new forecast: {cost}.", cost=words.money(problem, loss))
    if problem.fire.phase is Phase.OVERDUE:
        yield say("NOT YET CONFIRMED. The line should have closed; the fire counts as burning.")
        return
    # The table's first period ends later than now.
    reckoned = problem.perimeter[0] - (problem.opening_growth if problem.confirms else 0)
    now = next((told.value or 0 for told in advance.reports if told.kind == "open"), reckoned)
    yield (
        say(
            "Open perimeter: {length}. Forecast left: {periods}.",
            length=words.length(problem, now),
            periods=words.count(problem.horizon, "period"),
        )
    )
