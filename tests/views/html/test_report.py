"""The report, as a browser with no network shows it."""

import math
import re
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

import pytest

from tests.browsers import PATIENCE, chromium
from tests.builders import fire, resource, schedule
from tests.views.briefings import (
    CONFIRMED,
    HOSTILE,
    briefing,
    crowd,
    named,
    over,
    past,
    projected,
    small,
    two_days,
    uncontained,
)
from tests.views.test_province import diverted
from wrm_cli.domain.errors import Finding
from wrm_cli.domain.orders import Changes, Command, Order
from wrm_cli.domain.plans.briefing import UnusedReason
from wrm_cli.domain.plans.plan import Plan
from wrm_cli.domain.plans.told import Told
from wrm_cli.language import speaking
from wrm_cli.views.html.handover import handover_page
from wrm_cli.views.html.report import report_html
from wrm_cli.views.wording.handover import Logged

PHONE = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a report, and fails on any console message, script error or request."""

    @contextmanager
    def open_report(told, **device):
        file = tmp_path / "report.html"
        file.write_text(report_html(told), encoding="utf-8")
        events = []
        with browser.new_context(offline=True, **device) as context:
            page = context.new_page()
            page.set_default_timeout(PATIENCE)
            page.on("console", lambda message: events.append(message.text))
            page.on("pageerror", lambda error: events.append(str(error)))
            page.on("request", lambda request: events.append(request.url))
            page.goto(file.as_uri())
            page.wait_for_selector("body[data-charts=drawn]")
            yield page
        assert events == [file.as_uri()]

    return open_report


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_every_chart_is_drawn_with_its_table_and_answers_the_pointer(opened):
    with opened(
        small(warnings=(Finding("running_totals", "fire.csv", title="total_loss"),))
    ) as page:
        marks = [chart.locator(".point").count() for chart in page.locator(".chart").all()]
        # Runs of 2 schedules, 2 curves of 7, 2 groups of 7 + 7 bars, and 2 x 7 bars + 5 points.
        assert marks == [6, 4, 14, 14, 14, 19]
        assert sum(title.startswith("Table:") for title in texts(page, "summary")) == 5
        assert texts(page, ".verdict") == ["CONTAINED in period 6, by 16:20 (after 1 h)"]
        assert texts(page, "li")[0].startswith(
            "fire.csv: never falls, so it looks like running totals"
        )
        assert page.locator(".modebar").first.locator(".modebar-btn").count() == 4
        page.locator(".chart .point").first.hover(force=True)
        page.wait_for_selector(".hovertext")
        assert texts(page, ".hovertext .line") == ["heli", "work: period 1, 15:20 to 15:30"]


def test_names_stay_text_in_the_page_and_in_its_charts(opened):
    evil = "</title></script><img src=x onerror=alert(1)><!--<script>"
    plan = named(*HOSTILE, group=evil).result.plan
    plan = replace(plan, problem=replace(plan.problem, length_unit="<b>km", currency=evil))
    unused = (UnusedReason(evil, True, evil),)
    with opened(
        briefing(plan, name=evil, unused=unused, warnings=(Finding("order_was", activity=evil),))
    ) as page:
        assert page.title() == f"Plan for {evil}"
        assert page.locator(".chart").first.locator(".ytick").all_text_contents() == list(HOSTILE)
        assert evil in texts(page, ".legendtext")
        assert "Length (<b>km)" in texts(page, ".ytitle")
        assert set(HOSTILE) <= set(texts(page, "td"))
        assert page.locator("main img, main b, svg a").count() == 0
        page.locator(".chart .point").nth(1).hover(force=True)
        page.wait_for_selector(".hovertext")
        assert texts(page, ".hovertext .line")[0] == HOSTILE[1]


def test_140_resources_fit_a_phone_with_every_name_legible(opened):
    with opened(crowd(140, 60), **PHONE) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        schedules = page.locator(".chart[aria-label^=Schedule]")
        boxes = schedules.locator(".ytick text").evaluate_all(
            "labels => labels.map(label => label.getBoundingClientRect().toJSON())"
        )
        assert len(boxes) == 140
        assert " ".join(texts(page, ".orders td")).count("aircraft138") == 2
        assert all(box["left"] >= 0 for box in boxes)
        assert all(a["bottom"] <= b["top"] for a, b in pairwise(boxes))


def test_printing_leaves_the_tables_folded_and_fits_the_charts_to_the_paper(opened):
    state = """() => [
        document.querySelectorAll("details:not([open])").length,
        document.querySelector(".main-svg").getBoundingClientRect().width,
    ]"""
    with opened(uncontained()) as page:
        assert "forecast ends" in texts(page, ".legendtext")
        before = page.evaluate(state)
        page.evaluate(f"addEventListener('beforeprint', () => window.onPaper = ({state})())")
        assert page.pdf().startswith(b"%PDF")
        assert page.evaluate("onPaper") == [7, 680]
        assert page.evaluate(state) == before


def printed_pages(browser, html):
    page = browser.new_page()
    page.set_content(html)
    pdf = page.pdf(format="A4")
    page.close()
    return len(re.findall(rb"/Type /Page\b", pdf))


@pytest.mark.parametrize("size", [22, 140])
def test_the_handover_is_one_page_however_much_there_is_to_tell(browser, size):
    names = [f"BRIGADA HELITRANSPORTADA DE MONTAÑA {n}" for n in range(size)]
    limits = {"travel_periods": 1, "max_work_periods": 6, "rest_periods": 1}
    fleet = [resource(name, arrival_periods=1, **limits) for name in names]
    problem = fire(*fleet, perimeter=9999, periods=30, **CONFIRMED)
    rows = {name: "." * (n % 8) + "tWWt....tWWt" for n, name in enumerate(names)}
    plan = Plan(problem.with_fire(pace=1.5, corrected=True), schedule(**rows))
    reports = [Told("down", name=name, period=1) for name in names[:9]]
    log = [Logged(-10 * n - 10, -10 * n, reports) for n in reversed(range(200))]
    html = handover_page(briefing(plan), log)
    assert "more in orders.csv" in html
    assert "more in the final report" in html
    assert ("not named" in html) == (size == 140)
    assert printed_pages(browser, html) == 1
    with speaking("es"):
        assert printed_pages(browser, handover_page(briefing(plan), log)) == 1


@pytest.mark.parametrize(
    "phrase",
    [
        "790 EUR = resources 190",
        "<td>2</td><td>15:30</td><td>leave for rest</td><td>heli</td>",
        "<td>heli</td><td>aircraft</td><td>1, 6</td><td>2, 5, 7</td><td>3-4</td><td></td>",
        "1 missing in periods 2-5: all are resting (unavoidable)",
        "<strong>plane</strong>: it is withdrawn",
        "<td>plane</td><td>withdrawn</td>",
        "cbc, with the duty formulation",
    ],
)
def test_cost_orders_tables_reasons_inputs_and_settings_need_no_script(phrase):
    assert phrase in report_html(small()).partition("</main>")[0]


def test_an_advanced_fire_shows_cost_so_far_and_changes():
    changes = Changes((), (Order(3, "gone", Command.DISPATCH),))
    page = report_html(small(past=past(changes=changes))).partition("</main>")[0]
    assert "1,000 EUR in 30 min" in page
    assert "<td>gone</td>" in page.partition("Cancelled since the previous plan")[2]


def test_a_fire_that_is_over_has_no_charts():
    page = report_html(over()).partition("</main>")[0]
    assert "ALREADY CONTAINED" in page
    assert "<figure" not in page


def test_a_plan_with_nobody_on_duty_says_so():
    plan = Plan(fire(resource(withdrawn=True), limits={"g": (1, 2)}), schedule())
    page = report_html(briefing(plan)).partition("</main>")[0]
    assert "Nobody is on duty." in page
    assert "There is no order to give." in page


@pytest.mark.parametrize("told", [two_days(), projected()], ids=["two days", "projected"])
def test_a_plan_of_days_is_drawn_with_its_reliefs_and_nights(opened, told):
    with opened(told) as page:
        assert "Reliefs and hours left" in texts(page, "h2")
        assert "night, 22:00 to 06:00" in texts(page, ".legendtext")


def test_a_warning_names_its_file_without_the_folder(tmp_path):
    warning = Finding("column_restated", tmp_path / "a.csv", 2, title=tmp_path / "b.csv")
    html = report_html(replace(small(), warnings=(warning,)))
    assert "<li>a.csv, row 2: is ignored in favour of b.csv</li>" in html


def test_a_province_s_report_and_map_make_no_request_and_fit_a_phone(opened):
    ring = ((42.0, -7.6), (42.01, -7.6), (42.0, -7.58))
    fires = {"outline": (ring,)}, {"latitude": 42.27, "longitude": -7.65}
    with opened(diverted(HOSTILE[:2], fires), **PHONE) as page:
        assert texts(page, ".fires tbody th") == [f"S {HOSTILE[0]}", f"H {HOSTILE[1]}"]
        shown = page.locator(".map.narrow")
        assert [shown.locator(kind).count() for kind in (".fire", ".outline", ".move")] == [2, 1, 1]
        assert f"From {HOSTILE[0]} to {HOSTILE[1]}: b (15:50)" in texts(page, ".move title")
        assert "for lack of coordinates: home." in page.locator("main").inner_text()
        # The fires lie 30 km apart.
        one, other = (dot.bounding_box() for dot in shown.locator(".fire circle").all())
        bar = shown.locator(".scale path").bounding_box()["width"]
        length = float(shown.locator(".scale text").text_content().split()[0])
        apart = math.dist((one["x"], one["y"]), (other["x"], other["y"])) * length / bar
        assert apart == pytest.approx(30, rel=0.1)
        assert texts(page, ".bartext") == ["S", "S", "H"]
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
