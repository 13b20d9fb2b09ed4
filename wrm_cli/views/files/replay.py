"""A replay's own columns and table, and its JSON."""

import json
from dataclasses import astuple, fields

from wrm_cli.domain.plans.briefing import Briefing
from wrm_cli.domain.plans.replay import Replay, Round
from wrm_cli.language import ENGLISH, speaking
from wrm_cli.views.files import tables
from wrm_cli.views.files.json_output import by_fire
from wrm_cli.views.files.tables import Table
from wrm_cli.views.wording.digest import warnings_of
from wrm_cli.views.wording.words import Row, tidy

REPLAY_COLUMNS = (
    *("every", "window", "faster", "plans", "orders_changed", "unattended_periods", "escaped"),
    *("extra_cost", "foresight_status", "foresight_period", "foresight_cost"),
    *("foresight_shortfall", "foresight_optimal"),
)


def replay_row(briefing: Briefing, replay: Replay) -> Row:
    """The summary's columns, then `REPLAY_COLUMNS`."""
    routine, ideal, extra = replay.routine, replay.foresight.plan.totals, replay.extra_cost
    cells = (
        *(routine.every, routine.window, routine.faster, len(replay.rounds)),
        *(replay.orders_changed, len(replay.history.unattended), replay.escaped),
        None if extra is None else tidy(extra),
        *(ideal.status, ideal.containment_period, tidy(ideal.total_cost), ideal.shortfall),
        replay.foresight.optimal,
    )
    own = dict(zip(REPLAY_COLUMNS, cells, strict=True))
    summary = tables.summary_row(briefing) | {"margin": None, "margin_unlimited": False}
    last = {column: summary[column] for column in tables.PROVINCE_COLUMNS if column in summary}
    return {column: summary[column] for column in tables.SUMMARY_COLUMNS} | own | last


def rounds_table(replay: Replay) -> Table:
    rows = [
        tuple(round(cell, 6) if isinstance(cell, float) else cell for cell in astuple(each))
        for each in replay.rounds
    ]
    return Table(tuple(field.name for field in fields(Round)), rows)


@speaking(ENGLISH)
def replay_json(briefing: Briefing, replay: Replay) -> str:
    history = replay.history
    content = {
        **replay_row(briefing, replay),
        "unattended": history.unattended,
        "schedule": tables.schedule_table(history).records(),
        "orders": tables.orders_table(history.problem, history.orders).records(),
        "rounds": rounds_table(replay).records(),
        "warnings": warnings_of(briefing),
        **by_fire(history),
    }
    return json.dumps(content, allow_nan=False)
