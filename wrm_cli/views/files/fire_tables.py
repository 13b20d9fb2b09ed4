"""The tables that only a province has, and how its summary differs from one fire's."""

from wrm_cli.domain.plans.attendance import attendance
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import Prospect, shares_of, whole_ends
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.sites import fires_of
from wrm_cli.domain.rules.totals import Totals
from wrm_cli.language import ENGLISH, speaking
from wrm_cli.views.files import tables
from wrm_cli.views.files.tables import Table
from wrm_cli.views.wording.catalogue import COMMAND
from wrm_cli.views.wording.fire_dangers import notices_by_fire
from wrm_cli.views.wording.phases import phase_word
from wrm_cli.views.wording.words import Row, tidy

TOTALS_COLUMNS = (
    *("fire", "status", "containment_period", "total_cost", "resource_cost", "fire_cost"),
    *("shortfall", "part_of", "whole_status", "priority", "phase", "containment_time"),
    *("line_closes", "line_built", "perimeter", "missing_line", "resources_used"),
)
BY_FIRE_COLUMNS = (
    *TOTALS_COLUMNS,
    *("margin", "margin_unlimited", "projected_containment_period", "projected_containment_time"),
    *("correction", "unattended_periods", "dangers"),
)


def totals_by_fire(problem: Problem, totals: Totals) -> list[Row]:
    """`TOTALS_COLUMNS` for each fire and sector, of any schedule."""
    rows, wholes = [], whole_ends(problem, totals)
    for site in problem.province.sites if problem.province else ():
        one, own = fires_of(problem)[site.name], totals.by_fire[site.name]
        closes = wholes[site.whole].prospect >= Prospect.CLOSES
        row = tables.totals_row(one, own) | tables.phase_cells(one)
        row |= {
            "fire": site.name,
            "part_of": site.part_of or None,
            "whole_status": "contained" if closes else "not_contained",
            "priority": site.priority,
            "phase": _phase(one),
            "line_closes": own.line_closes,
        }
        if one.fire.phase is Phase.CONTAINED:
            row["containment_period"] = None
        rows.append({column: row[column] for column in TOTALS_COLUMNS})
    return rows


@speaking(ENGLISH)
def by_fire_table(plan: Plan) -> Table:
    rows, shares = totals_by_fire(plan.problem, plan.totals), shares_of(plan)
    # What has been carried out is no longer a danger.
    notices = notices_by_fire(plan) if plan.orders_given is None else {}
    for row, (name, share) in zip(rows, shares.items(), strict=True):
        ahead, fire = share.projection, share.problem.fire
        projected = tables.totals_row(ahead.problem, ahead.totals) if ahead else {}
        dangers = (COMMAND.message(n.finding) for n in notices.get(name, ()) if n.dangerous)
        row |= tables.margin_row(share) | {
            "projected_containment_period": projected.get("containment_period"),
            "projected_containment_time": projected.get("containment_time"),
            "correction": fire.pace if fire.corrected else 1,
            "unattended_periods": len(attendance(share).unattended),
            "dangers": "; ".join(dangers) or None,
        }
    return Table(BY_FIRE_COLUMNS, [tuple(row[c] for c in BY_FIRE_COLUMNS) for row in rows])


def periods_by_fire_table(plan: Plan) -> Table:
    """Each fire has the periods of its own forecast."""
    rows = [
        (*row, name)
        for name, share in shares_of(plan).items()
        for row in tables.periods_table(share).rows
    ]
    return Table((*tables.periods_table(plan).columns, "fire"), rows)


def province_cells(plan: Plan) -> Row:
    """The cells of the summary that are not those of the fires' sum, and its last columns."""
    problem, fires = plan.problem, [share.problem for share in shares_of(plan).values()]
    prospects = [end.prospect for end in whole_ends(problem, plan.totals).values()]
    own = totals_by_fire(problem, plan.totals)
    row: Row = {
        "phase": _phase(problem),
        "correction": None if any(one.fire.corrected for one in fires) else 1,
        "missing_line": tidy(sum(float(each["missing_line"] or 0) for each in own)),
        "fires": len(prospects),
        "fires_not_contained": sum(prospect < Prospect.CLOSES for prospect in prospects),
    }
    if any(one.fire.phase is Phase.OVERDUE for one in fires):
        row["phase"] = "overdue"
        if not any(_burns_on(each) for each in own):
            row |= {"containment": "unconfirmed", "missing_line": None}
    elif problem.fire.phase is Phase.CONTAINED:
        last = min(fires, key=lambda one: one.fire.phase_minutes, default=None)
        row |= {"containment_period": None, "containment_time": None}
        row |= tables.phase_cells(last) if last else {}
    return row


def _burns_on(row: Row) -> bool:
    return row["status"] != "contained" and row["phase"] != "overdue"


def _phase(problem: Problem) -> str:
    """In a province, a fire that is only taken to be contained stays too."""
    return phase_word(problem) if problem.confirms else "assumed"
