"""Follows one sortie from place to place in a province."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from wrm_cli.domain.problem import Problem, Resource
from wrm_cli.domain.problem.province import HOME
from wrm_cli.domain.problem.trips import Heading, way
from wrm_cli.domain.schedule import Activity


class Leg(NamedTuple):
    """A trip to one place, and the time there."""

    first: int
    origin: Heading
    """How it stood as the leg began."""
    needed: int
    travelled: int
    stays: int
    then: Heading


def legs_of(
    problem: Problem,
    resource: Resource,
    heading: Heading,
    first: int,
    rows: Sequence[tuple[Activity, str]],
) -> Iterator[Leg]:
    """A row that names no fire of the province is taken as bound for home."""
    known = problem.province.by_name if problem.province else {}
    for place, run in groupby(rows, lambda row: row[1] if row[1] in known else HOME):
        moving = [does is Activity.TRAVEL for does, _ in run]
        needed, travelled = way(problem, resource, heading, place), [*moving, False].index(False)
        stays = len(moving) - travelled
        left = 0 if stays else max(0, needed - travelled)
        then = Heading(place, left, heading.flown + len(moving))
        yield Leg(first, heading, needed, travelled, stays, then)
        heading, first = then, first + len(moving)
