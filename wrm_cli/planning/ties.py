"""Among the best plans, the one that changes the fewest standing orders."""

from wrm_cli.domain.orders import Order, count_changes, orders_for
from wrm_cli.domain.schedule import Timeline
from wrm_cli.planning.board import Board, tolerance
from wrm_cli.planning.case import Case
from wrm_cli.planning.duty_model import DutyModel
from wrm_cli.planning.duty_variables import Chains
from wrm_cli.planning.fleet import Fleet
from wrm_cli.planning.roster import timeline_of
from wrm_cli.planning.solvers.model import Limits, Terms, times
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.stage import Stage
from wrm_cli.planning.timelines import lay_out

_DUTIES = 3000
_NODES = 500
"""A preference is worth only so much of a coordinator's time."""


def break_ties(stage: Stage, board: Board, session: Session) -> None:
    """Search the settled last stage again, for plans that equal its best."""
    known = stage.known()
    limit = known + tolerance(known) / 10
    for case in stage.cases:
        if board.best is None or not board.changes(board.best):
            return
        if case.bound <= limit:
            # Proofs stop just short of the best value, so a tie may lie anywhere not priced out.
            while not case.priced and not case.abandoned and case.bound <= limit:
                case.price(session, None, known)
            if case.priced and case.bound <= limit:
                _search(case, limit, board, session)


def _search(case: Case, limit: float, board: Board, session: Session) -> None:
    duties, verdict, _ = case.shortlist(limit, _DUTIES)
    program = DutyModel(case.question, duties, verdict, chains=True)
    terms, constant = program.objective()
    program.model.require(terms, "<=", limit - constant)
    fleet, periods = case.question.fleet, case.question.periods
    program.model.minimise(
        t for kind in program.kinds for t in _changes(kind, fleet, periods, board)
    )
    answer = session.solve(program.model, Limits(nodes=_NODES, cuts=False))
    if answer.values is not None:
        board.suggest(program.roster(answer).schedule())


def _changes(kind: Chains, fleet: Fleet, periods: int, board: Board) -> Terms:
    """The orders that each duty changes, beyond those that staying idle would."""
    assert board.standing is not None
    resource, horizon = fleet.kinds[kind.kind].sample, fleet.problem.horizon

    def orders(timeline: Timeline) -> set[Order]:
        return set(orders_for(resource, timeline, horizon, board.contained is not None))

    before = orders(board.standing.timeline(resource.name))
    idle = count_changes(before, orders(lay_out(resource, horizon, 1, (), ())))
    terms: Terms = []
    for (calendar, last), chosen in kind.chosen.items():
        timeline = timeline_of(fleet, resource, calendar, fleet.presence(calendar, last, periods))
        terms += times(chosen, count_changes(before, orders(timeline)) - idle)
    return terms
