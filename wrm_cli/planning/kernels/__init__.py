"""The innermost loops of large searches, compiled by Numba. Start at `loading`.

Each has a twin in NumPy, which small searches use, and all searches where Numba does not run.
"""
