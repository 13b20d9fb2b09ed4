"""The result tables as pandas DataFrames, for notebooks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.orders import orders_of
from wrm_cli.domain.plans.result import Result
from wrm_cli.views.files import fire_tables, tables

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Frames:
    """Each has the columns of the CSV file of its name, and no rows where there is no such file."""

    schedule: DataFrame
    summary: DataFrame
    periods: DataFrame
    orders: DataFrame
    reliefs: DataFrame
    hours_left: DataFrame
    projected_schedule: DataFrame
    by_fire: DataFrame
    periods_by_fire: DataFrame


def frames(result: Result) -> Frames:
    import pandas

    plan = result.plan
    parts = (
        tables.schedule_table(plan),
        tables.summary_table(Briefing(name="", result=result)),
        tables.periods_table(plan),
        tables.orders_table(plan.problem, orders_of(plan)),
        tables.reliefs_table(plan),
        tables.hours_table(plan),
        tables.projected_schedule_table(plan),
        fire_tables.by_fire_table(plan),
        fire_tables.periods_by_fire_table(plan),
    )
    return Frames(*(pandas.DataFrame(rows, columns=list(columns)) for columns, rows in parts))
