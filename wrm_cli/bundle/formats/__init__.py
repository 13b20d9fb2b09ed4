"""Bytes to cells of text: CSV, YAML and workbooks, with no regard to what the cells mean.

Start at `grid`, which is what every format gives.
"""
