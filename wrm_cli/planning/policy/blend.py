"""Makes one plan out of several, by giving each resource the timeline that it has in any of them.

The search knows one ending and no standing orders. A blend is judged on two endings and on the
orders that it changes. It is a local search, which swaps one or two timelines at a time, and
ends each blend wherever its line closes. So it proves nothing.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wrm_cli.domain.orders import count_changes
from wrm_cli.domain.plans.hold import last_at_fire, latest, working_on
from wrm_cli.domain.plans.margin import faster
from wrm_cli.domain.plans.orders import orders_for
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.problem import Phase, Resource
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.rules.totals import LINE_TOLERANCE
from wrm_cli.domain.schedule import Activity, Schedule, Timeline
from wrm_cli.planning.duties.interface import Floats, Ints
from wrm_cli.planning.duties.rulebook import cut_short, fleet_class, stop_work_after
from wrm_cli.planning.duties.shares import shares_of
from wrm_cli.planning.tuning import POLICY

_LINE, _LINE_AT_MARGIN, _CALLED_OFF, _PLANNED, _CHANGES, _WORKING = range(6)
"""The rows of a timeline's effects, by period. From the last on there is one for each group."""


@dataclass(frozen=True, kw_only=True)
class Aim:
    like: Plan
    """A blend ends as this does, contained or not, and has no more avoidable shortfall."""
    margin: float = 0
    by: int | None = None
    """The last period in which it may be contained."""
    standing: Schedule | None = None
    price: float = 0
    """Of changing one standing order."""
    frozen: int = 0
    """No order up to this period may change, even at the cost of more shortfall."""


class _Option(NamedTuple):
    resource: int
    timeline: Timeline
    """As far as the horizon."""


def blend(aim: Aim, sources: Iterable[Schedule]) -> Plan | None:
    """The best blend found, starting from each source in turn. None if none meets the aim."""
    return _Blender(aim, list(sources)).best()


class _Blender:
    def __init__(self, aim: Aim, sources: list[Schedule]) -> None:
        self._aim, self._problem = aim, aim.like.whole.problem
        problem, totals = self._problem, aim.like.whole.totals
        fleet = fleet_class(problem)(problem)
        self._groups = [group.name for group in fleet.groups]
        self._need, self._most = fleet.need, fleet.most
        self._burning = problem.fire.phase is Phase.BURNING
        self._contains = self._burning and totals.contained
        last = totals.containment_period if self._contains else None
        self._allowed = totals.shortfall - fleet.unavoidable_shortfall(last or problem.horizon)
        self._forbidden = 1e3 * (totals.total_cost + aim.price + 1)
        self._line_worth = totals.total_cost / (totals.line_built or 1)
        counted = problem if self._contains else replace(problem, line_slows_fire=False)
        self._shares = shares_of(counted), shares_of(faster(counted, aim.margin))
        self._loss = np.cumsum(self._shares[0].loss)
        self._lines = np.array([shares.perimeter for shares in self._shares], float)
        self._lines[:, : problem.ignition - 1] = self._lines[:, aim.by or problem.horizon :] = (
            np.inf
        )
        self._options: list[_Option] = []
        self._starts = np.zeros((len(sources), len(problem.resources)), dtype=np.int64)
        self._effects = np.array(
            [
                e
                for index in range(len(problem.resources))
                for e in self._add_options(index, sources)
            ]
        )
        self._owner = np.array([option.resource for option in self._options])

    def best(self) -> Plan | None:
        if len(set(self._owner.tolist())) < max(1, len(self._problem.resources)):
            return None
        found = (self._improved(start) for start in np.unique(self._starts, axis=0))
        for value, choice in sorted(found, key=lambda pair: pair[0]):
            if value < self._forbidden / 2 and (plan := self._plan(choice)):
                return plan
        return None

    def _add_options(self, index: int, sources: list[Schedule]) -> Iterator[Floats]:
        """Its timeline in each source, the same with its last sortie drawn out, and none at all."""
        problem, resource = self._problem, self._problem.resources[index]
        own = [source.timeline(resource.name) for source in sources]
        longer = (
            working_on(problem, resource, timeline, latest(problem, resource, timeline))
            for timeline in own
            if last_at_fire(timeline)
        )
        numbers: dict[object, int | None] = {}
        for whole in [*own, *longer, cut_short(problem, resource, {}, 0)]:
            if (key := tuple(whole.items())) not in numbers:
                timeline, changes = (
                    cut_short(problem, resource, whole, problem.horizon),
                    self._changes(resource, whole),
                )
                legal = not any(rules_of(problem).breaches(problem, resource, timeline))
                numbers[key] = len(self._options) if legal and changes is not None else None
                if legal and changes is not None:
                    self._options.append(_Option(index, timeline))
                    yield self._effects_of(resource, timeline, changes)
        usable = [number for number in numbers.values() if number is not None] or [0]
        for start, timeline in zip(self._starts, own, strict=True):
            number_of = numbers[tuple(timeline.items())]
            start[index] = usable[0] if number_of is None else number_of

    def _changes(self, resource: Resource, timeline: Timeline) -> int | None:
        """None if one of them is frozen."""
        aim = self._aim
        if aim.standing is None:
            return 0
        both = aim.standing.timeline(resource.name), timeline
        before, after = (set(orders_for(aim.like, resource, each)) for each in both)
        frozen = any(order.period <= aim.frozen for order in before ^ after)
        return None if frozen else count_changes(before, after)

    def _effects_of(self, resource: Resource, timeline: Timeline, changes: int) -> Floats:
        """Were the fire to end in each period: its line, its cost and the orders that change.

        Its cost is either that of being called off then, or that of a plan made to end then.
        """
        problem, trip = self._problem, self._problem.trip(resource)
        effects = np.zeros((_WORKING + len(self._groups), problem.horizon))
        does = [timeline.get(t) for t in range(1, problem.horizon + trip + 1)]
        away = np.array([each is not None for each in does])
        works = np.array([each is Activity.WORK for each in does[: problem.horizon]])
        ahead = np.array([away[step : step + problem.horizon] for step in range(trip + 1)])
        called_off = away.cumsum()[: problem.horizon] + ahead.cumprod(axis=0)[1:].sum(axis=0)
        owed = len(cut_short(problem, resource, {}, 0))
        planned = np.maximum.accumulate(np.where(works, called_off, owed))
        fixed = 0 if resource.state.fixed_cost_paid else resource.fixed_cost
        for row, periods in ((_CALLED_OFF, called_off), (_PLANNED, planned)):
            effects[row] = resource.period_cost * periods + fixed * (periods > 0)
        line = works * np.multiply(resource.line_rate, resource.efficiency or 1)
        for row, shares in zip((_LINE, _LINE_AT_MARGIN), self._shares, strict=True):
            effects[row] = np.cumsum(line * shares.weight)
        # With no hold to keep it there, one that is stopped early gets a new order.
        stopped = np.arange(1, problem.horizon + 1) < last_at_fire(timeline) * (
            not problem.confirms
        )
        effects[_CHANGES] = np.maximum(changes, stopped)
        effects[_WORKING + self._groups.index(resource.group)] = works
        return effects

    def _improved(self, choice: Ints) -> tuple[float, Ints]:
        choice, effects, owner = choice.copy(), self._effects, self._owner
        most_paired = int((2 * POLICY.blend_cells / effects[0].size) ** 0.5)
        while True:
            whole, moves = effects[choice].sum(axis=0), effects - effects[choice[owner]]
            now, values = float(self._values(whole[None])[0]), self._values(whole + moves)
            best, enough = [int(values.argmin())], now - 1e-9 * abs(now) - 1e-9
            if values[best[0]] >= enough:
                others = np.flatnonzero(choice[owner] != np.arange(len(owner)))
                hopeful = others[np.argsort(values[others], kind="stable")[:most_paired]]
                a, b = (hopeful[side] for side in np.triu_indices(len(hopeful), 1))
                a, b = a[owner[a] != owner[b]], b[owner[a] != owner[b]]
                values = self._values(whole + moves[a] + moves[b])
                if not values.size or values.min() >= enough:
                    return now, choice
                best = [a[values.argmin()], b[values.argmin()]]
            choice[owner[best]] = best

    def _endings(self, effects: Floats) -> tuple[Ints, Ints, Floats]:
        """When each blend closes its line as forecast and at the margin, and what it lacks."""
        last = np.full(len(effects), self._problem.horizon - 1)
        if not self._contains:
            return last, last, np.zeros(len(effects))
        built = effects[:, _LINE : _LINE_AT_MARGIN + 1].swapaxes(0, 1)
        lacking = self._lines[:, None] * (1 - LINE_TOLERANCE) - built
        first, second = (
            np.where((x <= 0).any(axis=1), (x <= 0).argmax(axis=1), last) for x in lacking
        )
        least = lacking[1].min(axis=1)
        return first, second, (least > 0) * (1 + least / (self._problem.perimeter[-1] or 1))

    def _values(self, effects: Floats) -> Floats:
        aim, blends = self._aim, np.arange(len(effects))
        first, second, lacking = self._endings(effects)

        def at(row: int, period: Ints) -> Floats:
            return np.array(effects[blends, row, period])

        def loss(row: int, period: Ints) -> Floats:
            """Line saves nothing once it has closed, and each ending comes no later than that."""
            if not (toll := self._shares[row].toll)[-1]:
                return self._loss[period]
            saved = (effects[:, row, :-1] * np.diff(toll)).cumsum(axis=1)[blends, period - 1]
            return np.array(self._loss[period] - saved * (period > 0))

        def until_the_end(counts: Floats) -> Floats:
            return np.array(np.maximum(0, counts).sum(axis=1).cumsum(axis=1)[blends, second])

        working = effects[:, _WORKING:]
        missing, crowded = until_the_end(self._need - working), until_the_end(working - self._most)
        weight = POLICY.margin_weight if aim.margin else 1
        value = (1 - weight) * (at(_CALLED_OFF, first) + loss(_LINE, first))
        value += weight * (at(_PLANNED, second) + loss(_LINE_AT_MARGIN, second))
        if self._burning and not self._contains:
            value = -self._line_worth * at(_LINE, second)
        excess = np.maximum(0, missing - self._allowed) / (1e3 if aim.frozen else 1)
        value += (self._problem.shortfall_penalty or 0) * missing + aim.price * at(_CHANGES, second)
        return np.array(value + self._forbidden * (lacking + crowded + excess))

    def _plan(self, choice: Ints) -> Plan | None:
        problem, options = self._problem, (self._options[number] for number in choice.tolist())
        schedule = Schedule.of({problem.resources[o.resource].name: o.timeline for o in options})
        last = int(self._endings(self._effects[choice].sum(axis=0)[None])[1][0]) + 1
        whole = Plan.if_legal(problem, stop_work_after(problem, schedule, last))
        return whole and Plan.within(self._aim.like.problem, whole)
