"""An integer program to minimise. The only module that builds on PuLP's API."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import pulp

Variable = Any
Terms = list[tuple[Variable, float]]
Sense = Literal["<=", ">=", "=="]

_SENSES = {"<=": pulp.LpConstraintLE, ">=": pulp.LpConstraintGE, "==": pulp.LpConstraintEQ}


def times(terms: Iterable[tuple[Variable, float]], factor: float) -> Terms:
    return [(variable, coefficient * factor) for variable, coefficient in terms]


class Model:
    def __init__(self) -> None:
        self._problem = pulp.LpProblem("wrm", pulp.LpMinimize)
        self.impossible = False
        """A row without variables does not hold."""
        self.priorities: dict[str, int] = {}
        """By integer variable. A solver that takes advice branches on the lowest first."""
        self._one = self.variable("one", 1)
        self.require([(self._one, 1)], "==", 1)

    def variable(
        self, name: str, upper: float, *, integer: bool = True, priority: int = 0
    ) -> Variable:
        """A variable from 0 to `upper`. Names come from indices, never from a user's text."""
        if integer:
            self.priorities[name] = priority
        category = pulp.LpInteger if integer else pulp.LpContinuous
        return self._problem.add_variable(name, 0, upper, category)

    def require(self, terms: Iterable[tuple[Variable, float]], sense: Sense, limit: float) -> None:
        expression = _expression(terms)
        if expression:
            self._problem.addConstraint(pulp.LpConstraint(expression, _SENSES[sense], rhs=limit))
        elif (sense != ">=" and limit < 0) or (sense != "<=" and limit > 0):
            self.impossible = True

    def minimise(self, terms: Iterable[tuple[Variable, float]], constant: float = 0) -> None:
        """The constant rides on a fixed variable, since files and solvers disagree about it."""
        # Never an empty objective: PuLP would add a variable of its own.
        objective = _expression(terms)
        objective[self._one] = constant
        self._problem.setObjective(objective)

    def write(self, path: Path) -> None:
        """Write LP format if the name ends in .lp, and MPS otherwise."""
        if path.suffix.lower() == ".lp":
            self._problem.writeLP(str(path))
        else:
            self._problem.writeMPS(str(path))


@dataclass(frozen=True, kw_only=True)
class Limits:
    seconds: float = 0
    """Set by the session."""
    cutoff: float | None = None
    """Only solutions below this are wanted."""
    nodes: int | None = None
    """A limit on effort that, unlike time, gives the same answer on every run."""
    gap: float = 0
    """Absolute."""
    cuts: bool = True
    """Whether cutting planes are worth their time."""
    heuristics: bool = True


@dataclass(frozen=True, kw_only=True)
class Answer:
    finished: bool
    """The solution is optimal or, if there is none, nothing lies below the cutoff."""
    values: Mapping[str, float] | None = field(default=None, repr=False)
    bound: float = float("-inf")
    """For an unfinished run: no solution below the cutoff is better than this."""

    def value(self, variable: Variable) -> int:
        return round((self.values or {}).get(variable.name, 0))

    def total(self, terms: Terms) -> int:
        return round(sum(self.value(variable) * factor for variable, factor in terms))


class SolverError(Exception):
    """The solver crashed, or its answer made no sense."""


def bundled_cbc() -> str:
    """PuLP's own binary. Its default would prefer any cbc on PATH, which differs under cron."""
    return str(pulp.PULP_CBC_CMD.pulp_cbc_path)


def merged(terms: Iterable[tuple[Variable, float]]) -> Terms:
    """One term per variable."""
    # Keyed by name, because == on PuLP's variables builds a constraint.
    by_name: dict[str, tuple[Variable, float]] = {}
    for variable, factor in terms:
        earlier = by_name.get(variable.name)
        by_name[variable.name] = variable, factor + earlier[1] if earlier else factor
    return [term for term in by_name.values() if term[1]]


def _expression(terms: Iterable[tuple[Variable, float]]) -> Any:
    return pulp.LpAffineExpression(merged(terms))
