"""Equations 1-20 of the paper, in its symbols: the reference for tests and benchmarks."""
