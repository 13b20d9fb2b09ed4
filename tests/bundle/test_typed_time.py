from datetime import datetime

import pytest

from tests.builders import fire, resource
from wrm_cli.bundle.typed_time import periods_until
from wrm_cli.domain.errors import InputError


def count(text, start=datetime(2026, 8, 14, 15, 20), **options):
    return periods_until("--at", text, fire(resource(), start=start, period_minutes=10), **options)


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        *(("3", 3), ("3 periods", 3), ("30min", 3), ("30m", 3), ("1.5 h", 9), ("2h30", 15)),
        *(("17:30", 13), ("5:30 pm", 13), ("15:20", 0), ("01:00", 58), ("2026-08-15 15:20", 144)),
    ],
)
def test_a_time_at_a_periods_end(text, periods):
    assert count(text) == (periods, ())


@pytest.mark.parametrize(("up", "periods", "end"), [(False, 13, "17:30"), (True, 14, "17:40")])
def test_a_time_within_a_period_is_rounded_with_a_warning(up, periods, end):
    counted, (warning,) = count("17:35", round_up=up)
    assert counted == periods and f"the end of period {periods} ({end})" in warning.message


@pytest.mark.parametrize("text", ["15:00", "17h", "17h30", "1:30", "-1h", "3 km", "25:61", "soon"])
def test_a_time_that_is_past_or_in_doubt_is_refused(text):
    with pytest.raises(InputError, match="--at"):
        count(text)


def test_a_clock_time_needs_a_start():
    assert count("17h", None).periods == 102
    with pytest.raises(InputError, match="no start"):
        count("17:30", None)


@pytest.mark.usefixtures("madrid")
@pytest.mark.parametrize(("day", "periods"), [((3, 29), 12), ((10, 25), 24)])
def test_it_counts_the_time_that_really_passes(day, periods):
    assert count("04:00", datetime(2026, *day, 1)).periods == periods
