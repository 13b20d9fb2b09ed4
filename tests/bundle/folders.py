"""Bundles on disk for tests to edit, and random problems to put in them."""

import random
from dataclasses import replace
from datetime import datetime

import pytest

from tests.builders import SAMPLES, resource
from wrm_cli.bundle import read_bundle
from wrm_cli.domain.errors import InputError
from wrm_cli.domain.problem import Group, Problem, Rules

PAPER_CASE = SAMPLES / "paper_case"
AWKWARD_NAMES = [
    *("NA", "NO", "no", "null", "007", "7", "1e3", "14:30", "TRUE", "Total", "Name", "1.234"),
    *("=1+1", "'=1+1", "-x", "@all", "a,b", "a;b", 'say "hi"', "#1", "# 2", "[bold]", "a: b"),
    *("Camión Ñ", "直升机", "heli (north)", "EF.x", "a\xa0b", "*star", "air"),
]


class Folder:
    def __init__(self, path):
        self.path = path
        path.mkdir(parents=True, exist_ok=True)

    def file(self, table):
        return self.path / (table + (".yaml" if table == "regulations" else ".csv"))

    def write(self, **tables):
        return self.put({self.file(table).name: text.encode() for table, text in tables.items()})

    def put(self, files):
        for name, content in files.items():
            if content is None:
                (self.path / name).unlink()
            else:
                (self.path / name).write_bytes(content)
        return self

    def text(self, table):
        return self.file(table).read_text("utf-8")

    def add(self, table, text):
        return self.write(**{table: self.text(table) + text})

    def replace(self, table, old, new):
        assert old in self.text(table)
        return self.write(**{table: self.text(table).replace(old, new, 1)})

    def column(self, table, heading, *cells):
        lines = zip(self.text(table).splitlines(), (heading, *cells), strict=True)
        return self.write(**{table: "".join(f"{line},{cell}\n" for line, cell in lines)})

    def read(self):
        return read_bundle(self.path)

    def problem(self):
        return self.read().problem

    def warnings(self):
        return "\n".join(map(str, self.read().warnings))

    def errors(self):
        with pytest.raises(InputError) as refused:
            self.read()
        return refused.value.errors

    def error(self):
        """The only error, as it is printed."""
        (only,) = self.errors()
        return str(only)


def random_problem(seed):
    """Any field may be in use, and the names and numbers are those that readers get wrong."""
    dice = random.Random(seed)
    horizon = dice.randint(1, 6)

    def number():
        return dice.choice([0, 1, 1.234, 25.449, 0.1 + 0.2, 1e-7, 2070.5, dice.random() * 100])

    def course(draw):
        steady = (draw(),) * horizon
        return dice.choice([steady, tuple(draw() for _ in range(horizon))])

    def maybe(value):
        return dice.choice([None, value])

    groups = tuple(
        Group(
            name=name,
            minimum=course(lambda: dice.randint(0, 3)),
            maximum=course(lambda: maybe(dice.randint(0, 3))),
        )
        for name in dice.sample(["air", "NO", "=g", "7 brigada", "Camión"], dice.randint(1, 3))
    )

    def member(name):
        where, taken, travel = dice.randrange(3), dice.randint(0, 4), dice.randint(0, 3)
        return resource(
            name,
            group=dice.choice(groups).name,
            line_rate=number(),
            fixed_cost=number(),
            period_cost=number(),
            travel_periods=travel,
            max_work_periods=dice.randint(1, 12),
            rest_periods=dice.randint(0, 4),
            efficiency=maybe(course(number)) or (),
            on_this_fire=where == 1,
            on_other_fire=where == 2,
            arrival_periods=dice.randint(0, 5),
            periods_since_rest=taken + dice.randint(0, 12),
            rest_taken=taken,
            used_today=dice.randint(0, 50),
            fixed_cost_paid=dice.random() < 0.3,
            periods_to_base=maybe(dice.randint(0, travel)) if where == 1 else None,
            rest_due=dice.randint(0, 2),
            off_duty_periods=dice.randint(0, 2),
            available_from=dice.randint(1, 3),
            available_until=maybe(dice.randint(0, 9)),
            withdrawn=dice.random() < 0.2,
        )

    problem = Problem(
        resources=tuple(map(member, dice.sample(AWKWARD_NAMES, dice.randint(1, 6)))),
        groups=groups,
        perimeter_growth=course(number),
        loss=course(number),
        period_minutes=dice.choice([5, 7.5, 10, 60]),
        start=maybe(datetime(2026, 1, 2, 15, 20, dice.choice([0, 30]))),
        shortfall_penalty=maybe(number()),
        daily_rest_minutes=maybe(600),
        length_unit=dice.choice(["km", "m", ""]),
        currency=dice.choice(["EUR", "€", ""]),
    )
    return _with_days(problem, random.Random(f"days {seed}"))


def _with_days(problem, dice):
    def group(old):
        hours = dice.choice([None, "daylight", (450, 1290), (1320, 0), (0, 1440)])
        return replace(
            old,
            hours=problem.start and hours,
            daily_rest_minutes=dice.choice([None, 480]),
            max_span_minutes=dice.choice([None, 720, 90, 1.234]),
        )

    def member(old):
        return replace(old, state=replace(old.state, day_span=dice.choice([None, 0, 17])))

    return replace(
        problem,
        groups=tuple(map(group, problem.groups)),
        resources=tuple(map(member, problem.resources)),
        rules=dice.choice(list(Rules)),
        lookahead_hours=dice.choice([24, 0, 1.125]),
        latitude=dice.choice([42.878, -33.5, 0]),
        longitude=dice.choice([-8.544, 151.2, 1e-5]),
        safety_margin=dice.choice([0, 0.3, 0.07, 0.12345, 1.5]),
    )
