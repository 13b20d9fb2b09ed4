"""The operational rules, under which a duty is a path through time. Start at `moves`."""
