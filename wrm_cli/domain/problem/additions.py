"""A problem with more resources."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from wrm_cli.domain.problem.fleet import Resource
from wrm_cli.domain.problem.problem import Problem
from wrm_cli.domain.problem.sites import with_province

_Efficiency = tuple[float, ...]


def with_resources(
    problem: Problem, added: Iterable[Resource], like: Mapping[str, str] | None = None
) -> Problem:
    """Each is as efficient as the resource that it is `like`, or else as most of its group.

    One that the problem has already is left as it stands there, as it does during a replay.
    """
    new = [resource for resource in added if resource.name not in problem.by_name]
    if not new:
        return problem

    def efficiencies(known: Mapping[str, _Efficiency]) -> dict[str, _Efficiency]:
        usual = {
            group: _commonest(known.get(r.name, ()) for r in problem.members(group))
            for group in {r.group for r in new}
        }
        own = {name: known.get(other, ()) for name, other in (like or {}).items()}
        return {r.name: values for r in new if (values := own.get(r.name, usual[r.group]))}

    if problem.province is None:
        usual = efficiencies({r.name: r.efficiency for r in problem.resources})
        new = [replace(r, efficiency=r.efficiency or usual.get(r.name, ())) for r in new]
        return replace(problem, resources=(*problem.resources, *new))
    sites = []
    for site in problem.province.sites:
        sites.append(replace(site, efficiency={**site.efficiency, **efficiencies(site.efficiency)}))
    larger = replace(problem, resources=(*problem.resources, *new))
    return with_province(larger, replace(problem.province, sites=tuple(sites)))


def _commonest(efficiencies: Iterable[_Efficiency]) -> _Efficiency:
    """Of two that are as common, the lower."""
    users = Counter(efficiencies)
    return min(users, key=lambda e: (-users[e], sum(e) / len(e) if e else 1), default=())
