"""One HTML file that opens offline."""

from wrm_cli.views.html.report.document import report_html

__all__ = ["report_html"]
