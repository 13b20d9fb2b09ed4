"""What `wrm advance` and `wrm undo` say they did."""

from collections.abc import Iterator, Sequence

from wrm_cli.domain.plans.told import Told
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.system import quoted
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import Advance, report_words


def advance_lines(advance: Advance, solves: bool = False) -> Iterator[str]:
    """If it `solves` next, it leaves out what the solve says too."""
    problem = advance.problem
    so_far = words.money(problem, advance.cost_so_far)
    if advance.periods is None:
        why = "the fire is already contained" if advance.over else "no whole period has passed"
        yield f"Nothing changed: {why}. Cost so far: {so_far}."
        return
    clock = words.clock(advance.earlier, advance.periods + 1)
    if advance.periods or not advance.reports:
        yield f"Advanced {words.count(advance.periods, 'period')}{clock and f', to {clock}'}."
    else:
        yield f"No time has passed{clock and f': it is still {clock}'}."
    yield from _reported("Taken in", advance.reports, advance.earlier)
    line, cost = words.length(problem, advance.step_line), words.money(problem, advance.step_cost)
    if advance.periods and advance.contained and not advance.step_line:
        yield f"This step: {cost}. So far: {so_far}."
    elif advance.periods and advance.step_line >= 0:
        yield f"This step: {line} of line for {cost}. So far: {so_far}."
    else:
        yield f"So far: {words.length(problem, advance.line_so_far)} of line, and {so_far}."
    if advance.violations:
        yield f"{words.count(len(advance.violations), 'broken rule')} recorded and carried forward."
    yield from [_contained(advance)] if advance.contained else _burning(advance)
    if advance.pace != 1 and not (advance.contained or solves):
        yield f"The fire is growing {advance.pace:g} times as fast as forecast. Plans allow for it."
    if not (advance.over or solves):
        yield f"Next: wrm solve {quoted(str(advance.bundle))}"


def undo_lines(
    number: int, periods: int, reports: Sequence[Told], problem: Problem | None
) -> Iterator[str]:
    """`problem` is the one that is back, if it can be read."""
    again = f" It is {words.clock(problem, 1)} again." if problem and problem.start else ""
    yield f"Undid step {number}, of {words.count(periods, 'period')}.{again}"
    yield from _reported("Taken back", reports, problem) if problem else ()


def _reported(title: str, reports: Sequence[Told], problem: Problem) -> Iterator[str]:
    if reports:
        yield f"{title}: {'; '.join(report_words(problem, told) for told in reports)}."


def _contained(advance: Advance) -> str:
    problem = advance.problem
    if problem.fire.phase is not Phase.CONTAINED:
        return "CONTAINED. That cost includes everyone's trip home."
    if guard := problem.longest_guard:
        return f"CONTAINED, as reported. The guard stays until {words.when(problem, guard + 1)}."
    left = "Everyone is home: the fire is over." if advance.over else "Some have yet to get home."
    return f"CONTAINED, as reported. {left}"


def _burning(advance: Advance) -> Iterator[str]:
    problem = advance.problem
    if any(told.kind == "forecast" for told in advance.reports):
        if line := advance.line_taken_off:
            yield f"Line taken off the new forecast: {words.length(problem, line)}."
        if loss := advance.loss_taken_off:
            yield f"Loss taken off the new forecast: {words.money(problem, loss)}."
    if problem.fire.phase is Phase.OVERDUE:
        yield "NOT YET CONFIRMED. The line should have closed; the fire counts as burning."
        return
    # The table's first period ends later than now.
    reckoned = problem.perimeter[0] - (problem.opening_growth if problem.confirms else 0)
    now = next((told.value or 0 for told in advance.reports if told.kind == "open"), reckoned)
    yield (
        f"Open perimeter: {words.length(problem, now)}. "
        f"Forecast left: {words.count(problem.horizon, 'period')}."
    )
