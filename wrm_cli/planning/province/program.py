"""The integer program of a province, over some of its arcs and containment periods."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from math import inf

import numpy as np

from wrm_cli.planning.duties.interface import Bools
from wrm_cli.planning.province.fires import Fires
from wrm_cli.planning.province.machine import END
from wrm_cli.planning.province.market import Supply
from wrm_cli.planning.province.network import Network
from wrm_cli.planning.province.outcome import Measure
from wrm_cli.planning.province.relaxation import Goal
from wrm_cli.planning.province.tours import Cell, Tour
from wrm_cli.planning.solvers.model import Answer, Model, Terms, Variable, times


class Program:
    def __init__(self, fires: Fires, network: Network, goal: Goal, allowed: Bools) -> None:
        self._fires, self._network, self.model = fires, network, Model()
        self._supply = Supply(fires, network)
        self._shortfall: Terms = []
        self._loss: Terms = []
        self._line: Terms = []
        self._most: dict[str, float] = {}
        """By variable, how many can work."""
        self._flows = self._add_flows()
        working = self._add_work(allowed)
        allowed = allowed & self._supply.possible
        self._ends = [self._add_fire(f, allowed[f], working) for f in range(len(fires))]
        self._objective = self._terms(goal.measure, "goal")
        self.model.minimise(self._objective)
        for number, (measure, value) in enumerate(goal.held):
            slack = 0 if measure.is_count else 1e-6 + 1e-9 * abs(value)
            self.model.require(self._terms(measure, f"held{number}"), "<=", value + slack)

    def value(self, answer: Answer) -> float:
        """Exactly, where the variables are whole: a solution's file has only eight digits."""
        values = [((answer.values or {}).get(v.name, 0), factor) for v, factor in self._objective]
        return sum((round(x) if abs(x - round(x)) < 1e-5 else x) * factor for x, factor in values)

    def tours(self, answer: Answer) -> Iterator[tuple[int, Tour]]:
        """With each resource's number. Unless the network is exact, they may overrun a day."""
        network = self._network
        ways: dict[int, list[int]] = defaultdict(list)
        for arc, flow in enumerate(self._flows):
            ways[int(network.tail[arc])] += [arc] * answer.value(flow)
        for source, (crew, members) in enumerate(network.kinds):
            for member in members:
                sorties: list[list[Cell]] = []
                node, goes_on = source, False
                while ways[node]:
                    arc = ways[node].pop()
                    _, time, duty, fire, sets_off = network.facts[:, arc].tolist()
                    if fire >= 0:
                        sorties += [[]] * (sets_off or time < 0)
                        sorties[-1].append((fire, max(0, time) + duty - 1))
                        goes_on |= time < 0
                    node = int(network.head[arc])
                yield member, Tour(crew, sorties, goes_on)

    def _add_flows(self) -> list[Variable]:
        network, model, count = self._network, self.model, self._supply.count
        flows = [
            model.variable(f"x{arc}", count[k], priority=1) for arc, k in enumerate(network.kind)
        ]
        balance: dict[int, Terms] = defaultdict(list)
        for flow, tail, head, fire in zip(
            flows,
            network.tail.tolist(),
            network.head.tolist(),
            network.facts[3].tolist(),
            strict=True,
        ):
            balance[tail].append((flow, 1))
            balance[head] += [(flow, -1)] * (fire != END)
        for node, terms in balance.items():
            model.require(terms, "==", count[node] if node < len(count) else 0)
        for kind, (crew, members) in enumerate(network.kinds):
            if crew.budget < inf and not network.exact:
                own = np.flatnonzero((network.kind == kind) & (network.duty > 0))
                terms = [(flows[arc], int(network.duty[arc])) for arc in own]
                model.require(terms, "<=", crew.budget * len(members))
        return flows

    def _add_work(self, allowed: Bools) -> dict[tuple[int, int, int], Terms]:
        """By fire, group and period, how many work at each rate."""
        network, supply, model = self._network, self._supply, self.model
        present: dict[tuple[int, int, int, float, int], Terms] = defaultdict(list)
        kinds: dict[object, set[int]] = defaultdict(set)
        for arc in np.flatnonzero(network.facts[3] >= 0).tolist():
            kind, fire, period = map(int, np.unravel_index(network.cell[arc], supply.rate.shape))
            crew = network.kinds[kind].crew
            own = kind if crew.resource.required else -1
            key = fire, crew.group, period, float(supply.rate[kind, fire, period]), own
            present[key].append((self._flows[arc], -1))
            kinds[key].add(kind)
        working: dict[tuple[int, int, int], Terms] = defaultdict(list)
        required: dict[int, Terms] = {
            k: [] for k, kind in enumerate(network.kinds) if kind.crew.resource.required
        }
        for number, (key, terms) in enumerate(present.items()):
            fire, group, period, rate, own = key
            most = min(supply.staff[fire, group, period], supply.count[list(kinds[key])].sum())
            work = model.variable(f"w{number}", most, integer=False)
            self._most[work.name] = most
            model.require([(work, 1), *terms], "<=", 0)
            working[fire, group, period].append((work, rate))
            required.get(own, []).append((work, 1))
        for terms in required.values():
            model.require(terms, ">=", 1)
        return working

    def _add_fire(
        self, fire: int, allowed: Bools, working: dict[tuple[int, int, int], Terms]
    ) -> dict[int, Variable]:
        """Gives the choice of each containment period."""
        fires, model, supply = self._fires, self.model, self._supply
        periods = np.flatnonzero(allowed).tolist()
        ends = {t: model.variable(f"z{fire}_{t}", 1, integer=False) for t in periods}
        # Branching on whether it still burns halves the periods, where a choice rules out one.
        still = {t: model.variable(f"y{fire}_{t}", 1) for t in periods}
        model.require([(still[t], 1) for t in periods[:1]], "==", 1)
        for t, later in zip_longest(periods, periods[1:]):
            goes_on = [] if later is None else [(still[later], 1)]
            model.require([(ends[t], 1), (still[t], -1), *goes_on], "==", 0)
        self._loss += [(end, fires.loss[fire, t]) for t, end in ends.items()]
        built: Terms = []
        kilometres: Terms = []
        for period in range(fires.periods):
            burns, line = [(still[t], 1.0) for t in periods if t >= period][:1], []
            for group, least in enumerate(fires.minimum[fire, :, period].tolist()):
                line += (rates := working.get((fire, group, period), []))
                staff: Terms = [(work, 1) for work, _ in rates]
                if staff:
                    model.require(staff + times(burns, -supply.staff[fire, group, period]), "<=", 0)
                for work, _ in staff if len(staff) > 1 else ():  # Implied, but a tighter bound.
                    model.require([(work, 1), *times(burns, -self._most[work.name])], "<=", 0)
                if least and burns:
                    missing = model.variable(f"m{fire}_{group}_{period}", least, integer=False)
                    model.require([*staff, (missing, 1), *times(burns, -least)], ">=", 0)
                    self._shortfall.append((missing, 1))
            kilometres += times(line, 1 / fires.weight[fire, period])
            built += line
            if fires.burning[fire] and (period in ends or fires.slowed):
                built = self._add_line(fire, period, built, ends)
        if fires.burning[fire] and fires.periods in ends:
            most = float((supply.line[fire] / fires.weight[fire]).sum())
            lost = model.variable(f"l{fire}", most, integer=False)
            model.require([(lost, -1), *kilometres], ">=", 0)
            model.require([(lost, 1), (ends[fires.periods], -most)], "<=", 0)
            self._line.append((lost, -1))
        return ends

    def _add_line(self, fire: int, period: int, built: Terms, ends: dict[int, Variable]) -> Terms:
        """The line so far that is of use, which must be enough for any end up to now."""
        fires, model = self._fires, self.model
        useful = model.variable(f"u{fire}_{period}", fires.need[fire, -1], integer=False)
        model.require([(useful, -1), *built], ">=", 0)
        needs = [
            (end, -fires.need[fire, t] * (1 - 5e-10)) for t, end in ends.items() if t <= period
        ]
        model.require([(useful, 1), *needs], ">=", 0)
        saves = np.append(fires.saves[fire], 0)
        self._loss.append((useful, saves[period + 1] - saves[period]))
        return [(useful, 1)]

    def _terms(self, measure: Measure, name: str) -> Terms:
        if measure.too_late is not None:
            wholes = np.unique(self._fires.whole).tolist()
            late = [self.model.variable(f"{name}_{whole}", 1) for whole in wholes]
            for fire, ends in enumerate(self._ends):
                if own := [(end, -1.0) for t, end in ends.items() if measure.too_late[fire, t]]:
                    self.model.require([(late[self._fires.whole[fire]], 1), *own], ">=", 0)
            return [(each, 1) for each in late]
        wages = measure.wages * self._network.wages[0] + measure.late_wages * self._network.wages[1]
        return [
            *((self._flows[arc], float(wages[arc])) for arc in np.flatnonzero(wages)),
            *times(self._shortfall, measure.shortfall),
            *times(self._loss, measure.loss),
            *times(self._line, measure.line),
        ]
