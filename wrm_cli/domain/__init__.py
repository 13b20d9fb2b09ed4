"""Fires, fleets and plans, with no files, solver or pandas.

`problem` is what there is, `rules` what may be done with it, and `plans` what is meant to be done
and what was done. Each imports only those before it.
"""
