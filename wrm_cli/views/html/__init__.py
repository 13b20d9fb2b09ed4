"""Pages that open offline: the `report` on one plan, and the `batch_report` on many.

Start at `report.document`, which hands charts and tables to the templates through `report.page`.
"""
