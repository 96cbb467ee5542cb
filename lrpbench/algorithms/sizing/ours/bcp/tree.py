"""The best-bound search, and the solutions that it finds."""

import heapq
import math
from contextlib import suppress
from itertools import count

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError, TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.bcp.bounding import Bounding
from lrpbench.algorithms.sizing.ours.bcp.branching import best_split, candidates, children
from lrpbench.algorithms.sizing.ours.bcp.cuts.robust_cuts import capacity_cut, depot_cut
from lrpbench.algorithms.sizing.ours.bcp.labelling.pricer import Pricer
from lrpbench.algorithms.sizing.ours.bcp.node import Node, root_node
from lrpbench.algorithms.sizing.ours.bcp.quantities import LASTING, Quantities, Row
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME
from lrpbench.algorithms.sizing.ours.lns.race import solve_by_lns
from lrpbench.problems.problem import OBJECTIVE_TOLERANCE

_MOST_ARCS = 5_000_000
_HEURISTIC_SHARE = 0.2
"""Of the time limit, at most."""


def solve_by_bcp(
    data: SizingData, incumbent: Incumbent, budget: Budget, iterations: int, most_listed: int
) -> None:
    if (arcs := data.depots * (data.customers + 1) ** 2) > _MOST_ARCS:
        raise TooLargeError(f"{arcs:,} arcs from all depots; the limit is {_MOST_ARCS:,}")
    with suppress(TimeUpError):
        share = Budget(_HEURISTIC_SHARE * budget.remaining, budget.seed, start=budget.start)
        solve_by_lns(data, incumbent, share, iterations)
    Tree(data, incumbent, budget, most_listed).search()


class Tree:
    def __init__(
        self, data: SizingData, incumbent: Incumbent, budget: Budget, most_listed: int
    ) -> None:
        self._data = data
        self._incumbent = incumbent
        self._budget = budget
        self._most_listed = most_listed
        self._quantities = Quantities(data)
        self._pricer = Pricer(self._quantities, budget)
        self._open: list[tuple[float, int, Node]] = []
        self._numbers = count()
        self._unsettled = math.inf
        """The least bound of the nodes that could be neither closed nor split."""
        travel, opening = self._quantities.travel, np.maximum(data.opening_cost, 0.0)
        dearest = travel[:, :HOME].max(axis=(0, 2)).sum() + travel[:, HOME, :HOME].max(axis=0).sum()
        self._ceiling = 1.0 + 1.01 * float(dearest + opening.max(axis=1).sum())
        """No solution costs this much."""

    @property
    def _cutoff(self) -> float:
        cost = min(self._incumbent.cost, self._ceiling)
        return cost - OBJECTIVE_TOLERANCE / 10 * max(1.0, abs(cost))

    def search(self) -> None:
        start = self._incumbent.solution
        self._push(root_node(self._quantities, self._data.plan_of(start)[1] if start else []))
        for nodes in count(1):
            node = heapq.heappop(self._open)[-1]
            try:
                self._solve(node)
            except TimeUpError:
                self._push(node)
                raise
            finally:
                self._budget.record(nodes=nodes)
                if (bound := self._bound()) < self._cutoff:
                    self._budget.report(bound=bound)
            if nodes == 1:
                self._budget.record(root_bound=min(node.bound, self._incumbent.cost))
            if not self._open or self._open[0][0] >= self._cutoff:
                break
        if self._unsettled < self._cutoff:
            raise TooLargeError(
                "the labels are too many, or the numbers too far apart, for a proof"
            )
        if self._incumbent.solution:
            self._budget.report(bound=self._incumbent.cost)
        else:
            self._budget.report_infeasible()

    def _bound(self) -> float:
        return min(self._unsettled, self._open[0][0] if self._open else math.inf)

    def _push(self, node: Node) -> None:
        heapq.heappush(self._open, (node.bound, next(self._numbers), node))

    def _solve(self, node: Node) -> None:
        cutoff = self._cutoff
        bounding = Bounding(self._quantities, node, self._pricer, cutoff, self._budget)
        if (relaxation := bounding.solve(self._most_listed)) is None:
            return
        if splits := candidates(self._quantities, relaxation.amounts):
            for child in children(node, best_split(splits, bounding.master, relaxation, cutoff)):
                self._push(child)
            return
        cuts = self._take(relaxation.amounts) if relaxation.shortfall < 1e-6 else []
        if cuts or self._cutoff < cutoff:
            node.rows = [*node.rows, *cuts]
            self._push(node)
        else:
            self._unsettled = min(self._unsettled, node.bound)

    def _take(self, amounts: Floats) -> list[Row]:
        """Consider the solution that whole amounts describe. Returns the cuts that it violates."""
        quantities, data = self._quantities, self._data
        tours = _tours(quantities, amounts)
        sizes = {int(j): int(k) for j, k in np.argwhere(amounts[quantities.sizes] > 0.5)}
        self._incumbent.consider(sizes, tours)
        cuts = [
            capacity_cut(quantities, np.array(tour.customers), LASTING)
            for tour in tours
            if data.demand[tour.customers].sum() > quantities.vehicle_capacity
        ]
        for depot in {tour.depot for tour in tours}:
            served = np.concatenate([tour.customers for tour in tours if tour.depot == depot])
            if depot not in sizes:
                cuts += [depot_cut(quantities, depot, each) for each in served[:, None]]
            elif data.demand[served].sum() > quantities.capacity[depot, sizes[depot]]:
                cuts.append(depot_cut(quantities, depot, served))
        rows = quantities.matrix(cuts) @ amounts if cuts else []
        return [cut for cut, value in zip(cuts, rows, strict=True) if value > cut.high + 0.5]


def _tours(quantities: Quantities, amounts: Floats) -> list[Tour]:
    """The arcs can be whole where the routes' weights are not."""
    flow = amounts[quantities.arcs]
    used = flow + flow.T * quantities.symmetric > 0.5
    tours, waiting = [], np.ones(len(used) - 1, bool)
    for first in np.flatnonzero(used[HOME, :HOME]).tolist():
        stops, ahead = [], [first] * bool(waiting[first])
        while ahead:
            stops.append(ahead[0])
            waiting[ahead[0]] = False
            ahead = np.flatnonzero(used[ahead[0], :HOME] & waiting).tolist()
        if stops:
            tours.append(Tour(int(amounts[quantities.visits[:, first]].argmax()), stops))
    return tours
