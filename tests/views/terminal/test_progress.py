from tests.views.briefings import small_plan, uncontained
from wrm_cli.domain.plans.result import Progress
from wrm_cli.views.terminal.progress import Meter, live_progress, progress_line


def run(seconds, enabled=True):
    with live_progress(enabled) as show:
        for second in seconds:
            show(Progress(small_plan(), 0.0123, second))


def test_a_short_or_quiet_solve_shows_nothing(capsys):
    run([0.1, 0.9])
    run([5], enabled=False)
    assert capsys.readouterr() == ("", "")


def test_a_log_gets_a_plain_line_every_ten_seconds(capsys):
    run([1, 2, 10, 12])
    line = "s: best cost 790 EUR, period 6, shortfall 6, gap 1.23%\n"
    assert capsys.readouterr() == ("", f"1 {line}12 {line}")


def test_a_terminal_gets_one_line_redrawn_and_then_erased(capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    run([1, 2])
    drawn = [part.strip()[:4] for part in capsys.readouterr().err.split("\r")]
    assert drawn == ["", "1 s:", "2 s:", "", ""]


def test_without_containment_it_shows_the_line():
    line = progress_line(Progress(uncontained().result.plan, float("inf"), 3))
    assert line == "3 s: best line 3 km, not contained, shortfall 1, gap unknown"


def test_progress_tells_the_time_left_from_the_fires_solved_in_this_run(capsys):
    now = [0]
    meter = Meter(True, clock=lambda: now[0])
    meter.start(total=10, done=5)
    now[0] = 20
    meter.advance(failed=True)
    assert capsys.readouterr().err.splitlines() == [
        "5 of 10 fires done",
        "6 of 10 fires done, 1 failed, about 80 s left",
    ]
