"""The loops of `best_tour`, in NumPy. Each fills in an array, exactly as `kernels.tours` does."""

from math import inf

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wrm_cli.planning.duties.interface import Floats, Ints


def fly(value: Floats, pad: int, steps: int, move: Ints, reward: Floats) -> None:
    """The most that a sortie has earned, by its length so far, its fire and its column."""
    count, periods = reward.shape
    padded = np.full((count, periods + steps), -inf)
    padded[:, :periods] = reward
    ahead = sliding_window_view(padded, periods, axis=1)[:, :steps].transpose(1, 0, 2)
    earns = np.concatenate((ahead, ahead[:, :, :1]), axis=2)
    rows = value.reshape(-1, periods + 1)
    before = (pad - 1 - move) * count + np.arange(count)[:, None]
    for step in range(steps):
        now = value[pad + step]
        np.maximum(now, rows[step * count :].take(before, axis=0).max(axis=0), out=now)
        now += earns[step]


def go_home(
    value: Floats, pad: int, home: Ints, wage: float, closed: Ints, last: int, gain: Floats
) -> None:
    """What a whole sortie gains, by its length and its column."""
    lengths = np.arange(1, len(gain) + 1)[:, None]
    leaves = np.append(np.arange(gain.shape[1] - 1), 0)
    gain[:] = value[pad + lengths - 1 - home, np.arange(len(home))].max(axis=1) - wage * lengths
    gain[closed[np.minimum(leaves + lengths, last)] > closed[leaves]] = -inf


def chain(to_go: Floats, gain: Floats, rest: int, sleep: int, fresh: int) -> None:
    """The most that is still to gain at base, by period and by the duty left of its day."""
    lengths, left = np.arange(1, len(gain) + 1)[:, None], np.arange(to_go.shape[1])
    after = np.where(left == left[-1], left, left - lengths)
    barred = np.where(after < 0, -inf, 0)
    rested = (lengths + rest) * len(left) + np.maximum(after, 0)
    slept = (lengths + sleep) * len(left) + fresh
    flat, gains = to_go.reshape(-1), gain.T[:, :, None]
    for period in range(len(gains) - 2, -1, -1):
        ahead = flat[period * len(left) :]
        later = ahead.take(rested)
        if len(left) > 1:
            np.maximum(later, ahead.take(slept), out=later)
            later += barred
        later += gains[period]
        np.maximum(later.max(axis=0), to_go[period + 1], out=to_go[period])
