"""The results for programs and spreadsheets: CSV, JSON and DataFrames. Add names, never rename.

Start at `tables`, whose rows the other modules reuse. docs/results.md lists every column and key.
"""
