"""Raising one node's bound by rounds of cuts, for as long as they pay."""

import math

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.sizing.ours.bcp.branching import is_whole
from lrpbench.algorithms.sizing.ours.bcp.cuts.robust_cuts import robust_cuts
from lrpbench.algorithms.sizing.ours.bcp.cuts.subset_rows import subset_rows
from lrpbench.algorithms.sizing.ours.bcp.generation import Generation, Solved
from lrpbench.algorithms.sizing.ours.bcp.labelling.labels import MOST_SUBSETS
from lrpbench.algorithms.sizing.ours.bcp.labelling.pricer import Pricer
from lrpbench.algorithms.sizing.ours.bcp.master import Master, Relaxation
from lrpbench.algorithms.sizing.ours.bcp.node import Node
from lrpbench.algorithms.sizing.ours.bcp.quantities import ON_AN_ARC, Quantities, Row

_STALLED = 0.03
"""A round that closes less than this share of the gap has not paid. Two such end the cutting."""
_BETWEEN_NARROWINGS = 0.75
"""The gap must shrink by this factor."""
_EARLY_CUTTINGS, _EARLY_ROUNDS = 6, 12
"""The root's first cuts do not wait for the end of the pricing, but come after so many rounds."""
_HARD_LABELLING = 40_000
_NEW_SUBSETS, _MOST_SUBSETS_WHEN_LISTED = 40, 250


class Bounding:
    def __init__(
        self, quantities: Quantities, node: Node, pricer: Pricer, cutoff: float, budget: Budget
    ) -> None:
        self._quantities = quantities
        self._node = node
        self._pricer = pricer
        self._cutoff = cutoff
        self._budget = budget
        self._narrowed_at = math.inf
        self._start()

    def _start(self) -> None:
        self.master = Master(self._quantities, self._node, self._cutoff, self._budget)
        self._generation = Generation(self.master, self._node, self._pricer, self._quantities.fleet)

    def solve(self, most_listed: int) -> Relaxation | None:
        """None if the node holds no solution below the cutoff."""
        node, stalls, before = self._node, 0, math.inf
        if not node.priced:
            self._cut_early()
        while True:
            solved = self._converge_with_robust_cuts()
            if node.bound >= self._cutoff:
                return None
            relaxation, gap = solved.relaxation, self._cutoff - solved.relaxation.value
            stalls, before = stalls + (gap > (1 - _STALLED) * before), gap
            located = is_whole(relaxation.amounts[self._quantities.sizes].sum(axis=1))
            self.master.drop_idle_cuts()
            if located and self._narrow(solved, most_listed):
                stalls, before = 0, math.inf
            elif not (located and stalls < 2 and self._strengthen(relaxation)):
                self._generation.trim(solved.prices, 500 + 5 * self._quantities.data.customers)
                return self.master.solve()

    def _cut_early(self) -> None:
        for _ in range(_EARLY_CUTTINGS):
            solved = self._generation.converge(self._cutoff, False, _EARLY_ROUNDS)
            if cuts := robust_cuts(self._quantities, solved.relaxation.amounts):
                self.master.drop_idle_cuts()
                self.master.add_rows(cuts)

    def _converge_with_robust_cuts(self) -> Solved:
        """Pricing is exact only once they have run out."""
        before, stalls = -math.inf, 0
        self._pricer.most_labels = 0
        for exact in (False, True):
            while True:
                solved = self._generation.converge(self._cutoff, exact)
                value, amounts = solved.relaxation.value, solved.relaxation.amounts
                stalls += value - before <= _STALLED / 4 * (self._cutoff - value)
                done = self._node.bound >= self._cutoff or stalls > 2
                if done or not (cuts := robust_cuts(self._quantities, amounts)):
                    break
                if value >= self._cutoff and not exact:
                    break
                if value > before + 1e-3 * self.master.unit:
                    self.master.drop_idle_cuts()
                self.master.add_rows(cuts)
                before = value
        self._node.priced = True
        return solved

    def _narrow(self, solved: Solved, most_listed: int) -> bool:
        """Returns whether the routes are newly listed, which takes a new master."""
        node, gap = self._node, self._cutoff - solved.bound
        if node.listed is None and not gap < _BETWEEN_NARROWINGS * self._narrowed_at:
            return False
        self._narrowed_at = gap
        most = most_listed * (gap < _BETWEEN_NARROWINGS * node.unlisted_at)
        if not self._generation.narrow(solved.prices, gap, most):
            node.unlisted_at = gap if most else node.unlisted_at
            return False
        # A listed route stands for every order of its customers, whatever arcs were branched on.
        node.rows = [row._replace(memory=None) for row in node.rows if row.kind != ON_AN_ARC]
        self._start()
        return True

    def _strengthen(self, relaxation: Relaxation) -> bool:
        """By what makes the labelling harder. Returns whether there was anything."""
        node, near = self._node, self._pricer.neighbourhoods
        listed = node.listed is not None
        if not listed and self._pricer.most_labels > _HARD_LABELLING:
            return False
        if grown := not listed and near.forbid_cycles(relaxation.routes):
            self.master.keep_routes(near.allow(node.columns))
        room = _MOST_SUBSETS_WHEN_LISTED if listed else MOST_SUBSETS
        most = min(_NEW_SUBSETS, room - sum(bool(row.members) for row in node.rows))
        places = len(self._quantities.arcs)
        cuts: list[Row] = subset_rows(
            relaxation.routes, relaxation.weights, places, most, not listed
        )
        if cuts:
            self.master.add_rows(cuts)
        return grown or bool(cuts)
