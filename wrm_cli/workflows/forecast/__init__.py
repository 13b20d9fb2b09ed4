"""A forecast from a first report, for a coordinator who has no simulator run."""

from wrm_cli.workflows.forecast.ellipse import FirstReport
from wrm_cli.workflows.forecast.table import forecast_csv
from wrm_cli.workflows.forecast.typed import figure, price_of, read_report
from wrm_cli.workflows.forecast.writing import write_forecast

__all__ = ["FirstReport", "figure", "forecast_csv", "price_of", "read_report", "write_forecast"]
