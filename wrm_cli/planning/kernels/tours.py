"""The two passes that find one resource's best tour of a province. See `province.best_tour`."""

from math import inf

from wrm_cli.planning.kernels.compiling import Counts, CountTable, Cube, Table, compiled


@compiled
def fly(value: Cube, pad: int, steps: int, move: CountTable, reward: Table) -> None:
    count, periods = reward.shape
    for step in range(steps):
        for fire in range(count):
            now = value[pad + step, fire]
            for other in range(count):
                before = value[pad + step - 1 - move[other, fire], other]
                for column in range(periods + 1):
                    now[column] = max(now[column], before[column])
            for column in range(periods):
                now[column] += reward[fire, step + column] if step + column < periods else -inf
            now[periods] += reward[fire, step]


@compiled
def go_home(
    value: Cube, pad: int, home: Counts, wage: float, closed: Counts, last: int, gain: Table
) -> None:
    periods = gain.shape[1] - 1
    for length in range(1, len(gain) + 1):
        row = gain[length - 1]
        row[:] = -inf
        for fire in range(len(home)):
            before = value[pad + length - 1 - home[fire], fire]
            for column in range(periods + 1):
                row[column] = max(row[column], before[column])
        for column in range(periods + 1):
            leaves = column if column < periods else 0
            barred = closed[min(leaves + length, last)] > closed[leaves]
            row[column] = -inf if barred else row[column] - wage * length


@compiled
def chain(to_go: Table, gain: Table, rest: int, sleep: int, fresh: int) -> None:
    plenty = to_go.shape[1] - 1
    for period in range(gain.shape[1] - 2, -1, -1):
        now = to_go[period]
        for left in range(plenty + 1):
            now[left] = to_go[period + 1, left]
        for length in range(1, len(gain) + 1):
            earned, rested = gain[length - 1, period], to_go[period + length + rest]
            if earned > -inf:
                slept = to_go[period + length + sleep, fresh] if plenty else -inf
                for left in range(length, plenty):
                    now[left] = max(now[left], max(rested[left - length], slept) + earned)
                now[plenty] = max(now[plenty], max(rested[plenty], slept) + earned)
