"""Fires, plans and the rule check. No I/O, PuLP or pandas."""
