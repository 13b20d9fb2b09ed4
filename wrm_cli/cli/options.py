"""wrm options"""

import time

import typer

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell, warn
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.domain.errors import refusal
from wrm_cli.domain.settings import Formulation, Settings, Solver
from wrm_cli.language import say


def command(
    bundle: flags.BundlePath,
    json: flags.Json = False,
    period_minutes: flags.PeriodMinutes = None,
    rules: flags.RulesName = None,
    safety_margin: flags.SafetyMargin = None,
    no_learning: flags.NoLearning = False,
    time_limit: flags.TimeLimit = None,
    gap: flags.Gap = None,
    solver: flags.SolverName = Solver.CBC,
    formulation: flags.FormulationName = Formulation.DUTY,
    contain_by: flags.ContainBy = None,
    without: flags.Without = None,
    require: flags.Require = None,
    growth: flags.Growth = Settings.growth,
    line_slows_fire: flags.LineSlowsFire = None,
    added: flags.With = None,
) -> None:
    """What would faster cost? List the best plan for each containment period.

    Then get one of them with: wrm solve BUNDLE --contain-by T.
    """
    started = time.monotonic()
    settings = flags.settings(
        time_limit,
        gap,
        solver,
        formulation,
        contain_by,
        without,
        require,
        growth,
        rules,
        safety_margin,
        no_learning,
        line_slows_fire,
    )
    with stop_on_signals() as stop:
        from wrm_cli.cli.solve import Asked, settled
        from wrm_cli.planning.runs import Controls
        from wrm_cli.views.terminal.progress import live_progress
        from wrm_cli.workflows.incident import open_fire
        from wrm_cli.workflows.solve import alternatives

        opened = open_fire(bundle, period_minutes)
        if opened.problem.province:
            raise refusal("province_lacks_options")
        settings = settled(settings, Asked(contain_by, added or ()), opened)
        if not opened.over:
            warn(opened.warnings_under(rules))
        elif not json:
            tell(say("ALREADY CONTAINED. Nothing to send."))
            return
        with live_progress(not json) as show:
            controls = Controls(started=started, stop=stop, on_progress=show)
            options = alternatives(opened, settings, controls)
    warn(options.notes)
    if json:
        from wrm_cli.views.files.json_output import options_json

        print(options_json(options))
    else:
        from wrm_cli.views.terminal.console import make_console
        from wrm_cli.views.terminal.options import print_options

        print_options(make_console(), opened.to_plan, options)
    if options.undecided and not options.options:
        raise typer.Exit(1)
