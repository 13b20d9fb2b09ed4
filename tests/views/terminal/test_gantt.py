import re

from tests.views.briefings import crowd, named, printed, small
from wrm_cli.views.terminal.solve import print_briefing

CHART = """
Time           15:20 15:40 16:00
Period         1  2  3  4  5  6   7
aircraft
 heli          ###>>>zzzzzz>>>###|>>>
 below minimum    1  1  1  1     |
brigade
 crew          >>>ooo############|>>>
 below minimum 1  1              |

# work  > travel  z rest  o wait  . off duty  | contained, period 6
"""


def chart(told):
    return printed(print_briefing, told, encoding="ascii")


def bars(told):
    return dict(re.findall(r"^ (\S+(?: \+\d+)?) +([#>zo. ]+\|>*)$", chart(told), re.MULTILINE))


def test_every_activity_and_mark_shows_without_colour():
    assert CHART in chart(small())


def test_140_resources_by_60_periods_get_a_row_each_and_a_column_each():
    rows = bars(crowd(140, 60))
    assert len(rows) == 140
    assert rows["aircraft3"] == "...>>>>" + "#" * 52 + "|>"
    assert chart(crowd(140, 60)).count("\nPeriod ") == 3


def test_a_long_horizon_shares_columns_and_says_so():
    assert "A column is 5 periods" in chart(crowd(6, 288))


def test_a_huge_fleet_shares_rows_and_accounts_for_everyone():
    told = crowd(1400, 30)
    rows = bars(told)
    drawn = sum(1 + int(label.partition("+")[2] or 0) for label in rows)
    hidden = sum(map(int, re.findall(r"and (\d+) more, in schedule.csv", chart(told))))
    assert len(rows) <= 150
    assert drawn + hidden == 1400


def test_long_names_keep_what_tells_them_apart():
    names = [f"{'a' * 40}{n}{'z' * 40}" for n in (1, 2)]
    shown = printed(print_briefing, named(*names), width=100)
    assert all(f"\n {name}\n" in shown for name in names)
