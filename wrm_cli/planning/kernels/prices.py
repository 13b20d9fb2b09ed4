"""Softened choices in a province's relaxation. See `province.network` and `province.market`."""

from math import exp, inf, log

import numpy as np

from wrm_cli.planning.kernels.compiling import Counts, CountTable, Cube, Table, Vector, compiled

_NEGLIGIBLE = 20
"""An arc that is dearer than the best by this much carries no flow."""


@compiled
def flows(firsts: Counts, head: Counts, cost: Vector, counts: Vector, flow: Vector) -> Vector:
    """`firsts` is each node's first arc. Fills in the flows, and returns each node's soft least."""
    to_go, inflow = np.zeros(len(firsts)), np.zeros(len(firsts))
    totals = np.ones(len(firsts))
    for node in range(len(firsts) - 2, -1, -1):
        least, total = inf, 0.0
        for arc in range(firsts[node], firsts[node + 1]):
            flow[arc] = cost[arc] + to_go[head[arc]]
            least = min(least, flow[arc])
        for arc in range(firsts[node], firsts[node + 1]):
            extra = flow[arc] - least
            flow[arc] = 0 if extra > _NEGLIGIBLE else exp(-extra) if extra else 1
            total += flow[arc]
        to_go[node], totals[node] = least - log(total) if total > 1 else least, total
    for node in range(len(firsts) - 1):
        each = (counts[node] if node < len(counts) else inflow[node]) / totals[node]
        each = each if each > 1e-14 else 0
        for arc in range(firsts[node], firsts[node + 1]):
            flow[arc] *= each
            inflow[head[arc]] += flow[arc]
    return to_go


@compiled
def limits(
    edges: Table, steps: Table, periods: CountTable, fire: Counts, end: Counts, need: Vector
) -> Vector:
    """For each choice, the price up to which it must buy to have what it needs."""
    limit = np.empty(len(fire))
    for choice in range(len(fire)):
        edge, step, period = edges[fire[choice]], steps[fire[choice]], periods[fire[choice]]
        slope = offered = 0.0
        limit[choice] = edge[0]
        for at in range(len(edge) - 1):
            slope += step[at] if period[at] <= end[choice] else 0
            if slope > 1e-9:
                offered += slope * (edge[at + 1] - edge[at])
                limit[choice] = edge[at + 1] - max(0, offered - need[choice]) / slope
                if offered >= need[choice]:
                    break
    return limit


@compiled
def purchases(
    price: Cube, usual: Vector, pays: Table, fire: Counts, softness: float, amounts: Cube
) -> Vector:
    """Turns the amounts on offer into those bought, and returns what each choice pays for them."""
    paid, half = np.zeros(len(fire)), 0.5 / softness
    for choice in range(len(fire)):
        for seller in range(len(usual)):
            asked, amount = price[fire[choice], seller], amounts[choice, seller]
            for period in range(len(amount)):
                if amount[period]:
                    cost = asked[period] - usual[seller] * pays[choice, period]
                    part = min(1.0, max(0.0, 0.5 - cost * half))
                    paid[choice] += amount[period] * part * (cost + softness * (part - 1))
                    amount[period] *= part
    return paid
