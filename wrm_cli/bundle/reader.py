"""A bundle's files as a Problem."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from wrm_cli.bundle.assembly import assemble
from wrm_cli.bundle.findings import Findings
from wrm_cli.bundle.layout import locate
from wrm_cli.bundle.parts.regulations import check_period_minutes
from wrm_cli.bundle.parts.rule_needs import Needs, needs_under
from wrm_cli.bundle.parts.units import TimeUnit
from wrm_cli.domain.errors import Finding, InputError, refusal
from wrm_cli.domain.problem import Problem, Rules
from wrm_cli.quantities import BadValueError


@dataclass(frozen=True)
class Bundle:
    path: Path
    name: str
    problem: Problem
    warnings: tuple[Finding, ...]
    units: TimeUnit
    """How the files give their times. The problem is always in periods."""
    files: tuple[Path, ...]
    """Every file that the problem was read from."""
    loss_per_hectare: float | None = None
    """Pass it to `read_forecast`, for forecasts that give burned area."""
    money: str = ""
    """The currency of its amounts, which the problem's label may not name."""
    needs: dict[Rules, Needs] = field(default_factory=dict, compare=False, repr=False)

    @property
    def named_files(self) -> dict[str, Path]:
        """Its files by their names within it, such as fires/Cualedro.csv."""
        folder = self.path.parent if self.path in self.files else self.path
        return {path.relative_to(folder).as_posix(): path for path in self.files}

    def warnings_under(self, rules: Rules | None) -> tuple[Finding, ...]:
        """For a run under these rules, or else its own. Raises InputError if it cannot have one."""
        errors, doubts = self.needs.get(rules or self.problem.rules, Needs())
        by_rules = {warning for needs in self.needs.values() for warning in needs.warnings}
        warnings = (*(warning for warning in self.warnings if warning not in by_rules), *doubts)
        if errors:
            raise InputError(errors, warnings)
        return warnings


def read_bundle(path: Path | str, period_minutes: float | None = None) -> Bundle:
    """Read a folder, a workbook or a YAML file. Raises InputError with every error at once.

    `period_minutes` is for a bundle that does not state it, as in the R application's layout.
    """
    path, findings = Path(path), Findings()
    try:
        period_minutes = None if period_minutes is None else check_period_minutes(period_minutes)
    except BadValueError as bad:
        raise refusal(bad.code, **bad.fields) from bad
    layout = locate(path, findings)
    problem, rules = assemble(layout, period_minutes, findings)
    bundle = Bundle(
        path=path,
        name=path.resolve().name if path.is_dir() else path.stem,
        problem=problem,
        warnings=findings.warnings,
        units=rules.units.time or "periods",
        files=tuple(sorted(file.path for file in layout.members().values())),
        loss_per_hectare=rules.loss_per_hectare,
        money=rules.units.money,
        needs={each: needs_under(each, problem, rules) for each in Rules},
    )
    return replace(bundle, warnings=bundle.warnings_under(None))
