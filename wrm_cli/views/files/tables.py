"""The rows of each result table, and the CSV files that hold them."""

import math
from codecs import BOM_UTF8
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from wrm_cli.bundle.csv_text import csv_bytes
from wrm_cli.domain.orders import Order
from wrm_cli.domain.plans.attendance import attendance
from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase, Problem
from wrm_cli.domain.problem.clock import after
from wrm_cli.domain.rules.totals import PeriodTotals, Totals
from wrm_cli.language import ENGLISH, speaking
from wrm_cli.views.files import shift_tables
from wrm_cli.views.files.shift_tables import placed
from wrm_cli.views.wording.catalogue import Wording
from wrm_cli.views.wording.dangers import dangers
from wrm_cli.views.wording.digest import already_contained, gap_of, missing_line
from wrm_cli.views.wording.margin import SAFETY_COLUMNS, safety_row
from wrm_cli.views.wording.phases import phase_word
from wrm_cli.views.wording.words import Cell, Row, tidy, timestamp

_SCHEDULE_COLUMNS = ("resource", "group", "period", "activity")
SUMMARY_COLUMNS = (
    *("status", "optimal", "containment_period", "total_cost", "resource_cost", "fire_cost"),
    *("shortfall", "line_built", "perimeter", "resources_used", "gap", "seconds", "containment"),
    *("containment_time", "stopped", "shortfall_proved", "margin", "margin_unlimited"),
    *("missing_line", "closest_period", "closest_missing_line", "closest_proved", "cost_so_far"),
    *("already_contained", "length_unit", "currency", "rules"),
    *shift_tables.PROJECTED_COLUMNS,
    *SAFETY_COLUMNS,
)
LAST_COLUMNS = ("phase", "correction", "unattended_periods", "dangers")
"""They end a summary's row, even where a batch or a replay has added columns of its own."""
PROVINCE_COLUMNS = ("fires", "fires_not_contained")
"""They follow even those, for a province."""


class Table(NamedTuple):
    columns: tuple[str, ...]
    rows: list[tuple[Cell, ...]]

    def records(self) -> list[Row]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]


def csv_files(briefing: Briefing, excel: bool = False) -> dict[str, bytes]:
    """The content of each result file, by its name."""
    plan = briefing.result.plan
    files = {
        "schedule.csv": _schedule_csv(plan, excel),
        "summary.csv": csv_bytes(*summary_table(briefing), excel=excel),
        "periods.csv": csv_bytes(*periods_table(plan), excel=excel),
        "orders.csv": csv_bytes(*orders_table(plan.problem, orders_of(plan)), excel=excel),
        "reasons.csv": csv_bytes(*_reasons_table(briefing), excel=excel),
    }
    if plan.problem.rules.has_days:
        files["reliefs.csv"] = csv_bytes(*reliefs_table(plan), excel=excel)
        files["hours_left.csv"] = csv_bytes(*hours_table(plan), excel=excel)
    if plan.projection:
        files["projected_schedule.csv"] = _schedule_csv(plan.projection, excel)
    if plan.problem.province:
        from wrm_cli.views.files.fire_tables import by_fire_table, periods_by_fire_table

        files["by_fire.csv"] = csv_bytes(*by_fire_table(plan), excel=excel)
        files["periods_by_fire.csv"] = csv_bytes(*periods_by_fire_table(plan), excel=excel)
    return files


def summary_table(briefing: Briefing) -> Table:
    row = summary_row(briefing)
    return Table(tuple(row), [tuple(row.values())])


@speaking(ENGLISH)
def summary_row(briefing: Briefing) -> Row:
    """One value for each of `SUMMARY_COLUMNS` and `LAST_COLUMNS`, in that order."""
    result, past = briefing.result, briefing.past
    plan, closest = result.plan, result.closest_call
    failure = "impossible" if result.containment_impossible else "not_found"
    row: Row = {
        **totals_row(plan.problem, plan.totals),
        **_projected_row(plan),
        **margin_row(plan),
        **safety_row(result),
        "optimal": result.optimal,
        "gap": tidy_gap(gap_of(result)),
        "seconds": round(float(result.seconds), 3),
        "containment": "achieved" if plan.totals.contained else failure,
        "stopped": result.stop.value,
        "shortfall_proved": result.shortfall_proved,
        "closest_period": closest.period if closest else None,
        "closest_missing_line": tidy(closest.missing_line) if closest else None,
        "closest_proved": closest.proved if closest else None,
        "cost_so_far": tidy(past.cost) if past else 0.0,
        "already_contained": already_contained(briefing),
        "phase": phase_word(plan.problem),
        "correction": plan.problem.fire.pace if plan.problem.fire.corrected else 1,
        "unattended_periods": 0
        if already_contained(briefing)
        else len(attendance(plan).unattended),
        "dangers": "; ".join(map(Wording().message, dangers(briefing))) or None,
    }
    columns: tuple[str, ...] = (*SUMMARY_COLUMNS, *LAST_COLUMNS)
    if plan.problem.province:
        from wrm_cli.views.files.fire_tables import province_cells

        row, columns = row | province_cells(plan), (*columns, *PROVINCE_COLUMNS)
    else:
        row |= phase_cells(plan.problem)
    if row["already_contained"]:
        row |= {"status": "contained", "containment": "achieved", "missing_line": 0.0}
        row |= {"containment_period": None, "containment_time": None}
    return {column: row[column] for column in columns}


def phase_cells(problem: Problem) -> Row:
    """What differs for a fire that is overdue, or was contained before this plan."""
    fire, start = problem.fire, problem.start
    if fire.phase is Phase.OVERDUE:
        return {"containment": "unconfirmed", "missing_line": None}
    if fire.phase is Phase.CONTAINED:
        return {"containment_time": timestamp(start and after(start, -fire.phase_minutes))}
    return {}


def totals_row(problem: Problem, totals: Totals) -> Row:
    period = totals.containment_period
    return {
        "status": totals.status,
        "containment_period": period,
        "containment_time": timestamp(problem.clock(period + 1)) if period else None,
        "total_cost": tidy(totals.total_cost),
        "resource_cost": tidy(totals.resource_cost),
        "fire_cost": tidy(totals.fire_cost),
        "shortfall": totals.shortfall,
        "line_built": tidy(totals.line_built),
        "perimeter": tidy(totals.perimeter),
        "resources_used": totals.resources_used,
        "missing_line": missing_line(totals),
        "length_unit": problem.length_unit,
        "currency": problem.currency,
        "rules": problem.rules.value,
    }


def _projected_row(plan: Plan) -> Row:
    if (projection := plan.projection) is None:
        return dict.fromkeys(shift_tables.PROJECTED_COLUMNS)
    return shift_tables.projected_row(plan, totals_row(projection.problem, projection.totals))


def margin_row(plan: Plan) -> Row:
    """JSON has no infinity, so an unlimited margin is a flag."""
    margin = plan.margin if plan.problem.fire.phase is Phase.BURNING else None
    unlimited = margin == math.inf
    return {
        "margin": None if margin is None or unlimited else tidy(margin),
        "margin_unlimited": unlimited,
    }


def schedule_table(plan: Plan) -> Table:
    """Resources keep the bundle's order."""
    rows: list[tuple[Cell, ...]] = [
        (resource.name, resource.group, period, str(activity))
        for resource in plan.problem.resources
        for period, activity in plan.schedule.timeline(resource.name).items()
    ]
    if plan.problem.province:
        fires = {(name, period): fire for name, period, fire in plan.schedule.places}
        rows = [(*row, fires.get((str(row[0]), int(row[2] or 0)))) for row in rows]
    return Table(_columns(plan.problem, _SCHEDULE_COLUMNS), rows)


def _columns(problem: Problem, columns: tuple[str, ...]) -> tuple[str, ...]:
    return (*columns, *placed(problem, "fire"))


def projected_schedule_table(plan: Plan) -> Table:
    if plan.projection:
        return schedule_table(plan.projection)
    return Table(_columns(plan.problem, _SCHEDULE_COLUMNS), [])


def reliefs_table(plan: Plan) -> Table:
    return Table(
        _columns(plan.problem, shift_tables.RELIEF_COLUMNS), shift_tables.relief_rows(plan)
    )


def hours_table(plan: Plan) -> Table:
    return Table(_columns(plan.problem, shift_tables.HOURS_COLUMNS), shift_tables.hours_rows(plan))


def _schedule_csv(plan: Plan, excel: bool) -> bytes:
    """`schedule_table`, much sooner: each half of a row is encoded once, not each cell."""
    if plan.problem.province:
        return csv_bytes(*schedule_table(plan), excel=excel)

    @cache
    def line(*cells: object) -> bytes:
        return csv_bytes([*map(str, cells)], (), excel=excel)[len(BOM_UTF8) * excel :]

    parts = [csv_bytes(_SCHEDULE_COLUMNS, (), excel=excel)]
    for resource in plan.problem.resources:
        if timeline := plan.schedule.timeline(resource.name):
            who = line(resource.name, resource.group, "").removesuffix(b"\n")
            parts += (who, who.join(map(line, timeline, timeline.values())))
    return b"".join(parts)


def periods_table(plan: Plan) -> Table:
    records = [_period_row(plan.problem, period) for period in plan.totals.periods]
    return Table(tuple(records[0]), [tuple(record.values()) for record in records])


def _period_row(problem: Problem, totals: PeriodTotals) -> Row:
    start, end = (timestamp(problem.clock(totals.period + ended)) for ended in (0, 1))
    return {
        "period": totals.period,
        **({"start": start, "end": end} if start else {}),
        "perimeter": tidy(totals.perimeter),
        "line_built": tidy(totals.line_built),
        "cost": tidy(totals.cost),
        "resource_cost": tidy(totals.resource_cost),
        "fire_cost": tidy(totals.fire_cost),
        **{f"working.{group}": count for group, count in totals.working.items()},
        **{f"missing.{group}": count for group, count in totals.missing.items()},
    }


def orders_table(problem: Problem, orders: Iterable[Order]) -> Table:
    clock = cache(lambda period: [timestamp(problem.clock(period))] if problem.start else [])
    groups = {resource.name: resource.group for resource in problem.resources}
    rows: list[tuple[Cell, ...]] = [
        (
            *(o.period, *clock(o.period), o.resource, groups.get(o.resource), str(o.command)),
            (timestamp(problem.clock(o.until + 1)) or o.until) if o.until else None,
            *placed(problem, o.fire or None),
        )
        for o in orders
    ]
    time = ["time"] * bool(problem.start)
    return Table(_columns(problem, ("period", *time, "resource", "group", "order", "until")), rows)


def _reasons_table(briefing: Briefing) -> Table:
    by_name = briefing.result.plan.problem.by_name
    columns = ("kind", "resource", "group", "first_period", "last_period", "missing", "unavoidable")
    records: list[Row] = [{"kind": "shortfall", **vars(run)} for run in briefing.shortfalls]
    records += [
        {
            "kind": "not_chosen" if unused.usable else "unusable",
            "resource": unused.resource,
            "group": by_name[unused.resource].group,
            "reason": unused.reason,
        }
        for unused in briefing.unused
    ]
    header = _columns(briefing.result.plan.problem, (*columns, "reason"))
    return Table(header, [tuple(map(record.get, header)) for record in records])


def tidy_gap(gap: float) -> float | None:
    """Significant digits only, so that no positive gap reads as none. None is no bound."""
    return float(f"{gap:.6g}") if math.isfinite(gap) else None
