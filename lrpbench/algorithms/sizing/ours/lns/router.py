"""One layout's routes: building them, annealing them, and reading them."""

import math
from collections.abc import Sequence

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.random_numbers import new_stream
from lrpbench.algorithms.routing.successors import follow
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour
from lrpbench.algorithms.sizing.ours.lns import state as arrays
from lrpbench.algorithms.sizing.ours.lns.annealing import Heat, anneal
from lrpbench.algorithms.sizing.ours.lns.layouts import CLOSED, Sites, guess
from lrpbench.algorithms.sizing.ours.lns.network import network_of
from lrpbench.algorithms.sizing.ours.lns.pace import Pace
from lrpbench.algorithms.sizing.ours.lns.recreate import construct
from lrpbench.algorithms.sizing.ours.lns.ruin import Journal
from lrpbench.algorithms.sizing.ours.lns.state import OUT, State

_HOMES = 5
_CHUNK = 4000
"""Iterations between looks at the clock."""
_BETWEEN_REPORTS = 25 * _CHUNK


class Routing:
    def __init__(self, layout: Ints, state: State, opening_cost: float) -> None:
        self.layout = layout
        self.state = state
        self.opening_cost = opening_cost
        self.offered = math.inf
        """The cost when the incumbent was last shown its best solution."""

    @property
    def cost(self) -> float:
        """Of its best feasible solution."""
        return self.opening_cost + float(self.state.totals[0]["best"])

    @property
    def hope(self) -> float:
        """The same, or less with a small overload. A tight layout is slow to become feasible."""
        return self.opening_cost + float(self.state.totals[0]["hope"])

    def restored(self) -> "Routing":
        """Back at its best solution, with penalties that keep it nearby."""
        if self.cost < math.inf:
            arrays.restore_best(self.state)
            self.state.limits["penalty"] = self.state.limits["penalty"].max()
        return self


class Router:
    def __init__(
        self, data: SizingData, sites: Sites, incumbent: Incumbent, budget: Budget, pace: Pace
    ) -> None:
        self._data = data
        self._sites = sites
        self._incumbent = incumbent
        self._budget = budget
        self._pace = pace
        self._net, self._customer = network_of(data)
        self._journal = Journal.empty(data.customers)
        self._stream = new_stream(budget.seed)
        n = data.customers
        nearest = self._net.outward[np.arange(n)[:, None], self._net.neighbours[:, :5]]
        depot_trips = data.travel[n:, :n].min(axis=0)
        self._unit = float(nearest.mean() + 0.1 * depot_trips.mean()) or 1.0
        """A typical arc's cost, in which temperatures are measured."""
        self._penalty = self._unit / (float(data.demand.mean()) or 1.0)

    def start(self, layout: Ints, tours: Sequence[Tour] = ()) -> Routing:
        """Without feasible `tours`, the routes follow the prices at which capacities suffice."""
        n, sites, opened = self._data.customers, self._sites, np.flatnonzero(layout != CLOSED)
        trips = self._net.outward[:n, n + opened] + self._net.inward[:n, n + opened]
        homes = opened[np.argsort(trips, axis=1, kind="stable")[:, :_HOMES]]
        slots = 2 * n + 2
        nodes = np.zeros(n + slots, arrays.NODE)
        nodes["place"], nodes["route"] = np.arange(len(nodes)), OUT
        state = State(
            nodes=nodes,
            routes=np.full(slots, np.array((0.0, 0, OUT), arrays.ROUTE)),
            depots=np.zeros(len(layout), arrays.DEPOT),
            limits=np.full(2, np.array((0.0, 1e4 * self._penalty, 0), arrays.LIMIT)),
            totals=np.array([(0.0, math.inf, math.inf, slots)], arrays.TOTALS),
            free=np.arange(slots)[::-1].copy(),
            homes=np.ascontiguousarray(homes),
            best=nodes.copy(),
            stream=self._stream,
        )
        guess(sites, layout)
        state.depots["capacity"][opened] = sites.capacity[opened, layout[opened]]
        state.depots["price"] = sites.prices
        # Also with no tours, so that the warm-up compiles it.
        position = np.argsort(self._customer)
        given = [place for j, stops in tours for place in (n + j, *position[list(stops)])]
        arrays.add_routes(self._net, state, np.array(given, np.int64))
        if tours:
            state.best[:] = state.nodes
            state.totals["best"] = state.totals["hope"] = sum(map(self._data.tour_cost, tours))
        else:
            farthest_first = np.argsort(-trips.min(axis=1), kind="stable")
            construct(self._net, state, self._journal, farthest_first)
        state.depots["price"], state.limits["penalty"] = 0.0, 3 * self._penalty
        return Routing(layout, state, float(sites.cost[opened, layout[opened]].sum()))

    def improve(self, routing: Routing, share: float, temperatures: tuple[float, float]) -> None:
        """Anneal for `share` of the run's iterations, between two temperatures."""
        (hot, cold), state, done, pace = temperatures, routing.state, 0, self._pace
        try:
            while done < (length := max(2, int(share * pace.total))):
                count = min(_CHUNK, length - done)
                cooling = (cold / hot) ** (1 / length)
                heat = Heat(self._unit * hot * cooling**done, cooling, self._penalty)
                started = self._budget.elapsed
                anneal(self._net, state, self._journal, heat, count)
                pace.seconds += self._budget.elapsed - started
                done, pace.done = done + count, pace.done + count
                due = done % _BETWEEN_REPORTS == 0
                if due and routing.cost < self._incumbent.cost:
                    self._offer(routing)
                self._budget.check()
        finally:
            self._offer(routing)

    def _offer(self, routing: Routing) -> None:
        """Each depot takes the cheapest size that holds its load, or closes if it has none."""
        if routing.cost >= routing.offered:
            return
        routing.offered = routing.cost
        data, best, n = self._data, routing.state.best, self._data.customers
        tours = [
            Tour(int(best["place"][home]) - n, self._customer[follow(best["next"], home)].tolist())
            for home in (n + np.unique(best["route"][:n])).tolist()
        ]
        cheapest, cost = data.cheapest_sizes(data.shipped_by(tours))
        used = {tour.depot for tour in tours}
        sizes = {
            depot: int(cheapest[depot])
            for depot in np.flatnonzero(routing.layout != CLOSED).tolist()
            if depot in used or cost[depot] < 0 or self._sites.count_is_fixed
        }
        self._incumbent.consider(sizes, tours)
