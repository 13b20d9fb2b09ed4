"""Among the best plans, the one that changes the fewest standing orders."""

from wrm_cli.domain.orders import Order, count_changes
from wrm_cli.domain.rules import rules_of
from wrm_cli.domain.schedule import Timeline
from wrm_cli.planning.duties.fleet import Fleet
from wrm_cli.planning.duties.interface import Variables
from wrm_cli.planning.duties.roster import timeline_of
from wrm_cli.planning.program.duty_model import DutyModel
from wrm_cli.planning.search.incumbent import Incumbents, tolerance
from wrm_cli.planning.search.node import Node
from wrm_cli.planning.search.tree import Tree
from wrm_cli.planning.solvers.model import Limits, Terms, times
from wrm_cli.planning.solvers.session import Session
from wrm_cli.planning.tuning import TREE


def break_ties(tree: Tree, incumbents: Incumbents, session: Session) -> None:
    """Search the settled last tree again, for plans that equal its best."""
    primal = tree.primal()
    limit = primal + tolerance(primal) / 10
    for node in tree.nodes:
        if incumbents.best is None or not incumbents.changes(incumbents.best):
            return
        if node.bound <= limit:
            # Proofs stop just short of the best value, so a tie may lie anywhere not priced out.
            while not node.priced and not node.abandoned and node.bound <= limit:
                node.price(session, None, primal)
            if node.priced and node.bound <= limit:
                _search(node, limit, incumbents, session)


def _search(node: Node, limit: float, incumbents: Incumbents, session: Session) -> None:
    duties, fixing, _ = node.shortlist(limit, TREE.tie_duties)
    program = DutyModel(node.subproblem, duties, fixing, listed=True)
    terms, constant = program.objective()
    program.model.require(terms, "<=", limit - constant)
    fleet, periods = node.subproblem.fleet, node.subproblem.periods
    program.model.minimise(
        t for kind in program.kinds for t in _changes(kind, fleet, periods, incumbents)
    )
    answer = session.solve(program.model, Limits(nodes=TREE.tie_nodes, cuts=False))
    if answer.values is not None:
        incumbents.suggest(program.roster(answer).schedule())


def _changes(kind: Variables, fleet: Fleet, periods: int, incumbents: Incumbents) -> Terms:
    """The orders that each duty changes, beyond those that staying idle would."""
    assert incumbents.standing is not None
    resource, problem = fleet.kinds[kind.kind].sample, fleet.problem

    def orders(timeline: Timeline) -> set[Order]:
        contained = incumbents.contained is not None
        return set(rules_of(problem).orders(problem, resource, timeline, contained))

    before = orders(incumbents.standing.timeline(resource.name))
    idle = count_changes(before, orders(fleet.timeline(fleet.problem, resource, 1, (), ())))
    terms: Terms = []
    for duty, chosen in kind.listed():
        timeline = timeline_of(fleet, resource, duty, duty.presence(periods))
        terms += times(chosen, count_changes(before, orders(timeline)) - idle)
    return terms
