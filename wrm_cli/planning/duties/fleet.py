"""The fleet as the planner sees it: kinds of interchangeable resources, in arrays."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.hours import minimum_of
from wrm_cli.domain.rules.totals import LINE_TOLERANCE
from wrm_cli.domain.schedule import Schedule, Timeline
from wrm_cli.planning.duties.interface import Bools, Duties, Duty, Floats, Ints, Total
from wrm_cli.planning.duties.rounding import step_of, steps_to
from wrm_cli.planning.duties.shares import shares_of
from wrm_cli.planning.tuning import SIZES


@dataclass(frozen=True)
class Kind:
    """Resources that can swap duties without changing anything but the names."""

    resources: tuple[Resource, ...]
    fixed_cost: float
    idle_cost: float

    @property
    def sample(self) -> Resource:
        return self.resources[0]


class Fleet(ABC):
    """Arrays by kind and group. Period t is column t - 1. A set of rules fills in the duties.

    Everything is sorted by name, so the order of the input's rows cannot change a plan.
    """

    can_work: Bools
    """By kind and period."""
    most_shifts: int
    """No duty has more."""
    is_flexible = False
    """Whether duties can shift and stretch. Then one period's prices suit its neighbours too."""
    tells_orders_apart = True
    """Whether a model can count changed orders. Then a kind shares its standing orders too."""

    def __init__(
        self,
        problem: Problem,
        standing: Schedule | None = None,
        stride: int = 1,
        burns_on: bool = False,
    ) -> None:
        """A `stride` above 1 may skip duties: enough to make a plan from, but not a bound.

        If the fire `burns_on`, the costs end with the forecast, as those of the totals do,
        and line counts by its length. Otherwise every rate is weighted by the fire's `shares`.
        """
        self.burns_on, self.shares = burns_on, shares_of(problem)
        self.last_paid = problem.horizon if burns_on else sys.maxsize
        self.problem, self.standing = problem, standing or Schedule()
        self.groups = sorted(problem.groups, key=lambda group: group.name)
        self.kinds = self._kinds(self.standing if self.tells_orders_apart else Schedule())
        names = [group.name for group in self.groups]
        self.group = ints(names.index(kind.sample.group) for kind in self.kinds)
        self.count = ints(len(kind.resources) for kind in self.kinds)
        self.required = np.array([kind.sample.required for kind in self.kinds], dtype=bool)
        self.period_cost = np.array([kind.sample.period_cost for kind in self.kinds], dtype=float)
        self.idle_cost = np.array([kind.idle_cost for kind in self.kinds], dtype=float)
        self.rate = np.zeros((len(self.kinds), problem.horizon))
        for row, kind in zip(self.rate, self.kinds, strict=True):
            row[:] = np.multiply(kind.sample.line_rate, kind.sample.efficiency or 1)
        self.rate *= 1 if burns_on else self.shares.weight
        self._index_duties(stride)
        self._index_limits()

    @staticmethod
    @abstractmethod
    def timing(problem: Problem, resource: Resource) -> Hashable:
        """Equal for two resources only if they have the same duties."""

    @staticmethod
    @abstractmethod
    def timeline(
        problem: Problem,
        resource: Resource,
        start: int,
        works: Collection[int],
        rests: Iterable[int],
    ) -> Timeline:
        """The shortest way to do this work within a duty, or to be left idle if there is none."""

    @staticmethod
    @abstractmethod
    def workable(problem: Problem, resource: Resource) -> Bools:
        """The periods in which some duty might let it work."""

    @staticmethod
    @abstractmethod
    def why_no_duty(problem: Problem, resource: Resource) -> str:
        """Of one that is not withdrawn, and can work in no period."""

    @staticmethod
    @abstractmethod
    def obstacle(problem: Problem, resource: Resource, period: int) -> str:
        """Why one that can work in other periods cannot in this one."""

    @abstractmethod
    def _index_duties(self, stride: int) -> None:
        """Set `can_work` and `most_shifts`."""

    @abstractmethod
    def duties(self, periods: int, cost_weight: float) -> Duties:
        """Enough to hold a best plan whose work ends by this period."""

    @abstractmethod
    def size(self, periods: int) -> int:
        """About how many numbers it takes to price those duties."""

    def is_large(self, periods: int) -> bool:
        """Whether pricing takes long enough to be rationed, and plans must come from rounding."""
        return self.size(periods) > SIZES.large_duty_list

    def speed_up(self, periods: int) -> None:  # noqa: B027
        """Load compiled loops, if it has any and much work on so many periods would repay that."""

    def needs_reliefs(self, periods: int) -> bool:
        return periods > max((r.max_daily_periods for r in self.problem.resources), default=0)

    @abstractmethod
    def chooser(
        self, kind: int, periods: int, cost_weight: float
    ) -> Callable[[Floats], Duty | None]:
        """From a reward per period to one kind's best duty, if any beats idleness."""

    @abstractmethod
    def cost(self, duty: Duty) -> float: ...

    @abstractmethod
    def wages(self) -> Floats:
        """By kind, no duty costs less per period at the fire."""

    @abstractmethod
    def stamina(self) -> Floats:
        """By kind and period, no resource has worked for more periods so far."""

    def _kinds(self, standing: Schedule) -> list[Kind]:
        problem = self.problem
        alike: dict[tuple[float, float, object], list[Resource]] = {}
        for resource in sorted(problem.resources, key=lambda r: (r.group, r.name)):
            fixed = 0 if resource.state.fixed_cost_paid else resource.fixed_cost
            trip = len(self.timeline(problem, resource, 1, (), ()))
            others = (
                self.timing(problem, resource),
                resource.group,
                resource.line_rate,
                resource.efficiency,
                resource.period_cost,
                resource.required and resource.name,
                trip,
                resource.state.on_this_fire and bool(standing.assignments),
                tuple(standing.timeline(resource.name).items()),
            )
            idle = fixed + resource.period_cost * min(trip, self.last_paid) if trip else 0
            alike.setdefault((fixed, idle, others), []).append(resource)
        return [Kind(tuple(resources), *key[:2]) for key, resources in alike.items()]

    def _index_limits(self) -> None:
        shape = len(self.groups), self.problem.horizon
        self.membership = (self.group == np.arange(shape[0])[:, None]).astype(float)
        available = (self.membership @ (self.can_work * self.count[:, None])).astype(int)
        everyone = len(self.problem.resources)
        limits = (everyone if n is None else n for group in self.groups for n in group.maximum)
        self.minimum = ints(
            n for group in self.groups for n in minimum_of(self.problem, group)
        ).reshape(shape)
        self.most: Ints = np.minimum(ints(limits).reshape(shape), available)
        self.need: Ints = np.minimum(self.minimum, self.most)
        """The part of the minimum that some plan could meet."""

    def counted(self, total: Total) -> Bools:
        """By kind."""
        members: Bools = self.group == total.group
        return members if total.wage is None else members & (self.period_cost == total.wage)

    def unavoidable_shortfall(self, periods: int) -> int:
        return int((self.minimum - self.need)[:, :periods].sum())

    @cached_property
    def line_step(self) -> float:
        return step_of(self.rate[self.can_work].tolist())

    @cached_property
    def cost_step(self) -> float:
        return step_of([*self.period_cost.tolist(), *(kind.fixed_cost for kind in self.kinds)])

    def line_target(self, line: float) -> float:
        """The least that counts as building this much line."""
        least, step = line * (1 - LINE_TOLERANCE), self.line_step
        return max(least, steps_to(least, step) * step * (1 - 1e-12)) if step else least

    @cached_property
    def targets(self) -> list[float]:
        """By period, the least line that contains the fire."""
        return [self.line_target(length) for length in self.shares.perimeter]

    @cached_property
    def reach(self) -> Floats:
        """No plan builds more line by each period."""
        line = np.zeros(self.most.shape)
        for index, most in enumerate(self.most):
            rates = np.repeat(self.rate * self.can_work, self.count * (self.group == index), axis=0)
            best_first = -np.sort(-rates, axis=0)
            line[index] = (best_first * (np.arange(len(rates))[:, None] < most)).sum(axis=0)
        # The best could work in every period, but not for longer than their duties last.
        reach: Floats = np.minimum(line.cumsum(axis=1), self.most_of(self.top_rate)).sum(axis=0)
        return reach

    @cached_property
    def top_rate(self) -> Floats:
        return np.array((self.rate * self.can_work).max(axis=1))

    def most_of(self, worth: Floats) -> Floats:
        """By group and period, a limit on the sum so far of a worth per kind and period worked."""
        total = np.zeros(self.most.shape)
        for index, places in enumerate(self.most.cumsum(axis=1)):
            kinds = np.flatnonzero((self.group == index) & (worth > 0))
            kinds = kinds[np.argsort(-worth[kinds])]
            filled = np.minimum(self._stamina_of_all[kinds].cumsum(axis=0), places)
            total[index] = worth[kinds] @ np.diff(filled, axis=0, prepend=0)
        return total

    @cached_property
    def _stamina_of_all(self) -> Floats:
        return np.array(self.stamina() * self.count[:, None])


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)
