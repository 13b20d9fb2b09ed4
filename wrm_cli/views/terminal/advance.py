"""What `wrm advance` says it did."""

import json
from collections.abc import Iterator
from dataclasses import asdict

from wrm_cli.system import quoted
from wrm_cli.views.files.tables import tidy, timestamp
from wrm_cli.views.wording import words
from wrm_cli.workflows.advance import Advanced


def advance_lines(advanced: Advanced) -> Iterator[str]:
    problem, step = advanced.problem, advanced.step
    so_far = words.money(problem, advanced.so_far.cost)
    if step is None:
        why = (
            "the fire is already contained" if advanced.contained else "no whole period has passed"
        )
        yield f"Nothing changed: {why}. Cost so far: {so_far}."
        return
    clock = f", to {words.clock(problem, 1)}" if problem.start else ""
    yield f"Advanced {words.count(step.periods, 'period')}{clock}."
    yield f"This step: {words.length(problem, step.tally.line_built)} of line for " + (
        f"{words.money(problem, step.tally.cost)}. So far: {so_far}."
    )
    if step.violations:
        yield f"{words.count(len(step.violations), 'broken rule')} recorded and carried forward."
    if advanced.contained:
        yield "CONTAINED. That cost includes everyone's trip home."
        return
    if advanced.line_taken_off:
        yield f"Line taken off the new forecast: {words.length(problem, advanced.line_taken_off)}."
    if advanced.loss_taken_off:
        yield f"Loss taken off the new forecast: {words.money(problem, advanced.loss_taken_off)}."
    yield (
        f"Open perimeter: {words.length(problem, problem.perimeter[0])}. "
        f"Forecast left: {words.count(problem.horizon, 'period')}."
    )
    yield f"Next: wrm solve {quoted(str(advanced.path))}"


def advance_json(advanced: Advanced) -> str:
    problem, step = advanced.problem, advanced.step
    return json.dumps(
        {
            "bundle": str(advanced.path),
            "changed": step is not None,
            "periods": step.periods if step else 0,
            "contained": advanced.contained,
            "start": timestamp(problem.start),
            "periods_left": 0 if advanced.contained else problem.horizon,
            "open_perimeter": tidy(problem.perimeter[0]),
            "step_cost": tidy(step.tally.cost) if step else 0.0,
            "cost_so_far": tidy(advanced.so_far.cost),
            "line_so_far": tidy(advanced.so_far.line_built),
            "violations": [asdict(violation) for violation in step.violations] if step else [],
            "warnings": [str(warning) for warning in advanced.warnings],
        }
    )
