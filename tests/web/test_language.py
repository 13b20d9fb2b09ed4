"""Each visitor has a language, which reaches the pages, their events and the searches."""

from playwright.sync_api import expect

from tests.language.pseudo import disguised, english_in, write_pseudo
from tests.web.conftest import PATIENCE
from wrm_cli.web.fire import _TABS


def test_no_english_is_left_and_the_switch_is_one_visitors(
    browser, serving, tmp_path_factory, monkeypatch
):
    monkeypatch.setenv("WRM_LANG", write_pseudo(tmp_path_factory.mktemp("language")))
    with serving(tmp_path_factory.mktemp("served") / "fires") as server:
        page = browser.browser.new_page()
        page.set_default_timeout(PATIENCE)
        page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.

        def english():
            icons = " ".join(page.locator(".q-icon").all_inner_texts())
            return english_in(page.locator("body").inner_text()) - english_in(icons) - {"English"}

        page.goto(server.link)
        page.get_by_label(disguised("Name")).fill("monte")
        left = {"home": english()}
        page.get_by_role("button", name=disguised("Use the example")).click()
        page.get_by_role("tab", name=disguised("Plan")).click()
        page.get_by_role("button", name=disguised("Plan"), exact=True).click()
        expect(page.locator(".orders")).to_be_visible()
        for name, (label, _) in reversed(_TABS.items()):
            page.get_by_role("tab", name=disguised(label)).click()
            page.wait_for_url(f"**tab={name}")
            expect(page.locator(".sheet:not(:has(.ag-row))")).to_have_count(0)
            left[name] = english() - {"nMin", "nMax"}
        assert {where: words for where, words in left.items() if words} == {}

        page.get_by_role("button", name="Español").click()
        expect(page.locator(".verdict")).to_contain_text("CIERRE DE LÍNEA PREVISTO")
        page.get_by_role("button", name="Dar un parte").click()
        page.get_by_label("Línea consolidada").fill("-1")
        page.get_by_role("button", name="Avanzar el incendio").click()
        expect(page.get_by_role("alert").first).to_contain_text("La línea es -1")
        assert disguised("Start a fire") in browser.request.get(server.link).text()
        page.close()
