"""The result tables as pandas DataFrames, for notebooks."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from wrm_cli.domain.briefing import Briefing
from wrm_cli.domain.result import Result
from wrm_cli.views.files.tables import result_tables

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Frames:
    """Each has the columns of the CSV file of its name."""

    schedule: DataFrame
    summary: DataFrame
    periods: DataFrame
    orders: DataFrame


def frames(result: Result) -> Frames:
    import pandas

    tables = result_tables(Briefing(name="", result=result))
    wanted = (tables[field.name] for field in fields(Frames))
    return Frames(*(pandas.DataFrame(table.rows, columns=list(table.columns)) for table in wanted))
