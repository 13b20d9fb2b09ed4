"""wrm undo"""

from json import dumps

from wrm_cli.cli import flags
from wrm_cli.cli.messages import tell
from wrm_cli.cli.signals import stop_on_signals
from wrm_cli.language import say


def command(bundle: flags.BundlePath, json: flags.Json = False, quiet: flags.Quiet = False) -> None:
    """Take back the last wrm advance, whole. What that removes is kept in the history."""
    with stop_on_signals():
        from wrm_cli.views.terminal.advance import undo_lines
        from wrm_cli.views.wording.words import timestamp
        from wrm_cli.workflows.undo import undo

        undone = undo(bundle)
    step = undone.step
    if json:
        said = {"bundle": str(bundle), "step": step.number, "periods": step.periods}
        said |= {"start": timestamp(step.start), "kept": str(undone.kept)}
        print(dumps(said | {"has_plan": undone.has_plan}))
    elif not quiet:
        tell(*undo_lines(step.number, step.periods, step.reports, undone.problem))
        tell(say("The step, and all that came after it, is kept in {kept}", kept=undone.kept))
        tell(
            say("The plan that stood is back.")
            if undone.has_plan
            else say("No plan was kept with it.")
        )
