"""Pages that open offline: the `report` on one plan, the `batch_report` and the `history_report`.

Start at `report.document`, which hands charts and tables to the templates through `report.page`.
"""
