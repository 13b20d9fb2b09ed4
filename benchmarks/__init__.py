"""Measurements of the real command. Run each with `python -m benchmarks.<name>`."""
