"""The tables of reliefs, and of hours left today, under the operational rules."""

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.reliefs import handovers_of
from wrm_cli.domain.plans.shifts import hours_left
from wrm_cli.language import say
from wrm_cli.views.html.report.page import TextTable
from wrm_cli.views.wording.days import length_of
from wrm_cli.views.wording.places import place_name
from wrm_cli.views.wording.shifts import relief_text, stay_text, when


def reliefs_grid(plan: Plan) -> TextTable:
    problem = plan.problem
    rows = [
        (
            when(plan, t, fire),
            *([place_name(problem, fire)] if fire else ()),
            *(resource.name, relief_text(problem, t, relief), stay_text(plan, then, onward)),
        )
        for t, resource, then, relief, fire, onward in handovers_of(plan)
        if relief
    ]
    where = [say("Fire")] if problem.province else []
    columns = say("When"), *where, say("Stops work"), say("Relieved by"), say("Then")
    return TextTable(columns, rows, words=len(columns))


def hours_grid(plan: Plan) -> TextTable:
    problem = plan.problem
    return TextTable.of(
        [
            {
                say("Resource"): day.resource.name,
                say("Group"): day.resource.group,
                say("Used"): length_of(problem, day.used),
                say("Left"): length_of(problem, day.left),
                say("Planned"): length_of(problem, day.planned),
                say("Day ends"): when(plan, day.day_ends + 1) if day.day_ends else "",
                say("Fresh again"): when(plan, day.fresh_from) if day.fresh_from else "",
            }
            for day in hours_left(plan)
        ],
        words=2,
    )
