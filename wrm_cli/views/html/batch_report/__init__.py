"""A batch's HTML report: the paper's Figures 2-4, by case."""

from wrm_cli.views.html.batch_report.document import batch_html

__all__ = ["batch_html"]
