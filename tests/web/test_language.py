"""Each visitor has a language, which reaches the pages, their events and the searches."""

from playwright.sync_api import expect

from tests.language.pseudo import disguised, english_in, write_pseudo
from tests.web.conftest import context_in
from tests.workflows.test_editing_province import FILES
from wrm_cli.web.fire import _OF_A_PROVINCE, _TABS
from wrm_cli.workflows.store import commit

PLACES = english_in("Toén Xinzo Maceda Lobios")


def test_no_english_is_left_and_the_switch_is_one_visitors(
    browser, serving, tmp_path_factory, monkeypatch
):
    monkeypatch.setenv("WRM_LANG", write_pseudo(tmp_path_factory.mktemp("language")))
    with serving(tmp_path_factory.mktemp("served") / "fires") as server:
        page = context_in(browser.browser).new_page()
        page.route("**/frame/*", lambda route: route.fulfill(body=""))  # Charts are slow to draw.

        def english():
            icons = " ".join(page.locator(".q-icon").all_inner_texts())
            return english_in(page.locator("body").inner_text()) - english_in(icons) - {"English"}

        def english_on(name):
            page.get_by_role("tab", name=disguised(_TABS[name][0]), exact=True).click()
            page.wait_for_url(f"**tab={name}")
            expect(page.locator(".sheet:not(:has(.ag-row))")).to_have_count(0)
            return english() - {"nMin", "nMax"}

        commit(server.folder / "p1", FILES)
        page.goto(f"{server.link}fire?name=p1")
        left = {name: english_on(name) - PLACES for name in _OF_A_PROVINCE}

        page.goto(server.link)
        page.get_by_label(disguised("Name")).fill("monte")
        left["home"] = english()
        page.get_by_role("button", name=disguised("Use the example")).click()
        page.get_by_role("tab", name=disguised("Plan")).click()
        page.get_by_role("button", name=disguised("Plan"), exact=True).click()
        expect(page.locator(".orders")).to_be_visible()
        left |= {name: english_on(name) for name in reversed(_TABS) if name not in _OF_A_PROVINCE}
        assert {where: words for where, words in left.items() if words} == {}

        page.get_by_role("button", name="Español").click()
        expect(page.locator(".verdict")).to_contain_text("CIERRE DE LÍNEA PREVISTO")
        page.get_by_role("button", name="Dar un parte").click()
        page.get_by_label("Línea consolidada").fill("-1")
        page.get_by_role("button", name="Avanzar el incendio").click()
        expect(page.get_by_role("alert").first).to_contain_text("La línea es -1")
        assert disguised("Start a fire") in browser.request.get(server.link).text()
        page.close()
