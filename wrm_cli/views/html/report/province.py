"""The parts of a report that only a province has: its fires together, and each one alone."""

from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.shares import Prospect, Share, shares_of, whole_ends
from wrm_cli.domain.problem import Phase
from wrm_cli.language import say
from wrm_cli.views.html.report import inputs, period_charts, plan_grids
from wrm_cli.views.html.report.page import fire_colour, ink_on
from wrm_cli.views.html.report.province_map import CLOSE, NARROW, map_svg, off_the_map
from wrm_cli.views.wording.catalogue import Wording
from wrm_cli.views.wording.facts import Fact
from wrm_cli.views.wording.fire_facts import fire_facts
from wrm_cli.views.wording.fire_rows import FireRow, fire_rows, titles
from wrm_cli.views.wording.places import place_name

_MOST_NAMES = 6
_MOST_UNFOLDED = 3
_MOST_STAFFED = 40
"""With more fires than this, only their line is charted, to keep the file small."""


def glance(plan: Plan, most_names: int = _MOST_NAMES) -> dict[str, object]:
    """For the macro `fires` of `parts.html`."""
    rows = [row for block in fire_rows(plan, most_names) for row in block]
    return {"titles": titles(plan), "rows": [(row, badge(row)) for row in rows]}


def province_parts(plan: Plan, wording: Wording) -> dict[str, object]:
    assert plan.problem.province is not None
    rows = [row for block in fire_rows(plan) for row in block if row.mark]
    return {
        "glance": glance(plan),
        "maps": (map_svg(plan), map_svg(plan, NARROW)),
        "off_the_map": off_the_map(plan.problem.province),
        "fires": [_fire(plan, row, wording) for row in rows],
        "unfolded": len(rows) <= _MOST_UNFOLDED,
    }


def outcome_tile(plan: Plan) -> Fact:
    ends = whole_ends(plan.problem, plan.totals).values()
    burning = [end for end in ends if end.prospect < Prospect.CONTAINED]
    closing = sum(end.prospect is Prospect.CLOSES for end in burning)
    label = say("Fires contained") if plan.orders_given is not None else say("Lines to close")
    if not burning:
        return Fact(say("Fires burning"), "0")
    return Fact(label, say("{some:,} of {count:,}", some=closing, count=len(burning)))


def badge(row: FireRow) -> str:
    """The style of its key."""
    colour = fire_colour(row.mark) if row.mark else ""
    return colour and f"background: {colour}; color: {ink_on(colour)}"


def _fire(plan: Plan, row: FireRow, wording: Wording) -> dict[str, object]:
    assert plan.problem.province is not None
    share, site = shares_of(plan)[row.name], plan.problem.province.by_name[row.name]
    burning, staffed = share.problem.fire.phase is Phase.BURNING, _staffed(share)
    return {
        "row": row,
        "badge": badge(row),
        "name": place_name(plan.problem, row.name),
        "facts": fire_facts(plan, row.name, wording),
        "map": map_svg(plan, CLOSE, only=site.whole) if site.fire.outline else None,
        "line": (period_charts.line_chart(share), plan_grids.line_grid(share)) if burning else None,
        "staffing": {
            g.name: (period_charts.staffing_chart(share, g), plan_grids.staffing_grid(share, g))
            for g in share.problem.groups
            if g.name in staffed and len(shares_of(plan)) <= _MOST_STAFFED
        },
        "inputs": inputs.forecast_grids(share.problem) if row.prospect < Prospect.CONTAINED else {},
    }


def _staffed(share: Share) -> set[str]:
    """The groups that work there, or should."""
    periods = share.whole.totals.periods
    return {group for p in periods for group in p.working if p.working[group] or p.missing[group]}
