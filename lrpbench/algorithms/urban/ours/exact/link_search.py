"""The best-bound search: over the numbers of routes, then the sites, and then the links."""

import heapq
import math
from dataclasses import replace
from itertools import compress, count

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.urban.data import Trip, UrbanData
from lrpbench.algorithms.urban.ours.exact.link_model import Flow, LinkModel
from lrpbench.algorithms.urban.ours.exact.links import Links, Node
from lrpbench.algorithms.urban.ours.exact.separation import capacity_cuts, resources, trips_or_cuts
from lrpbench.algorithms.urban.paper.hierarchical_nn.hierarchy import nearest_neighbour_trips
from lrpbench.problems.problem import OBJECTIVE_TOLERANCE

_FRACTIONAL = 1e-6
_TRIED = 8
"""The links nearest to a half, before one is branched on."""
_STALLED = 1e-4
"""A round of cuts that raises the bound by less than this share has not paid."""
_MOST_STALLS = 5


class Search:
    def __init__(self, data: UrbanData, budget: Budget) -> None:
        self._data = data
        self._budget = budget
        self._links = Links(data)
        self._cost = self._cutoff = math.inf
        self._open: list[tuple[float, int, Node]] = []
        self._numbers = count()
        self._nodes = 0

    def run(self) -> None:
        data, everything = self._data, np.arange(len(self._links.cost))
        median = int(data.travel[data.customers :, : data.customers].sum(axis=1).argmin())
        if (trips := nearest_neighbour_trips(data, [median], self._budget)) is not None:
            self._consider(trips)
        for routes in range(max(1, data.fewest_routes), len(data.capacity) + 1):
            if data.demand.sum() <= resources(data, routes)[0].room.sum():
                self._push(0.0, Node(routes, everything))
        turn = next_dive = 1
        while self._open and self._open[0][0] < self._cutoff:
            bound, _, node = heapq.heappop(self._open)
            self._budget.report(bound=bound)
            self._explore(bound, node, diving=turn == next_dive)
            self._budget.record(nodes=self._nodes)
            next_dive += (turn == next_dive) * (1 + turn // 2)
            turn += 1
        if self._cost < math.inf:
            self._budget.report(bound=self._cost)
        else:
            self._budget.report_infeasible()

    def _push(self, bound: float, node: Node) -> None:
        heapq.heappush(self._open, (bound, next(self._numbers), node))

    def _consider(self, trips: list[Trip]) -> None:
        if (cost := self._data.cost(trips)) < self._cost:
            self._cost, self._cutoff = cost, cost - OBJECTIVE_TOLERANCE / 10 * max(1.0, cost)
            self._budget.report(self._data.solution(trips))

    def _explore(self, bound: float, node: Node, diving: bool) -> None:
        """A dive follows each node's first child, which finds solutions."""
        while True:
            self._nodes += 1
            found, children = self._solve(node, 1 if diving else _TRIED)
            bound = max(bound, found)
            for child in children[diving:]:
                self._push(bound, child)
            if not (diving and children):
                return
            node = children[0]

    def _solve(self, node: Node, tried: int) -> tuple[float, list[Node]]:
        """Its bound and its children."""
        links, limits = self._links, resources(self._data, node.routes)
        node = node.keeping(links.cost[node.links] < self._cutoff)
        if not len(node.links) or not np.isin(node.forced, node.links).all():
            return math.inf, []
        model, stalls, before = LinkModel(links, node, self._budget), 0, -math.inf
        while (flow := model.solve()) and flow.bound < self._cutoff:
            if children := self._split_on_a_site(node, model, flow):
                return flow.bound, children
            stalls, before = stalls + (flow.bound < before + _STALLED * flow.bound), flow.bound
            whole = np.abs(flow.amounts - flow.amounts.round()).max() <= _FRACTIONAL
            cutting = whole or stalls < _MOST_STALLS
            cuts = capacity_cuts(links, node, flow.amounts, limits) if cutting else []
            if whole and not cuts:
                trips, cuts = trips_or_cuts(links, node, node.links[flow.amounts > 0.5], limits)
                if not cuts:
                    self._consider(trips)
            if not cuts:
                return flow.bound, self._split_on_a_link(node, model, flow, tried)
            model.add(cuts)
        return math.inf, []

    def _narrowed(self, node: Node, model: LinkModel, flow: Flow) -> Node:
        node = node.keeping(flow.bound + flow.surcharges < self._cutoff)
        return replace(node, cuts=tuple(compress(model.cuts, flow.binding)))

    def _split_on_a_site(self, node: Node, model: LinkModel, flow: Flow) -> list[Node]:
        """On the busiest, if the flow uses more than may open."""
        site, most = self._links.site, self._data.instance.max_depots
        use = np.bincount(np.maximum(site[node.links] + 1, 0), flow.amounts)[1:]
        use[[each for each in node.opened if each < len(use)]] = 0.0
        if len(node.opened) + (use > _FRACTIONAL).sum() <= most:
            return []
        node, busiest = self._narrowed(node, model, flow), int(use.argmax())
        opened = replace(node, opened=(*node.opened, busiest))
        if len(opened.opened) == most:
            opened = opened.keeping(
                (site[node.links] < 0) | np.isin(site[node.links], opened.opened)
            )
        return [opened, node.keeping(site[node.links] != busiest)]

    def _split_on_a_link(self, node: Node, model: LinkModel, flow: Flow, tried: int) -> list[Node]:
        """A whole flow is split too, where HiGHS's tolerances leave its bound short of its cost."""
        free = np.flatnonzero((flow.amounts > _FRACTIONAL) & ~np.isin(node.links, node.forced))
        if flow.bound >= self._cutoff or not len(free):
            return []
        amounts: Floats = flow.amounts[free]
        aim = 0.5 if tried > 1 else 0.9
        distance = np.where(amounts < 1 - _FRACTIONAL, np.abs(amounts - aim), 1.0)
        columns = free[
            np.argsort(distance, kind="stable")[: min(tried, max(1, (distance < 1).sum()))]
        ]
        if len(columns) > 1:
            gap = min(self._cutoff - flow.bound, abs(flow.bound) + 1.0)
            gains = np.clip((model.trials(columns) - flow.bound) / gap, 1e-4, 1.0)
            columns = columns[[gains.prod(axis=1).argmax()]]
        link, node = int(node.links[columns[0]]), self._narrowed(node, model, flow)
        return [replace(node, forced=(*node.forced, link)), node.keeping(node.links != link)]
