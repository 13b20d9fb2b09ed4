"""The states that some resources can reach, numbered, with their moves in arrays."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Ints
from wrm_cli.planning.duties.sorties.moves import DutyState, Move, Stage, WorkLimits, moves_from

NEVER = -1
"""The periods on duty of a move that only pads a table."""


class Machine(NamedTuple):
    """Tables are by move and state. States at the fire come first."""

    number: dict[DutyState, int]
    at_fire: int
    may_end: Bools
    on_duty: Ints
    duration: Ints
    to: Ints


@lru_cache(maxsize=512)
def machine_of(limits: WorkLimits, starts: frozenset[DutyState]) -> Machine:
    found, waiting = {}, list(starts)
    while waiting:
        if (state := waiting.pop()) not in found:
            found[state] = moves = moves_from(limits, state)
            waiting += [move.to for move in moves]
    states = sorted(found)
    number = {state: index for index, state in enumerate(states)}
    rows = [
        [
            (on_duty, max(1, on_duty + off_duty), number[to])
            for on_duty, off_duty, to in (*found[s], *[Move(NEVER, 0, s)] * 4)[
                : 3 + limits.required
            ]
        ]
        for s in states
    ]
    on_duty, duration, to = np.array(rows, dtype=np.int64).reshape(-1, 3 + limits.required, 3).T
    return Machine(
        number=number,
        at_fire=sum(state.stage is Stage.FIRE for state in states),
        may_end=np.array([state.may_end(limits) for state in states], dtype=bool),
        on_duty=on_duty,
        duration=duration,
        to=to,
    )
