"""The result tables as pandas DataFrames, for notebooks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from wrm_cli.domain.briefing import Briefing
from wrm_cli.domain.result import Result
from wrm_cli.views.tables import result_tables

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

    return Frames(
        **{
            name: pandas.DataFrame(table.rows, columns=list(table.columns))
            for name, table in result_tables(Briefing(name="", result=result)).items()
        }
    )
