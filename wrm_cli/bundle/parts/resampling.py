"""Running totals at any times, as values at the end of each period."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise


def spans(times: Sequence[float]) -> list[range]:
    """For each whole period, the rows that describe it. A row covers the time since the last."""
    ends = range(1, int(times[-1]) + 1)
    return [range(bisect_right(times, end - 1), bisect_left(times, end) + 1) for end in ends]


def at_least(times: Sequence[float], totals: Sequence[float], time: float) -> float:
    """The next known total: however a total grows between two rows, it is not above this."""
    return totals[bisect_left(times, time)]


def interpolated(times: Sequence[float], totals: Sequence[float], time: float) -> float:
    """On a straight line between rows, the first of which is at or before the time."""
    after = bisect_left(times, time)
    if times[after] == time:
        return totals[after]
    since, base = times[after - 1], totals[after - 1]
    return round(base + (totals[after] - base) * (time - since) / (times[after] - since), 9)


def increments(totals: Sequence[float], before: float = 0) -> tuple[float, ...]:
    """Subtracted as decimals, so that 10.4 less 10.2 is 0.2."""
    exact = (Decimal(str(total)) for total in (before, *totals))
    return tuple(max(0.0, float(later - earlier)) for earlier, later in pairwise(exact))
