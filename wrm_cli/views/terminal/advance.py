"""What `wrm advance` says it did."""

from collections.abc import Iterator
from dataclasses import replace

from wrm_cli.system import quoted
from wrm_cli.views.wording import words
from wrm_cli.views.wording.advance import Advance


def advance_lines(advance: Advance) -> Iterator[str]:
    problem = advance.problem
    so_far = words.money(problem, advance.cost_so_far)
    if advance.periods is None:
        why = "the fire is already contained" if advance.contained else "no whole period has passed"
        yield f"Nothing changed: {why}. Cost so far: {so_far}."
        return
    clock = ""
    if problem.start:
        before = replace(problem, start=problem.clock(1 - advance.periods))
        clock = f", to {words.clock(before, advance.periods + 1)}"
    yield f"Advanced {words.count(advance.periods, 'period')}{clock}."
    line, cost = words.length(problem, advance.step_line), words.money(problem, advance.step_cost)
    yield f"This step: {line} of line for {cost}. So far: {so_far}."
    if advance.violations:
        yield f"{words.count(len(advance.violations), 'broken rule')} recorded and carried forward."
    if advance.contained:
        yield "CONTAINED. That cost includes everyone's trip home."
        return
    if advance.line_taken_off:
        yield f"Line taken off the new forecast: {words.length(problem, advance.line_taken_off)}."
    if advance.loss_taken_off:
        yield f"Loss taken off the new forecast: {words.money(problem, advance.loss_taken_off)}."
    yield (
        f"Open perimeter: {words.length(problem, problem.perimeter[0])}. "
        f"Forecast left: {words.count(problem.horizon, 'period')}."
    )
    yield f"Next: wrm solve {quoted(str(advance.bundle))}"
