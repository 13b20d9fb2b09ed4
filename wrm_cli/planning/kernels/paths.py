"""Shortest paths through the states and periods of one commodity, for one fire.

`costs` is by row and label. `moves` gives the label of each state's moves, and how many nodes
further on each leads. Minima are softened two at a time by a parabola, which needs no logarithm.
"""

import numpy as np

from wrm_cli.planning.kernels.compiling import (
    Counts,
    CountTable,
    IndexCube,
    Table,
    Vector,
    compiled,
)


@compiled
def _least(a: float, b: float, width: float) -> float:
    near = max(0.0, width - abs(a - b))
    return min(a, b) - near * near * (0.25 / width)


@compiled
def _share(a: float, b: float, width: float) -> float:
    """The slope of `_least` in `a`."""
    return min(1.0, max(0.0, 0.5 + (b - a) * (0.5 / width)))


@compiled
def sweep(costs: Table, moves: IndexCube, endings: Vector, width: float, to_go: Vector) -> None:
    """Fills in the least net cost from each node on, from the last period back."""
    states = len(endings)
    for node in range(len(costs) * states, len(to_go)):
        to_go[node] = endings[node % states]
    for row in range(len(costs) - 1, -1, -1):
        cost, ahead = costs[row], to_go[row * states :]
        for state in range(states):
            a = cost[moves[state, 0, 0]] + ahead[moves[state, 0, 1]]
            b = cost[moves[state, 1, 0]] + ahead[moves[state, 1, 1]]
            c = cost[moves[state, 2, 0]] + ahead[moves[state, 2, 1]]
            if moves.shape[1] > 3:
                c = min(c, cost[moves[state, 3, 0]] + ahead[moves[state, 3, 1]])
            ahead[state] = _least(a, _least(b, c, width), width) if width else min(a, min(b, c))


@compiled
def enter(entries: Table, nodes: CountTable, counts: Vector, width: float, flow: Vector) -> float:
    """Spreads each kind over its entries by their net costs. Returns the net cost of all."""
    total, stays = 0.0, np.empty(entries.shape[1])
    for kind in range(len(counts)):
        least, left = entries[kind, 0], counts[kind]
        for entry in range(1, len(stays)):
            stays[entry] = _share(least, entries[kind, entry], width)
            least = _least(least, entries[kind, entry], width)
        total += least * left
        for entry in range(len(stays) - 1, 0, -1):
            flow[nodes[kind, entry]] += left * (1 - stays[entry])
            left *= stays[entry]
    return total


@compiled
def spread(
    costs: Table,
    moves: IndexCube,
    at_fire: int,
    width: float,
    to_go: Vector,
    flow: Vector,
    presence: Vector,
) -> float:
    """Carries the flow forward, and fills in who is at the fire. Returns the number of shifts."""
    states, shifts = len(moves), 0.0
    for row in range(len(costs)):
        cost, ahead, onward = costs[row], to_go[row * states :], flow[row * states :]
        for state in range(states):
            here = onward[state]
            if here < 1e-12:
                continue
            a = cost[moves[state, 0, 0]] + ahead[moves[state, 0, 1]]
            b = cost[moves[state, 1, 0]] + ahead[moves[state, 1, 1]]
            c, last = cost[moves[state, 2, 0]] + ahead[moves[state, 2, 1]], 2
            if moves.shape[1] > 3 and cost[moves[state, 3, 0]] + ahead[moves[state, 3, 1]] < c:
                c, last = cost[moves[state, 3, 0]] + ahead[moves[state, 3, 1]], 3
            first = here * _share(a, _least(b, c, width), width)
            second = (here - first) * _share(b, c, width)
            onward[moves[state, 0, 1]] += first
            onward[moves[state, 1, 1]] += second
            onward[moves[state, last, 1]] += here - first - second
            if state < at_fire:
                presence[row - 1] += here
            elif moves[state, 0, 1] % states < at_fire:  # Only a first move reaches the fire.
                shifts += first
    return shifts


@compiled
def follow(
    costs: Table, moves: IndexCube, on_duty: CountTable, at_fire: int, to_go: Vector, node: int
) -> tuple[Counts, Counts]:
    """The best path from a node: the periods before and at the end of each sortie and shift."""
    states = len(moves)
    sorties, shifts = np.empty(2 * len(costs), np.int64), np.empty(2 * len(costs), np.int64)
    flown = worked = 0
    while node < len(costs) * states:
        row, state, move = node // states, node % states, 0
        cost, ahead = costs[row], to_go[row * states :]
        while cost[moves[state, move, 0]] + ahead[moves[state, move, 1]] > ahead[state]:
            move += 1
        node, until = row * states + int(moves[state, move, 1]), row + on_duty[move, state]
        if until > row:
            if not flown or sorties[flown - 1] < row:
                sorties[flown], flown = row, flown + 2
            sorties[flown - 1] = until
        if node % states < at_fire:
            if not worked or shifts[worked - 1] < until - 1:
                shifts[worked], worked = until - 1, worked + 2
            shifts[worked - 1] = until
    return sorties[:flown], shifts[:worked]
