"""Cells of text to named columns of numbers, flags, names and times."""
