"""The rows of a batch with every kind of ending."""

from wrm_cli.views.files.batch_table import batch_row

MARKUP = "<b>bold<b> & <img src=x>"


def row(name, cost=100, **changes):
    cells = {"status": "contained", "containment": "achieved", "stopped": "proved"}
    cells |= {"total_cost": cost, "seconds": cost / 100, "currency": "EUR"} | changes
    return batch_row(name, cells | {"optimal": cells["stopped"] == "proved"})


ROWS = [
    row("2019/best"),
    row("2019/late", 200, stopped="time_limit"),
    row("2019/hopeless", 300, status="not_contained", containment="impossible"),
    row("2019/open", 400, status="not_contained", containment="not_found", stopped="time_limit"),
    row(f"{MARKUP}/near", 500, stopped="gap"),
    batch_row("bad", {"status": "error", "error": MARKUP}),
]
