"""A sizing instance as arrays, and solutions as positions in them."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.routing.distances import Arcs
from lrpbench.problems.sizing import SizingInstance
from lrpbench.problems.solution import OpenDepot, Route, Solution, Stop


class Tour(NamedTuple):
    depot: int
    customers: Sequence[int]


class SizingData:
    """Places are numbered with the customers first, then the depots."""

    def __init__(self, instance: SizingInstance) -> None:
        self.instance = instance
        self.customers = len(instance.customers)
        self.depots = len(instance.depots)
        self.demand = np.array([customer.demand for customer in instance.customers], float)
        self.vehicle_capacity = instance.vehicles.capacity * LOAD_SLACK
        self.vehicle_cost = float(instance.vehicles.fixed_cost)

        self.must_open: Flags = np.array([depot.must_open for depot in instance.depots])

        ample = 2 * self.demand.sum() or 1.0
        shape = (self.depots, max(len(depot.sizes) for depot in instance.depots))
        self.capacity = np.zeros(shape)
        self.opening_cost = np.zeros(shape)
        self.offered: Flags = np.zeros(shape, bool)
        for j, depot in enumerate(instance.depots):
            for k, size in enumerate(depot.sizes):
                self.capacity[j, k] = ample if size.capacity is None else size.capacity
                self.opening_cost[j, k], self.offered[j, k] = size.opening_cost, True

        self.arcs = Arcs(instance, moved_last=self.depots, no_road=0.0)
        self.ceiling = math.inf
        """Where roads are missing: a solution costs more than this just if it uses one of them."""
        if self.arcs.lacks_roads:
            self.ceiling = 1.0 + 1.01 * self.most_cost(self.arcs.matrix())
            self.arcs.no_road = 2 * self.ceiling

    def most_cost(self, travel: Floats) -> float:
        """No solution costs more, and no two differ by more."""
        n = self.customers
        arcs = travel[:n].max(axis=1).sum() + travel[n:, :n].max(axis=0).sum()
        opening = np.ptp(np.c_[self.opening_cost, np.zeros(self.depots)], axis=1).sum()
        return float(arcs + n * self.vehicle_cost + opening)

    @cached_property
    def travel(self) -> Floats:
        return self.arcs.matrix()

    def plainly_infeasible(self) -> bool:
        count = self.instance.open_depots
        largest = np.sort(self.capacity.max(axis=1))[::-1][:count] * LOAD_SLACK
        least = max(int(self.must_open.sum()), min(1, self.customers))
        if count is not None and not least <= count <= self.depots:
            return True
        heaviest = self.demand.max(initial=0.0)
        return bool(
            heaviest > min(self.vehicle_capacity, largest.max(initial=0.0))
            or self.demand.sum() > largest.sum()
        )

    def cheapest_sizes(self, shipped: Floats) -> tuple[Ints, Floats]:
        """By depot: the cheapest size that holds its load, and that cost. Infinite with none."""
        holds = self.offered & (self.capacity * LOAD_SLACK**2 >= shipped[:, None])
        cost = np.where(holds, self.opening_cost, np.inf)
        return cost.argmin(axis=1), cost.min(axis=1)

    def cheapest_idle_depots(self) -> dict[int, int]:
        """With nothing to route: those that are required, or that pay for themselves."""
        sizes, costs = self.cheapest_sizes(np.zeros(self.depots))
        count = self.instance.open_depots
        costs[self.must_open] = -np.inf
        opened = np.argsort(costs, kind="stable")[: (costs < 0).sum() if count is None else count]
        return {int(depot): int(sizes[depot]) for depot in opened}

    def plan_of(self, solution: Solution) -> tuple[dict[int, int], list[Tour]]:
        """The size of each open depot, and the tours."""
        places = self.instance.places()
        rows = map(places.visited_by, solution.routes)
        tours = [Tour(home, [row - self.depots for row in stops]) for home, *stops, _ in rows]
        return {places.depots[depot.id]: depot.size or 0 for depot in solution.depots}, tours

    def shipped_by(self, tours: Sequence[Tour]) -> Floats:
        loads = [sum(map(self.demand.item, tour.customers)) for tour in tours]
        return np.bincount([tour.depot for tour in tours], loads, self.depots).astype(float)

    def routing_cost(self, tours: Sequence[Tour]) -> float:
        starts, ends = [], []
        for depot, customers in tours:
            starts += [self.customers + depot, *customers]
            ends += [*customers, self.customers + depot]
        travel = self.arcs.costs(np.array(starts, np.int64), np.array(ends, np.int64)).sum()
        return float(travel) + self.vehicle_cost * len(tours)


class Incumbent:
    """The best solution found so far. It reports every improvement that uses no missing road."""

    def __init__(self, data: SizingData, budget: Budget) -> None:
        self._data = data
        self._budget = budget
        self.cost = math.inf
        self.solution: Solution | None = None

    def consider(self, sizes: Mapping[int, int], tours: Sequence[Tour]) -> None:
        """`sizes` has the size of each open depot, and `tours` serve every customer once."""
        data = self._data
        if idle := [j for j in np.flatnonzero(data.must_open).tolist() if j not in sizes]:
            cheapest = data.cheapest_sizes(np.zeros(data.depots))[0]
            sizes = {**sizes, **{j: int(cheapest[j]) for j in idle}}
            if data.instance.open_depots is not None:
                return
        cost = sum(map(data.opening_cost.item, sizes.items())) + data.routing_cost(tours)
        # A solver's tolerance can let a load slip past a large capacity, so check it here.
        if cost < self.cost and self._respects_capacities(sizes, tours):
            depots, customers = data.instance.depots, data.instance.customers
            self.cost = cost
            self.solution = Solution(
                depots=[OpenDepot(depots[j].id, size) for j, size in sorted(sizes.items())],
                routes=[
                    Route(depots[j].id, [Stop(customers[i].id) for i in visits])
                    for j, visits in sorted(tours)
                ],
            )
            if cost < data.ceiling:
                self._budget.report(self.solution)

    def _respects_capacities(self, sizes: Mapping[int, int], tours: Sequence[Tour]) -> bool:
        data = self._data
        room = {j: data.capacity[j, size] * LOAD_SLACK**2 for j, size in sizes.items()}
        for depot, customers in tours:
            load = sum(map(data.demand.item, customers))
            room[depot] = room.get(depot, -1.0) - load
            if load > data.vehicle_capacity * LOAD_SLACK or room[depot] < 0:
                return False
        return True
