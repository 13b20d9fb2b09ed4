"""wrm validate"""

from typing import TYPE_CHECKING

from wrm_cli.cli import flags
from wrm_cli.cli.messages import warn

if TYPE_CHECKING:
    from wrm_cli.bundle import Bundle


def command(
    path: flags.BundlePath,
    period_minutes: flags.PeriodMinutes = None,
    quiet: flags.Quiet = False,
) -> None:
    """Check a bundle without solving it, and list every error and warning."""
    from wrm_cli.workflows.store import open_bundle

    bundle = open_bundle(path, period_minutes)
    warn(bundle.warnings)
    if not quiet:
        print("\n".join(_description(bundle)))


def _description(bundle: "Bundle") -> list[str]:
    """What was read, in figures that show up a wrong unit or a lost row."""
    from wrm_cli.views.wording import words

    problem = bundle.problem
    groups = ", ".join(f"{len(problem.members(g.name)):,} {g.name}" for g in problem.groups)
    start = f" from {problem.start:%Y-%m-%d %H:%M}" if problem.start else ""
    first, last = (words.length(problem, problem.perimeter[index]) for index in (0, -1))
    warnings = f", with {words.count(len(bundle.warnings), 'warning')}" if bundle.warnings else ""
    per = "hour" if bundle.units == "minutes" else "period"
    lines = [
        f"{bundle.name} is valid{warnings}.",
        f"Files:     {', '.join(file.name for file in bundle.files)}",
        f"Units:     {bundle.units}; BPR and C per {per}",
        f"Resources: {len(problem.resources):,} ({groups})",
        f"Periods:   {problem.horizon:,} of {words.duration(problem.period_minutes)}{start}",
        f"Perimeter: {first} in period 1, {last} at the end",
        f"Loss:      {words.money(problem, sum(problem.loss))} by the end",
    ]
    return [words.printable(line) for line in lines]
