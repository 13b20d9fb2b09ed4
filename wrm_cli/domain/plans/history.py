"""What was carried out over several plans, joined into one schedule, and its own rule check."""

from dataclasses import dataclass, field
from functools import cached_property

from wrm_cli.domain.orders import Order
from wrm_cli.domain.plans.plan import BrokenPlanError, Plan
from wrm_cli.domain.rules.check import broken_in_history
from wrm_cli.domain.rules.totals import Totals, add_up


@dataclass(frozen=True)
class History(Plan):
    """Making one runs `broken_in_history` in place of the check of a single plan."""

    orders: tuple[Order, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if violations := tuple(broken_in_history(self.problem, self.schedule)):
            raise BrokenPlanError(violations)
        object.__setattr__(self, "totals", add_up(self.problem, self.schedule))

    @property
    def orders_given(self) -> tuple[Order, ...]:
        return self.orders

    @cached_property
    def closings(self) -> dict[str, int]:
        """Any hold has been carried out."""
        return {}

    @cached_property
    def unattended(self) -> tuple[int, ...]:
        """The periods after the first arrivals in which a fire burns and nobody works there."""
        fires = self.totals.by_fire.values() or [self.totals]
        return tuple(sorted({period for totals in fires for period in _idle(totals)}))

    @property
    def unattended_fires(self) -> list[str]:
        """In a province, those that have any such period."""
        return [name for name, totals in self.totals.by_fire.items() if _idle(totals)]


def _idle(totals: Totals) -> list[int]:
    burning = totals.periods[: totals.containment_period]
    first = next((p.period for p in burning if any(p.working.values())), 0)
    return [p.period for p in burning if p.period > first and not any(p.working.values())]
