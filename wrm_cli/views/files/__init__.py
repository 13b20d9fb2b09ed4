"""The results as CSV, JSON and DataFrames."""
