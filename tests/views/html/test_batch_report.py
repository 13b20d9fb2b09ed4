from tests.browsers import PATIENCE, chromium
from tests.views.batches import MARKUP, ROWS
from wrm_cli.domain.settings import Settings
from wrm_cli.views.html.batch_report import batch_html, figures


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


def test_a_failure_is_told_without_the_folder_that_holds_the_fires(tmp_path):
    table = tmp_path / "2019" / "a" / "fire.csv"
    failed = ROWS[-1] | {"fire": "2019/a", "error": f"{table}, row 2: is blank"}
    html = batch_html([failed], Settings(), total=1)
    assert f">{table.relative_to(tmp_path)}, row 2: is blank" in html


def test_the_report_is_drawn_offline_and_names_stay_text(tmp_path):
    (tmp_path / "report.html").write_text(batch_html(ROWS, Settings(), 6), encoding="utf-8")
    errors = []
    with chromium() as browser:
        page = browser.new_page(offline=True)
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("body[data-charts=drawn]")
        assert page.locator("path.box").count() == 4
        labels = page.locator(".plot").last.locator(".ytick").all_text_contents()
        assert labels == ["2019", MARKUP, "(top folder)"]
        assert page.locator("main img").count() == 0
    assert errors == []
