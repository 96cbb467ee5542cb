"""The lengths and temperatures of the race's stages, apart from those that users can set.

A share is a part of the run's iterations, and `per_customer` is a number of iterations for each
customer. Temperatures are in typical arcs, from the start of a search to its end. The values were
tuned on the instances that docs/benchmarks.md names.
"""

from typing import NamedTuple

from lrpbench.algorithms.routing.location_routing import LocationRouting

NEGLIGIBLE_SHARE = 0.02
"""A stage ends when less than this share of the run is left for it."""


def planned_iterations(data: LocationRouting) -> int:
    """A matrix gets three times as many: missing roads and a lack of geometry add local optima."""
    iterations = 40_000 + 800 * data.customers**2
    return 3 * iterations if data.arcs.points is None else iterations


class Restarts(NamedTuple):
    """A small instance gains more from several short races than from a long one."""

    customers: int = 120
    most_parts: int = 10
    """Its iterations are split into as many races as its customers fit into the first number, and
    at most into the second."""
    min_iterations: int = 9000
    """No race is shorter than this, which is about its length at 8 customers. A trial takes at
    least `Trial.min_iterations`, so a much shorter race has room for only two layouts."""


class FirstSolution(NamedTuple):
    """The first search, which is short because its layout seldom wins."""

    iterations: int = 4000
    max_share: float = 0.01
    retry_share: float = 0.025
    retry_temperatures: tuple[float, float] = (1.8, 0.2)
    """While nothing is feasible, the largest layout gets searches of this share, and then twice as
    long each time."""
    large: int = 2000
    """From this many customers on, its layout is a greedy one, and not the largest."""


class Ejection(NamedTuple):
    """The search for a first solution that leaves customers out. Prizes are in typical arcs."""

    temperatures: tuple[float, float] = (3.0, 3.0)
    first_prize: float = 30.0
    rise: float = 10.0
    iterations: int = 1000
    """After so many, the prize of each customer that is left out rises."""


class Proposals(NamedTuple):
    """The searches among layouts, in the facility location model."""

    work_per_iteration: int = 1500
    """This many steps of their work take about as long as one iteration of the routing search."""
    rule_factor: int = 6
    """Under a user's route rule, an iteration takes about so many times as long."""
    first_share: float = 0.1
    """The first search starts from nothing, so it may take this much."""
    usable_capacity: tuple[float, ...] = (1.0, 0.85, 0.7, 0.5, 0.35, 0.2)
    """While no trial is feasible, layouts count on these shares of their depots' capacities."""
    least_per_customer: int = 40
    """A large instance keeps its greedy layout unless the run has this many iterations."""
    min_share: float = 0.001
    later_work: float = 0.25
    """A later one starts from a good layout, and gets at most this part of a full search's work."""
    explorations: tuple[float, ...] = (0.0, 1.0, 0.5)
    """They take turns between the surrogate's mean, a random draw, and half of such a draw."""
    tolerance: float = 2.0
    tolerance_growth: float = 1.3
    """A proposal may look worse than the best by this many times a trial's noise. Each search that
    finds none multiplies that by the growth."""

    def max_failures(self, customers: int) -> int:
        """Trials end after so many fruitless searches in a row. Small instances afford more."""
        return 5 if customers > 60 else 20


class Trial(NamedTuple):
    """A layout's first search. It is cool, since it is too short to recover from disorder."""

    per_customer: int = 20
    min_iterations: int = 300
    min_share: float = 0.001
    max_share: float = 0.1
    temperatures: tuple[float, float] = (0.7, 0.07)
    room_for: int = 3
    """Another trial is made only while the trials' share has room for this many."""
    stretch: float = 2.25
    """Until the shortlist is full, the trials may take this multiple of their share. A short run
    would otherwise try only two or three layouts."""


class SecondRound(NamedTuple):
    """One search for each shortlisted layout, which is about ten times as long as a trial."""

    per_customer: int = 200
    min_share: float = 0.012
    max_share: float = 0.1
    margin: float = 0.03
    """A layout takes part if it is within this share of the leader's routing cost."""


class Final(NamedTuple):
    """One round, which the finalists share."""

    per_customer: int = 12_000
    min_share: float = 0.08
    max_share: float = 0.15
    min_per_customer: int = 1000
    """A lone finalist gets at least this, and several go on only if each gets half of it."""
    hot_per_customer: int = 4000
    cooler_exponent: float = 0.35
    """A search with fewer iterations than that starts cooler, by this power of their ratio, since
    it could not recover from the disorder."""
    max_stretch: float = 1.5
    """A round takes all that is left if that is less than this multiple of its own length."""
    margins: tuple[float, ...] = (0.02, 0.008, 0.004, 0.002)
    """The margin shrinks from round to round, as the costs become more certain."""


class Relocation(NamedTuple):
    """The trials of further layouts, which start from the best solution's routes."""

    per_customer: int = 80
    min_iterations: int = 600
    temperatures: tuple[float, float] = (0.7, 0.07)
    work: int = 150
    """The work of a search among layouts, for each iteration of such a trial."""
    tolerance: float = 3.0
    """A proposal may look worse than the best by this many times a trial's noise."""
    margins: tuple[float, float] = (0.008, 0.004)
    """A layout within the first share of the best routing cost gets a second search. One that is
    then within the second joins the finalists."""
    second_length: float = 3.0
    """That search is so many times as long as the trial."""


class Region(NamedTuple):
    """The search in one region of the best solution."""

    per_customer: int = 500
    min_passes: int = 2
    """Iterations are set aside for regions only if they cover every customer this many times."""
    temperatures: tuple[float, float] = (1.0, 0.1)
    fleet_rate: float = 0.3
    """The probability that a region's search aims at one route fewer."""


class Repair(NamedTuple):
    """The searches around overloads that follow each search on a large instance."""

    rounds: int = 10
    penalty_factor: float = 2.5
    per_customer: int = 10
    max_share: float = 0.1
    """A round takes at most this share of the search before it."""
    temperatures: tuple[float, float] = (0.2, 0.07)


class Whole(NamedTuple):
    """The last search. It is cold and has higher penalties, so that it stays near feasibility."""

    share: float = 0.05
    temperatures: tuple[float, float] = (0.25, 0.02)
    penalty_factor: float = 2.0


RESTARTS = Restarts()
FIRST_SOLUTION = FirstSolution()
EJECTION = Ejection()
PROPOSALS = Proposals()
TRIAL = Trial()
SECOND_ROUND = SecondRound()
FINAL = Final()
RELOCATION = Relocation()
REGION = Region()
REPAIR = Repair()
WHOLE = Whole()
