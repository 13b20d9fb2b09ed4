"""The final report's table: a row for each day and resource, and what is to come apart."""

from wrm_cli.domain.plans.account import Account
from wrm_cli.views.files.tables import Table
from wrm_cli.views.wording.words import Cell, tidy

ACCOUNT_COLUMNS = (
    *("part", "day", "item", "resource", "group", "hours", "work_hours", "line"),
    *("usage_cost", "fixed_cost", "spending", "damage", "final"),
)


def account_table(account: Account, final: bool, by_fire: bool = False) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            *(part, e.day, e.item.value, e.resource or None, e.group or None),
            *(round(e.hours, 4), round(e.work_hours, 4), tidy(e.line)),
            *(e.usage_cost, e.fixed_cost, round(e.spending, 2), e.damage, final),
            *[e.fire or None] * by_fire,
        )
        for part, entries in account._asdict().items()
        for e in entries or ()
    ]
    return Table((*ACCOUNT_COLUMNS, *["fire"] * by_fire), rows)
