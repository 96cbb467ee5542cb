"""Solving one node: column generation and rounds of cuts, until the bound tails off.

Cheap means come first. Robust cuts are separated to exhaustion. Only once the depots are integer
do reduced-cost fixing, larger ng-sets and subset-row cuts follow, as in Pecin et al. (2017).
"""

import math

from lrpbench.algorithms.engines.branch_cut_and_price.aggregates import ARC_BRANCH, Aggregates
from lrpbench.algorithms.engines.branch_cut_and_price.bcp_settings import BcpSettings
from lrpbench.algorithms.engines.branch_cut_and_price.branching import is_integer
from lrpbench.algorithms.engines.branch_cut_and_price.column_generation import (
    ColumnGeneration,
    Converged,
)
from lrpbench.algorithms.engines.branch_cut_and_price.cuts.robust_cuts import robust_cuts
from lrpbench.algorithms.engines.branch_cut_and_price.cuts.subset_rows import subset_row_cuts
from lrpbench.algorithms.engines.branch_cut_and_price.fixing import fix_arcs, fix_routes
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.labels import MAX_SUBSET_ROWS
from lrpbench.algorithms.engines.branch_cut_and_price.labelling.pricer import Pricer
from lrpbench.algorithms.engines.branch_cut_and_price.master import Master, Relaxation
from lrpbench.algorithms.engines.branch_cut_and_price.node import Node
from lrpbench.algorithms.interface.budget import Budget

_MAX_WEAK_ROUNDS, _MAX_WEAK_ROBUST_ROUNDS = 2, 3
"""Cutting ends after this many rounds that tail off."""
_ROBUST_TAILING_OFF = 0.25
"""Robust cuts are cheap, so a round of them needs only this part of the usual gain."""
_FIXING_GAP_FACTOR = 0.75
"""Fixing and enumeration are costly, so each is tried again only once the gap shrinks this much."""
_EARLY_CUT_ROUNDS, _EARLY_PRICING_ROUNDS = 6, 12
"""The root's first rounds of cuts do not wait for convergence, but follow so many of pricing."""
_HARD_LABELLING = 40_000
"""Once a labelling makes more labels than this, nothing is added that would make it harder."""
_MAX_SUBSET_ROWS_WHEN_ENUMERATED = 250
"""Without labelling, only the speed of the LP limits the subset-row cuts."""


class CuttingLoop:
    def __init__(
        self,
        aggregates: Aggregates,
        node: Node,
        pricer: Pricer,
        settings: BcpSettings,
        cutoff: float,
        budget: Budget,
    ) -> None:
        self._aggregates = aggregates
        self._node = node
        self._pricer = pricer
        self._settings = settings
        self._cutoff = cutoff
        self._budget = budget
        self._last_fixing_gap = math.inf
        self._build_master()

    def _build_master(self) -> None:
        self.master = Master(self._aggregates, self._node, self._cutoff, self._budget)
        self._generation = ColumnGeneration(
            self._aggregates, self.master, self._node, self._pricer, self._settings
        )

    def solve(self) -> Relaxation | None:
        """Return the final relaxation, or None if the node has no solution below the cutoff."""
        node, weak_rounds, last_gap = self._node, 0, math.inf
        if not node.solved_before:
            self._cut_early()
        while True:
            converged = self._converge_with_robust_cuts()
            if node.bound >= self._cutoff:
                return None
            relaxation, gap = converged.relaxation, self._cutoff - converged.relaxation.value
            if gap > (1 - self._settings.tailing_off) * last_gap:
                weak_rounds += 1
            last_gap = gap
            self.master.drop_slack_cuts()
            if is_integer(relaxation.aggregates[self._aggregates.sizes].sum(axis=1)):
                if self._fix_and_enumerate(converged):
                    weak_rounds, last_gap = 0, math.inf
                    continue
                if weak_rounds < _MAX_WEAK_ROUNDS and self._add_non_robust(relaxation):
                    continue
            self._generation.trim(converged.prices, self._generation.columns_for_children)
            return self.master.solve()

    def _cut_early(self) -> None:
        for _ in range(_EARLY_CUT_ROUNDS):
            relaxation, *_ = self._generation.converge(self._cutoff, False, _EARLY_PRICING_ROUNDS)
            if cuts := robust_cuts(self._aggregates, relaxation.aggregates, self._settings):
                self.master.drop_slack_cuts()
                self.master.add_rows(cuts)

    def _converge_with_robust_cuts(self) -> Converged:
        """Alternate pricing and robust cuts: first with heuristic pricing, and then with exact."""
        last_value, weak_rounds = -math.inf, 0
        enough = _ROBUST_TAILING_OFF * self._settings.tailing_off
        self._pricer.most_labels = 0
        for exact in (False, True):
            while True:
                converged = self._generation.converge(self._cutoff, exact)
                value, values = converged.relaxation.value, converged.relaxation.aggregates
                if value - last_value <= enough * (self._cutoff - value):
                    weak_rounds += 1
                if self._node.bound >= self._cutoff or weak_rounds >= _MAX_WEAK_ROBUST_ROUNDS:
                    break
                if value >= self._cutoff and not exact:
                    break  # Exact pricing may now close the node.
                if not (cuts := robust_cuts(self._aggregates, values, self._settings)):
                    break
                # Dropping cuts while the value stands still could make the rounds cycle.
                if value > last_value + 1e-3 * self.master.unit:
                    self.master.drop_slack_cuts()
                self.master.add_rows(cuts)
                last_value = value
        self._node.solved_before = True
        return converged

    def _fix_and_enumerate(self, converged: Converged) -> bool:
        """Apply reduced-cost fixing if it is due. Return whether that enumerated the routes."""
        node, gap = self._node, self._cutoff - converged.bound
        if node.enumerated is not None:
            fix_routes(node, self.master, converged.prices, gap)
            return False
        due = gap < _FIXING_GAP_FACTOR * self._last_fixing_gap
        if not (due and self._settings.reduced_cost_fixing):
            return False
        self._last_fixing_gap = gap
        may_enumerate = gap < _FIXING_GAP_FACTOR * node.failed_enumeration_gap
        max_routes = self._settings.max_enumerated_routes if may_enumerate else 0
        fix_arcs(node, self.master, self._pricer, converged.prices, gap, max_routes)
        if node.enumerated is None:
            if may_enumerate:
                node.failed_enumeration_gap = gap
            return False
        # An enumerated route stands for every order of its customers. So branches on arcs no
        # longer apply, and subset-row cuts may have full memory.
        node.rows = [row._replace(memory=None) for row in node.rows if row.kind != ARC_BRANCH]
        self._build_master()
        return True

    def _add_non_robust(self, relaxation: Relaxation) -> bool:
        """Enlarge the ng-sets and add subset-row cuts. Return whether either changed anything."""
        node, ng_sets = self._node, self._pricer.ng_sets
        labelling = node.enumerated is None
        if labelling and self._pricer.most_labels > _HARD_LABELLING:
            return False
        enlarged = labelling and ng_sets.forbid_cycles(relaxation.routes)
        if enlarged:
            self.master.keep_routes(ng_sets.allow(node.columns))
        limit = MAX_SUBSET_ROWS if labelling else _MAX_SUBSET_ROWS_WHEN_ENUMERATED
        most = min(self._settings.subset_row_cuts, limit - sum(bool(r.subset) for r in node.rows))
        places = len(self._aggregates.arcs)
        cuts = subset_row_cuts(relaxation.routes, relaxation.weights, places, most, labelling)
        if cuts:
            self.master.add_rows(cuts)
        return enlarged or bool(cuts)
