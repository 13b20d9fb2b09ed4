"""The figures that the search and the policy were tuned to.

The search's change how soon a proof comes, never its result. docs/performance.md has the benchmarks
by which to judge a change to any of them.
"""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SizeParams:
    """Where the method changes with the size of a fire. Cells are resources times periods."""

    quick_cells: int = 100_000
    """Up to here the first plan takes under about a second, so it is made whatever the limit."""
    max_cells: int = 1_000_000
    """Above this, a fire gets only its first plan."""
    lookahead_cells: int = 60_000
    """A look ahead that would have more, to reach containment, takes longer periods."""
    many_kinds: int = 250
    """Above this, the first plan gives kinds that differ only in their rates the same duty."""
    large_duty_list: int = 50_000
    """Above this a node is large: pricing is rationed, and plans come from local search."""
    large_network: int = 20_000
    """The same in states times periods, under the operational rules."""
    large_network_of_days: int = 5000
    """The same once reliefs are needed, when even a small network has many equal duties."""
    sampled_network: int = 200_000
    sampled_commodities: int = 60
    """Above both, the first prices come from a network that merges similar resources."""
    sample_clusters: int = 3
    """Into this many for each set of limits."""
    network_with_spans: int = 300_000
    """No larger one is given to a solver, since max_span takes about 25 times the states."""
    arcs_per_variable: float = 1.5
    """In a network's shortlist, beside those of each kind's best duty."""
    dear_arcs: int = 6
    """Over days, dear resources have this many times as many again, of their own."""
    parabola: float = 3
    """The compiled minimum is rounded over this many times the width of the other."""
    max_node: int = 12_000_000
    """Pricing more would take over about 1.5 GB."""
    seconds_per_row: float = 2e-5
    """Kept back from the time limit for each row that the schedule could have, to write it."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PricingParams:
    """The ascent to good dual prices, and what follows it. Each sort of node has its own."""

    temperatures: tuple[float, ...] = (0.4, 0.1, 0.03, 0.01, 0.003)
    """The width of the smoothing in each climb, as a share of a typical price."""
    borrows: bool = False
    """Whether a node first tries its neighbour's prices, which may rule it out."""
    lent_climbs: int = 0
    warm_climbs: int = 0
    """Skipped by a node that starts from its neighbour's prices, and from its parent's."""
    evaluations: int = 300
    climb_size: int = 5_000_000
    """A climb may have more evaluations, up to the default, if times the node's size they fit."""
    stall_window: int = 10
    stall_gain: float = 0.5
    """A climb ends when that many evaluations gain less than this share of the smoothing."""
    memory: int = 8
    """The steps that L-BFGS remembers."""
    ceiling: float = 1e6
    """Prices run away where no plan exists. This multiple of a typical price is high enough."""
    branch_step: float = 1
    """The price of a total is that of whole shifts, and may move this many times as fast."""
    max_depth: int = 4
    most_branched: float = inf
    """A larger total is not branched on, since its fraction only makes one shift shorter."""
    solver_delay: int = 1
    """Levels between solver runs. A long one seldom helps before pricing has run dry."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TreeParams:
    """Branching, and the share of the work that each node gets."""

    width: int = 2
    """Solver runs per round. It does not follow the number of cores, so neither does the plan."""
    least_fraction: float = 0.05
    """A total nearer than this to a whole number is not branched on."""
    least_cost: float = 0.25
    """Nor are groups that cost less than this share of the dearest."""
    most_wages: int = 4
    """Over days, a group with so few costs of a period also has totals for each."""
    first_climbs: int = 4
    """On large nodes, before other trees have their turn. It doubles with each level."""
    climbs_per_rounding: int = 3
    quick_borrowing: int = 1_000_000
    """Under this size, all periods borrow prices before the first is rounded."""
    nearby_periods: int = 4
    """Containment periods this near to one that rounded badly are expected to do so too."""
    delays: tuple[int, ...] = (2, 5, 11)
    """The later periods to try when a rounded plan lacks line."""
    hopeful_runs: tuple[int, int] = (4, 2)
    """After this many solver runs, on a small node and on a large one, no proof is in sight."""
    hopeless_size: int = 60_000
    """Nor is one for a large node of this size that needs reliefs."""
    closest_call_levels: int = 2
    first_margin_tries: int = 3
    """The all-out efforts tried for the widest margin, before any pricing."""
    tie_duties: int = 3000
    tie_nodes: int = 500
    """The solver's budget for the fewest changed orders among equal plans."""


class Guidance(NamedTuple):
    sweeps: tuple[int, ...]
    """Before each exact one. Later rounds are only for a group that is still short."""
    push: float
    """How hard a shortage pushes a price, as a share of a typical one."""
    growth: float
    """Of that, with each sweep."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LocalSearchParams:
    """Rounding prices to a plan. A sweep plans each resource of a group again, in turn."""

    first: Guidance = Guidance((6, 3, 3), 0.05, 1.35)  # noqa: RUF009
    gentle: Guidance = Guidance((16, 3, 3), 0.02, 1.13)  # noqa: RUF009
    """For sorties that must fit under their group's maximum most of the time."""
    breakouts: int = 8
    """Exact sweeps for one that is short even then, in which its gaps count ever more."""
    repair_push: float = 1
    near_bound: float = 0.006
    """A plan within this share of its bound is not tried again."""
    retries: int = 20
    retry_pushes: tuple[float, ...] = (0.05, 0.3, 0.1, 0.5, 0.2)
    most_replanned: int = 400
    """Resources times retries."""
    repeats: int = 2
    """Retries that end on the best plan again, before it is taken that there is no better."""
    markups: tuple[float, ...] = (0.01, 0.04, 0.15, 0.5, 0.99)
    """On the price of line, in turn, to buy what is missing or sell what is spare."""
    halvings: int = 4
    few_shifts: int = 8
    drops: int = 3
    """The most last shifts of dear resources that are traded for others' line, among so few."""
    negligible_line: float = 2e-4
    """Spare line worth less than this share of the plan is left."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PolicyParams:
    """What is traded for what, and how searches share the time that is left."""

    patience: float = 0.4
    """For finding any plan that contains the fire, before looking beyond the forecast."""
    lookahead_gap: float = 0.02
    """Nearer than this, a plan is better only for a growth that is merely assumed."""
    lookahead_levels: int = 3
    lookahead_room: float = 1.5
    """A look ahead lasts this many times as long as the soonest conceivable containment."""
    lookahead_days: float = 7
    for_plain: float = 0.4
    """For the plan with no margin, from which a guarantee starts."""
    for_faster: float = 0.5
    """For the best plan for the faster fire."""
    margin_weight: float = 0.3
    """Of the cost at the margin, in the mean of the two endings."""
    margin_parts: tuple[float, ...] = (1, 0.5, 0.25)
    """Of the widest margin, in turn, until one costs no shortfall."""
    change_price: float = 0.02
    """Of changing one order, as a share of the plan's cost per resource used."""
    blend_cells: int = 2_000_000
    """The most numbers in one look at all swaps of two timelines."""
    for_widest: float = 0.4
    """For finding how much of the margin can be had."""
    for_tight: float = 0.3
    """For a plan with all of that, when it is not proved the most."""
    eased: float = 0.9
    """The part of it to settle for, if that leaves less shortfall."""
    for_plan: float = 0.8
    """For the plan itself, when something brief is to follow."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LearningParams:
    """The correction of a forecast by how the reports have compared with it."""

    kept: float = 0.85
    """The weight that a report keeps with each ten minutes of its age."""
    doubt_minutes: float = 5
    """The forecast counts as having been right for this long, which tempers a first report."""
    most: float = 2
    """The largest correction, either way."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProvinceParams:
    """The search for several fires."""

    tour_fires: int = 10
    """One resource's tour is sought among this many fires, those that reward it most."""
    answers: int = 5
    """The most times that it is sought again, as it closes one fire after another."""
    shaken: int = 8
    """The most resources that are taken off at once, to be placed again."""
    for_gaps: float = 0.3
    """The share of shakes that start from a minimum which is not met."""
    for_rushes: float = 0.3
    rushed: int = 12
    """The share that contain one fire sooner, and the most resources that they send to it."""
    elastic: float = 0.7
    """The share of shakes in which others stay on longer, to make up for those taken off."""
    least_gain: float = 0.002
    patience: int = 24
    """Shaking pauses after so many tries in a row gain less than that share."""
    more_patience: int = 3
    """Times that many, once a province has proved too large for the solver."""
    steps: tuple[int, int] = (4, 12)
    """Of the bound, between two spells of shaking: for a large province and for a small one."""
    idle_turns: int = 3
    closing: float = 0.75
    """A search stalls after that many turns with no gain, unless its gap fell to this share."""
    projected_turns: int = 1
    """For trying to contain every fire within its forecast, before that is left unproved."""

    exact_arcs: int = 60_000
    """A larger network leaves out the limits of a day, and keeps only their sum."""
    most_arcs: int = 2_500_000
    """Beyond this there is no bound, so that memory stays under 1 GB."""
    sellers: int = 40
    """With more kinds than this, line has a price for each group and not for each kind."""
    softness: tuple[float, ...] = (0.08, 0.03, 0.01, 0.003)
    """Of each climb, as a share of a typical price."""
    warm_climbs: int = 1
    """A node that starts from another's prices skips this many."""
    evaluations: int = 50
    end_softness: float = 20
    """How much softer a fire's choice of its period is than any other."""
    budget_step: float = 0.1
    """The price of a resource's hours acts on every period, and so moves in smaller steps."""
    small_arcs: int = 12_000
    """A node this small goes to the solver whole, even with its periods open."""
    small_nodes: int = 1000
    """The solver's, before such a node is branched on after all."""
    tiny_arcs: int = 700
    """A larger root is first halved, so that both cores have work."""
    compiled_cells: int = 2500
    compiled_arcs: int = 12_000
    """Compiled loops repay their loading above these resources x fires x periods, and arcs."""
    dive_arcs: int = 300_000
    program_arcs: int = 1500
    program_nodes: int = 200
    """In a first solver run. Each further run on a node has twice the arcs, and more nodes."""


SIZES = SizeParams()
PRICING = PricingParams()
LARGE_PRICING = PricingParams(
    borrows=True, warm_climbs=2, evaluations=60, climb_size=0, solver_delay=3
)
SORTIE_PRICING = PricingParams(
    temperatures=(0.4, 0.1, 0.02),
    borrows=True,
    lent_climbs=1,
    warm_climbs=1,
    stall_window=5,
    max_depth=1,
)
LONG_PRICING = PricingParams(
    borrows=True,
    lent_climbs=2,
    warm_climbs=1,
    evaluations=60,
    memory=25,
    branch_step=8,
    max_depth=6,
    most_branched=8,
    solver_delay=3,
)
"""These two are for the cost of containment under the operational rules: small nodes, and large."""
TREE = TreeParams()
LOCAL = LocalSearchParams()
POLICY = PolicyParams()
PROVINCE = ProvinceParams()
LEARNING = LearningParams()
