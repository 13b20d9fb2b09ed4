"""Applies --with, --without, --require, --growth, --rules and --safety-margin to a problem."""

from dataclasses import replace
from difflib import get_close_matches

from wrm_cli.domain.errors import Finding, InputError
from wrm_cli.domain.problem import Phase, Problem, Resource
from wrm_cli.domain.problem.outlook import corrected
from wrm_cli.domain.problem.sites import fires_of, with_fires
from wrm_cli.domain.settings import Formulation, Settings
from wrm_cli.planning.reasons import why_unusable


def apply_what_ifs(problem: Problem, settings: Settings) -> Problem:
    if settings.added:
        from wrm_cli.domain.problem.additions import with_resources

        problem = with_resources(problem, settings.added)
    errors = [
        _unknown(problem, option, name)
        for option, names in (("--without", settings.without), ("--require", settings.require))
        for name in names
        if name not in problem.by_name
    ]
    margin, burns = settings.safety_margin, problem.fire.phase is not Phase.CONTAINED
    burns &= problem.province is None  # There, one fire is guarded while another burns.
    slows = settings.line_slows_fire
    changed = replace(
        problem,
        rules=settings.rules or problem.rules,
        safety_margin=problem.safety_margin if margin is None else margin,
        containment=settings.containment or problem.containment,
        learning=problem.learning if settings.learning is None else settings.learning,
        line_slows_fire=problem.line_slows_fire if slows is None else slows,
        resources=tuple(_changed(resource, settings) for resource in problem.resources),
        # A guard is planned once containment is reported. Until then all work is on the fire.
        groups=tuple(replace(g, guard=None) if burns and g.guard else g for g in problem.groups),
    )
    changed, named = corrected(changed), fires_named(problem, settings.fire)
    if not changed.province:
        changed = _grown(changed, settings.growth)
    elif settings.growth != 1:
        each = fires_of(changed)
        changed = with_fires(changed, {name: _grown(each[name], settings.growth) for name in named})
    if settings.fire and not problem.province:
        errors.append(Finding("what_if_one_fire", name=settings.fire))
    elif settings.fire and not named:
        errors.append(Finding("what_if_no_such_fire", name=settings.fire))
    for resource in changed.resources:
        if resource.required and resource.name in settings.without:
            errors.append(Finding("required_and_without", name=resource.name))
        elif resource.required and (reason := why_unusable(changed, resource)):
            errors.append(Finding("required_unusable", name=resource.name, reason=reason))
    if changed.province and not changed.rules.has_days:
        errors.append(Finding("province_needs_operational"))
    elif changed.province and settings.formulation is Formulation.PAPER:
        errors.append(Finding("province_lacks_formulation"))
    elif changed.rules.has_days and settings.formulation is Formulation.PAPER:
        errors.append(Finding("formulation_lacks_rules"))
    if slows and not changed.slowed:
        errors.append(Finding("slowing_lacks_rules"))
    if errors:
        raise InputError(errors)
    return changed


def fires_named(problem: Problem, name: str | None) -> list[str]:
    """A fire or a sector of a province, a fire's sectors, or with no name all of them."""
    sites = problem.province.sites if problem.province else ()
    return [site.name for site in sites if name in (None, site.name, site.part_of)]


def _grown(problem: Problem, factor: float) -> Problem:
    first, *later = problem.perimeter_growth
    return problem.with_fire(perimeter_growth=(first, *(step * factor for step in later)))


def _changed(resource: Resource, settings: Settings) -> Resource:
    if resource.name in settings.without:
        resource = replace(resource, state=replace(resource.state, withdrawn=True))
    return replace(resource, required=True) if resource.name in settings.require else resource


def _unknown(problem: Problem, option: str, name: str) -> Finding:
    near = get_close_matches(name, problem.by_name, n=1)
    remedy = Finding("did_you_mean", name=near[0]) if near else Finding("use_known_name")
    return Finding("what_if_unknown", option=option, name=name, remedy=remedy)
