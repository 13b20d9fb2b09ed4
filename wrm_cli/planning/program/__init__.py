"""One subproblem, with the containment period fixed, and its model. Start at `subproblem`."""
