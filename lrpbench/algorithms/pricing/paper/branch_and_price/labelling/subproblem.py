"""The heuristic and the exact way to price the routes of one depot at one node."""

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.graph import (
    Graph,
    Vertices,
    cheapest_way_home,
    make_graph,
    make_vertices,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.labels import make_rules
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.routes import (
    CyclingError,
    Routes,
    find_routes,
    find_routes_by_pairs,
)
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import Settings


class Subproblem:
    def __init__(
        self,
        data: PricingData,
        depot: int,
        node: Restrictions,
        settings: Settings,
        tolerance: float,
        budget: Budget,
    ) -> None:
        self._data = data
        self._depot = depot
        self._node = node
        self._settings = settings
        self._tolerance = tolerance
        self._budget = budget
        self._critical: Flags = np.zeros(data.customers, bool)
        self._by_pairs = settings.pairwise_join and np.array_equal(arc := self._arcs(), arc.T)
        self.labels = 0
        """How many labels its searches have kept."""

    def heuristic(self, duals: Duals, neighbours: int) -> list[Column]:
        """Section 3.1.2: elementary paths along each customer's `neighbours` cheapest arcs."""
        vertices = self._vertices(duals)
        arc = self._arcs()
        if neighbours < self._data.customers:
            best_prize = np.full(self._data.customers, -np.inf)
            np.maximum.at(best_prize, vertices.customer, vertices.prize)
            between_customers = arc[:-1, :-1]
            ranked = np.argsort(between_customers - best_prize, axis=1, kind="stable")
            np.put_along_axis(between_customers, ranked[:, neighbours:], np.inf, axis=1)
        everyone = np.ones(self._data.customers, bool)
        routes = self._label(*self._graphs(vertices, arc, duals), everyone, heuristic=True)
        return self._columns(vertices, routes)

    def exact(self, duals: Duals) -> list[Column]:
        """Section 3.1.1: relax elementarity, and restore it for those the best route revisits."""
        vertices = self._vertices(duals)
        graphs = self._graphs(vertices, self._arcs(), duals)
        while True:
            try:
                routes = self._label(*graphs, self._critical, heuristic=False)
                if len(routes.ranking) == 0:
                    return []
                path = routes.vertices(routes.ranking[0])
            except CyclingError as cycling:
                path = cycling.vertices
            revisited = np.bincount(vertices.customer[path], minlength=self._data.customers) > 1
            if not revisited.any():
                return self._columns(vertices, routes)
            self._critical |= revisited  # Step LS.7

    def _vertices(self, duals: Duals) -> Vertices:
        """The customers' part of the weights (43)."""
        data, depot = self._data, self._depot
        prize = data.prize - duals.load[depot] * data.demand - duals.visit[depot, :, None]
        allowed = self._node.offers & self._node.assignable[depot, :, None]
        return make_vertices(data.demand, prize, allowed)

    def _arcs(self) -> Floats:
        return np.where(self._node.arcs, self._data.travel_from(self._depot), np.inf)

    def _graphs(self, vertices: Vertices, arc: Floats, duals: Duals) -> tuple[Graph, Graph | None]:
        """The graph and, under the bidirectional policy, its reverse."""
        capacity, route_cost = self._data.vehicle_capacity, float(duals.route[self._depot])
        graph = make_graph(vertices, arc, cheapest_way_home(arc), capacity, route_cost)
        if not self._settings.bidirectional:
            return graph, None
        # The paper lets forward labels serve as backward ones. BR-6 can ban an arc in one
        # direction, and then they cannot. In the heuristic's neighbourhoods they miss some routes.
        if self._by_pairs or np.array_equal(arc, arc.T):
            return graph, graph
        return graph, make_graph(vertices, arc.T, cheapest_way_home(arc.T), capacity, route_cost)

    def _label(
        self, graph: Graph, reverse: Graph | None, critical: Flags, heuristic: bool
    ) -> Routes:
        limit = graph.capacity if reverse is None else graph.capacity / 2
        rules = make_rules(graph, critical, heuristic, limit)
        if self._by_pairs:
            routes = find_routes_by_pairs(graph, rules, self._tolerance, self._budget)
        else:
            routes = find_routes(graph, reverse, rules, self._tolerance, self._budget)
        self.labels += routes.labels
        return routes

    def _columns(self, vertices: Vertices, routes: Routes) -> list[Column]:
        paths = routes.best_elementary(self._settings.columns_per_call, self._data.customers)
        return [
            Column(
                self._depot,
                tuple(vertices.customer[path].tolist()),
                tuple(vertices.offer[path].tolist()),
            )
            for path in paths
        ]
