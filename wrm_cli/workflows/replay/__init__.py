"""Runs the whole loop of solve and advance against a fire that has already happened.

`loop.replay_fire` is the loop, in memory. `files` explains what came of it, and writes that.
"""

from wrm_cli.workflows.replay.loop import foresee, replay_fire

__all__ = ["foresee", "replay_fire"]
