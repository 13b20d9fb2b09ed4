"""Plans without a solver: each resource in turn takes the duty that adds the most."""

from collections.abc import Iterator

import numpy as np

from wrm_cli.planning.fleet import Fleet, Floats
from wrm_cli.planning.question import Question
from wrm_cli.planning.roster import Pick, Roster

_PRICE_TRIES = 7


def first_rosters(fleet: Fleet, periods: int) -> Iterator[Roster]:
    """The shortest all-out effort found that contains the fire, then one over all periods."""
    targets = [fleet.line_target(perimeter) for perimeter in fleet.problem.perimeter]
    candidates = [t for t in range(1, periods + 1) if fleet.reach[t - 1] >= targets[t - 1]]
    index = 0
    while index < len(candidates):
        roster = all_out(fleet, candidates[index])
        if roster.line >= targets[roster.periods - 1]:
            yield roster
            break
        index += 1 + index // 3
    yield all_out(fleet, periods)


def all_out(fleet: Fleet, periods: int) -> Roster:
    """Fill the missing places, then build the most line, whatever it costs."""
    return _fill(fleet, periods, None)


def thrifty(question: Question, price: float) -> Roster | None:
    """Buy only line that costs less than a price, sought near the given one, that buys enough."""
    low, high, best = 0.0, np.inf, None
    price = price or 1e-9
    for _ in range(_PRICE_TRIES):
        roster = _fill(question.fleet, question.periods, price)
        if roster.line < (question.min_line or 0):
            low = price
        else:
            high, best = price, roster
        price = min(1.5 * low, (low + high) / 2) if low else high / 1.5
    return best


def _fill(fleet: Fleet, periods: int, price: float | None) -> Roster:
    worth = fleet.rate[:, :periods] * (1 if price is None else price)
    wage = fleet.period_cost * (price is not None)
    fee = (fleet.calendar_cost - fleet.idle_cost[fleet.calendar_kind]) * (price is not None)
    urgency = (worth.sum(axis=1) + wage * periods).max(initial=0) + fee.max(initial=0) + 1
    working = np.zeros((len(fleet.groups), periods), dtype=np.int64)
    gain = worth.max(axis=1, initial=0) - wage
    picks = []
    for kind in np.lexsort((fleet.period_cost, -gain, ~fleet.required)):
        group, choices = fleet.group[kind], _Choices(fleet, kind, periods, price is None)
        need, most = fleet.need[group, :periods], fleet.most[group, :periods]
        cost = fee[choices.calendar] + wage[kind] * choices.last
        for _ in range(fleet.count[kind]):
            free = working[group] < most
            value = (worth[kind] + fleet.required[kind]) * free + urgency * (working[group] < need)
            net = np.where(choices.last > 0, choices.totals(value) - cost, 0)
            if net.max() <= 0:
                break
            calendar, last = int(choices.calendar[net.argmax()]), int(choices.last[net.argmax()])
            works = fleet.presence(calendar, last, periods) & (value > 0)
            if not works.any():  # The gain was only rounding error.
                break
            working[group] += works
            picks.append(Pick(calendar, int(np.flatnonzero(works)[-1]) + 1))
    return Roster(fleet, periods, tuple(picks))


class _Choices:
    """One kind's duties, or only those that last to the end of a shift."""

    def __init__(self, fleet: Fleet, kind: int, periods: int, whole_shifts: bool) -> None:
        shifts = np.arange(*np.searchsorted(fleet.shift_kind, (kind, kind + 1)))
        shifts = shifts[fleet.shift_first[shifts] <= periods]
        self._opens = fleet.shift_first[shifts] - 1
        self._closes = np.minimum(fleet.shift_last[shifts], periods)
        self._leader = np.arange(len(shifts)) + 1 - fleet.shift_number[shifts].astype(int)
        sizes = np.maximum(1, (self._closes - self._opens) * (not whole_shifts))
        self._shift = np.repeat(np.arange(len(shifts)), sizes)
        self.last = np.arange(sizes.sum()) + (self._closes - sizes.cumsum() + 1)[self._shift]
        self.calendar = fleet.shift_calendar[shifts][self._shift]

    def totals(self, value: Floats) -> Floats:
        so_far = np.append(0, value.cumsum())
        whole = so_far[self._closes] - so_far[self._opens]
        earlier = whole.cumsum() - whole
        before = earlier - earlier[self._leader] - so_far[self._opens]
        totals: Floats = before[self._shift] + so_far[self.last]
        return totals
