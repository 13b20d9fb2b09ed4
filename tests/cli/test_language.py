"""Which language a command speaks, that it speaks only that one, and that files do not change."""

import html
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from wrm_cli.cli import app, tongue

FOLLOWING = (
    "init monte --start 2026-08-14T23:00 --loss-per-hectare 1000",
    "forecast --area 40 --spread 5 --wind 15 --hours 2 --out monte/fire.csv",
    "validate monte",
    "solve monte --html --gap 0.5",
    "check monte monte/results/schedule.csv",
    "advance monte --at 20min --line 0.1km --down heli1=10min --late brigade2=40min",
    "advance monte --contained --solve --html",
    "report monte --handover",
    "report monte --final",
    "undo monte",
)
ANALYSING = (
    "generate set_1 --count 1 --aircraft 1 --engines 1 --brigades 1 --periods 8",
    "solve fire1 --html",
    "solve fire1 --growth 9",
    "options fire1",
    "replay fire1 --every 6 --faster 1.1",
    "batch fire1 --out out_1 --html --jobs 1",
    "init province_1 --province --loss-per-hectare 1000",
    "add-fire province_1 monte --place 42.3,-7.8 --area 5 --spread 3 --wind 9",
    "solve province_1 --html --gap 0.5",
    "advance province_1 --at 20min --fire monte --contained",
)


@pytest.fixture
def pseudo(tmp_path, monkeypatch):
    module = pytest.importorskip("tests.language.pseudo")
    monkeypatch.setenv("WRM_LANG", module.write_pseudo(tmp_path))
    monkeypatch.chdir(tmp_path)
    return module


def text_of(page):
    """With the names, titles and hover texts of its charts."""
    labels = re.findall(
        r'"(?:name|text|hovertext)": ("[^"]*"|\[[^\]]*\])', page[: page.find("</main>")]
    )
    labels = [str(json.loads(label)) for label in labels] + re.findall(
        'aria-label="(.*?)"', page[: page.find("</main>")]
    )
    body = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", page)
    return " ".join([html.unescape(body), *labels])


def test_no_english_is_left_from_first_report_to_final_report(run, pseudo, paper, tmp_path):
    shown, working = {}, (*FOLLOWING, *ANALYSING)
    paper.rename(tmp_path / "fire1")
    for line in (*working, "solve", "solve monte --gap 7", "solve fire9", "solve monte --x"):
        done = run(*line.split())
        assert (done.code == 0) == (line in working), done.err
        shown[line] = done.out + done.err
    shown |= {name: run(name, "--help").out for name in app._COMMANDS}
    shown |= {str(page): text_of(page.read_text("utf-8")) for page in tmp_path.rglob("*.html")}
    assert {"report.html", "handover.html", "final.html"} <= {Path(name).name for name in shown}
    codes = {
        *"-".join(app._COMMANDS).split("-"),
        "paper",
        "operational",
        "highs",
        "whole",
        "open",
        "assumed",
        "confirmed",
    }
    left = {where: pseudo.english_in(text) - codes for where, text in shown.items()}
    assert {where: words for where, words in left.items() if words} == {}


def test_spanish_fits_80_columns_and_leaves_the_files_alone(run, paper, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(paper.parent)  # A whole path is as long as the machine makes it.
    paper = Path(paper.name)

    def results(*language):
        told = json.loads(run(*language, "solve", paper, "--json", "--growth", "1.1").out)
        tables = sorted(set((paper / "results").glob("*.csv")) - {paper / "results/summary.csv"})
        return told | {"seconds": 0}, [table.read_bytes() for table in tables]

    assert results() == results("--lang", "es")
    lines = run("solve", paper, "--lang=es").out.splitlines()
    assert lines[0].startswith("CONTENIDO en el periodo")
    assert "nadie puede" in " ".join(lines)
    assert max(map(len, [*lines, *run("--lang", "es", "validate", paper).out.splitlines()])) <= 80


@pytest.mark.parametrize(
    ("words", "variable", "locale", "terminal", "chosen"),
    [
        ("solve", "", "es_ES.UTF-8", True, "es"),
        ("solve", "", "es_ES.UTF-8", False, "en"),
        ("solve", "", "de_DE.UTF-8", True, "en"),
        ("solve", "es", "C", False, "es"),
        ("solve", "en", "es_ES.UTF-8", True, "en"),
        ("solve --lang en", "es", "es_ES.UTF-8", True, "en"),
        ("--lang=es_MX solve", "en", "C", False, "es"),
    ],
)
def test_the_flag_comes_first_and_the_locale_last(
    words, variable, locale, terminal, chosen, monkeypatch
):
    monkeypatch.setenv("WRM_LANG", variable)
    monkeypatch.setenv("LC_ALL", locale)
    monkeypatch.delenv("LANGUAGE", raising=False)
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: terminal)
    assert tongue.chosen(words.split()) == (chosen, ["solve"])


def test_an_unknown_language_is_refused_but_not_from_the_environment(run, tiny, monkeypatch):
    refused = run("--lang", "fr", "validate", tiny)
    assert (refused.code, refused.out) == (2, "")
    assert "Give en or es" in refused.err
    monkeypatch.setenv("WRM_LANG", "fr")
    warned = run("validate", tiny)
    assert (warned.code, warned.err[:18]) == (0, "warning: WRM_LANG:")


def test_a_forecast_replaces_the_example_in_any_language(run, tmp_path):
    run("--lang", "es", "init", tmp_path, "--start", "ahora")
    assert "# La previsión." in (tmp_path / "fire.csv").read_text("utf-8-sig")
    assert run(*FOLLOWING[1].split()[:-1], tmp_path / "fire.csv").code == 0


def test_an_english_solve_loads_no_catalogue(tiny):
    command = [sys.executable, "-X", "importtime", "-m", "wrm_cli", "solve", str(tiny)]
    imports = subprocess.run(command, capture_output=True, check=True).stderr
    assert b"wrm_cli.language" in imports
    assert not re.search(rb"babel|language\.(catalogue|stored)", imports)
