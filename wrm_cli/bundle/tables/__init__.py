"""Cells of text to named columns of numbers, flags, names and times.

Start at `table`. `columns` lists every column with its spellings, and `headings` says which table
has which.
"""
