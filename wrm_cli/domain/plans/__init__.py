"""Checked schedules, and what is read from them. Start at `plan`."""
