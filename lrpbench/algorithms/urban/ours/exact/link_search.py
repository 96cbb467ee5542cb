"""Branch-and-cut on the two-index vehicle flow model (Laporte, Nobert and Desrochers, 1985).

There is one root for each number of routes. The search branches on the sites, and then on links.
"""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from lrpbench.algorithms.engines.branch_and_bound import BestBoundSearch, best_by_product_rule
from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.urban.data import Trip, UrbanData
from lrpbench.algorithms.urban.ours.exact.link_model import Flow, LinkModel
from lrpbench.algorithms.urban.ours.exact.links import Links, Node
from lrpbench.algorithms.urban.ours.exact.packing import cannot_be_packed
from lrpbench.algorithms.urban.ours.exact.separation import capacity_cuts, resources, trips_or_cuts
from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import nearest_neighbour_trips

_INTEGRALITY_TOLERANCE = 1e-6
_BRANCHING_CANDIDATES = 8
"""Strong branching tries this many of the links that are nearest to a half."""
_DIVING_TARGET = 0.9
"""A dive forces the link that is nearest to this value, which disturbs the relaxation little."""
_TAILING_OFF, _MAX_WEAK_ROUNDS = 1e-4, 5
"""A node is split after so many rounds of cuts that raise its bound by less than this share."""


class Search(BestBoundSearch[Node]):
    def __init__(self, data: UrbanData, budget: Budget) -> None:
        super().__init__(budget, dives=True)
        self._data = data
        self._links = Links(data)
        self._best_cost = math.inf

    @property
    def best_cost(self) -> float:
        return self._best_cost

    def bound_so_far(self, node: Node) -> float:
        return 0.0

    def run(self) -> None:
        """Start from nearest-neighbour routes out of the most central site, and then search."""
        data, every_link = self._data, np.arange(len(self._links.cost))
        median = int(data.travel[data.customers :, : data.customers].sum(axis=1).argmin())
        if (trips := nearest_neighbour_trips(data, [median], self._budget)) is not None:
            self._consider(trips)
        self.search(
            Node(routes, every_link)
            for routes in range(max(1, data.fewest_routes), len(data.capacity) + 1)
            if data.demand.sum() <= resources(data, routes)[0].capacity.sum()
            and not (self._best_cost == math.inf and cannot_be_packed(data, routes))
        )

    def solve_node(self, node: Node, diving: bool) -> tuple[float, list[Node]]:
        links, limits = self._links, resources(self._data, node.routes)
        node = node.keeping(links.cost[node.links] < self.cutoff)
        if not len(node.links) or not np.isin(node.forced, node.links).all():
            return math.inf, []
        model, weak_rounds, last_bound = LinkModel(links, node, self._budget), 0, -math.inf
        while (flow := model.solve()) and flow.bound < self.cutoff:
            if children := self._branch_on_a_site(node, model, flow):
                return flow.bound, children
            if flow.bound < last_bound + _TAILING_OFF * flow.bound:
                weak_rounds += 1
            last_bound = flow.bound
            integer = np.abs(flow.amounts - flow.amounts.round()).max() <= _INTEGRALITY_TOLERANCE
            cutting = integer or weak_rounds < _MAX_WEAK_ROUNDS
            cuts = capacity_cuts(links, node, flow.amounts, limits) if cutting else []
            if integer and not cuts:
                trips, cuts = trips_or_cuts(links, node, node.links[flow.amounts > 0.5], limits)
                if not cuts:
                    self._consider(trips)
            if not cuts:
                return flow.bound, self._branch_on_a_link(node, model, flow, diving)
            model.add(cuts)
        return math.inf, []

    def _consider(self, trips: list[Trip]) -> None:
        if (cost := self._data.cost(trips)) < self._best_cost:
            self._best_cost = cost
            self._budget.report(self._data.solution(trips))

    def _fixed(self, node: Node, model: LinkModel, flow: Flow) -> Node:
        """Apply reduced-cost fixing to the node's links, and keep only its binding cuts."""
        node = node.keeping(flow.bound + flow.reduced_costs < self.cutoff)
        return replace(node, cuts=tuple(compress(model.cuts, flow.binding)))

    def _branch_on_a_site(self, node: Node, model: LinkModel, flow: Flow) -> list[Node]:
        """If the flow uses more sites than may open, branch on the busiest that is undecided."""
        site, most = self._links.site, self._data.instance.max_depots
        use = np.bincount(np.maximum(site[node.links] + 1, 0), flow.amounts)[1:]
        use[[each for each in node.opened if each < len(use)]] = 0.0
        if len(node.opened) + (use > _INTEGRALITY_TOLERANCE).sum() <= most:
            return []
        node, busiest = self._fixed(node, model, flow), int(use.argmax())
        opened, sites = replace(node, opened=(*node.opened, busiest)), site[node.links]
        if len(opened.opened) == most:
            opened = opened.keeping((sites < 0) | np.isin(sites, opened.opened))
        return [opened, node.keeping(sites != busiest)]

    def _branch_on_a_link(
        self, node: Node, model: LinkModel, flow: Flow, diving: bool
    ) -> list[Node]:
        """An integer flow is split too, if HiGHS's tolerances leave its bound short of its cost."""
        in_use = flow.amounts > _INTEGRALITY_TOLERANCE
        free = np.flatnonzero(in_use & ~np.isin(node.links, node.forced))
        if flow.bound >= self.cutoff or not len(free):
            return []
        amounts: Floats = flow.amounts[free]
        target, most = (_DIVING_TARGET, 1) if diving else (0.5, _BRANCHING_CANDIDATES)
        fractional = amounts < 1 - _INTEGRALITY_TOLERANCE
        ranked = np.argsort(np.where(fractional, np.abs(amounts - target), 1.0), kind="stable")
        columns, best = free[ranked[: min(most, max(1, fractional.sum()))]], 0
        if len(columns) > 1:
            gap = min(self.cutoff - flow.bound, abs(flow.bound) + 1.0)
            best = best_by_product_rule(model.values_without_and_with(columns), flow.bound, gap)
        link, node = int(node.links[columns[best]]), self._fixed(node, model, flow)
        return [replace(node, forced=(*node.forced, link)), node.keeping(node.links != link)]
