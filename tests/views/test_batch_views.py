import io
import json
import shutil

import pytest
from rich.console import Console

from wrm_cli.domain.settings import Settings
from wrm_cli.views.files.batch_table import batch_json, batch_row
from wrm_cli.views.html.batch_report import batch_html
from wrm_cli.views.html.batch_report.figures import figures
from wrm_cli.views.terminal.batch_progress import Meter
from wrm_cli.views.terminal.batch_summary import count_rows, spread_rows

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


def test_timed_out_not_containable_and_failed_are_counted_apart():
    assert count_rows(ROWS) == [
        ["Contained", "3", "1", "1", "1"],
        ["Not containable", "1", "1", "0", "0"],
        ["No containment found in time", "1", "0", "0", "1"],
        ["Failed", "1", "0", "0", "0"],
        ["All", "6", "2", "1", "2"],
    ]
    counts = json.loads(batch_json(ROWS, total=7, skipped=0))
    assert [counts[key] for key in ("not_containable", "undecided", "unfinished")] == [1, 1, 1]


def test_the_spread_leaves_out_failures_and_never_mixes_currencies():
    euros, others, _ = spread_rows([*ROWS, row("r", 9000, currency="")])
    assert euros == ["Cost (EUR)", "100", "200", "300", "400", "500"]
    assert others == ["Cost", *["9,000"] * 5]


def test_the_figures_are_cost_time_and_share_solved_by_case():
    cost, time, shares = figures(ROWS)
    assert [box["x"] for box in cost.chart.traces] == [[100, 200, 300, 400], [500]]
    assert [box["x"] for box in time.chart.traces] == [[1, 2, 3, 4], [5]]
    assert {bar["name"]: bar["x"] for bar in shares.chart.traces} == {
        "Containment model": [0.25, 0, 0],
        "Maximum-effort model": [0.25, 0, 0],
        "Not proved": [0.5, 1, 0],
        "Failed": [0, 0, 1],
    }


def test_a_report_with_no_solved_fire_says_what_failed_and_what_is_left():
    html = batch_html(ROWS[-1:], Settings(), total=3)
    assert "Fires that failed" in html
    assert "Stopped with 2 of the fires left" in html


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on PATH")
def test_the_report_is_drawn_offline_and_names_stay_text(tmp_path):
    from playwright.sync_api import sync_playwright

    (tmp_path / "report.html").write_text(batch_html(ROWS, Settings(), 6), encoding="utf-8")
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(offline=True)
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("body[data-charts=drawn]")
        assert page.locator("path.box").count() == 4
        labels = page.locator(".plot").last.locator(".ytick").all_text_contents()
        assert labels == ["2019", MARKUP, "(top folder)"]
        assert page.locator("main img").count() == 0
    assert errors == []


def test_progress_tells_the_time_left_from_the_fires_solved_in_this_run(capsys):
    now = [0]
    meter = Meter(Console(file=io.StringIO()), clock=lambda: now[0])
    meter.start(total=10, done=5)
    now[0] = 20
    meter.advance(failed=True)
    assert capsys.readouterr().err.splitlines() == [
        "5 of 10 fires done",
        "6 of 10 fires done, 1 failed, about 80 s left",
    ]
