"""The states that some resources can reach, numbered, with their moves in arrays."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wrm_cli.planning.duties.interface import Bools, Ints
from wrm_cli.planning.duties.sorties.moves import Contract, Move, Place, Stand, moves_from

NEVER = -1
"""The periods on duty of a move that only pads a table."""


class Machine(NamedTuple):
    """Tables are by move and state. States at the fire come first."""

    number: dict[Stand, int]
    at_fire: int
    may_end: Bools
    on_duty: Ints
    duration: Ints
    to: Ints


@lru_cache(maxsize=512)
def machine_of(contract: Contract, starts: frozenset[Stand]) -> Machine:
    found, waiting = {}, list(starts)
    while waiting:
        if (stand := waiting.pop()) not in found:
            found[stand] = moves = moves_from(contract, stand)
            waiting += [move.to for move in moves]
    stands = sorted(found)
    number = {stand: index for index, stand in enumerate(stands)}
    rows = [
        [
            (on_duty, max(1, on_duty + off_duty), number[to])
            for on_duty, off_duty, to in (*found[s], *[Move(NEVER, 0, s)] * 4)[
                : 3 + contract.required
            ]
        ]
        for s in stands
    ]
    on_duty, duration, to = np.array(rows, dtype=np.int64).reshape(-1, 3 + contract.required, 3).T
    return Machine(
        number=number,
        at_fire=sum(stand.place is Place.FIRE for stand in stands),
        may_end=np.array([stand.may_end(contract) for stand in stands], dtype=bool),
        on_duty=on_duty,
        duration=duration,
        to=to,
    )
