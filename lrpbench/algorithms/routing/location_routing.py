"""A location-routing problem as arrays: what the shared engines take, whichever problem calls them.

Every customer is served once, by routes that return to their depot. An open depot takes one of its
sizes. The cost is that of the sizes, the arcs and the vehicles.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.routing.distances import Arcs
from lrpbench.algorithms.routing.route_limits import RouteLimits


class Tour(NamedTuple):
    """A route, by the numbers of its depot and its customers."""

    depot: int
    customers: Sequence[int]
    vehicle: int = 0
    """The number of its type."""


class Plan(NamedTuple):
    """A solution in numbers. Its tours serve every customer once."""

    sizes: Mapping[int, int]
    """The size of each open depot."""
    tours: Sequence[Tour]


@dataclass(eq=False)
class LocationRouting:
    arcs: Arcs
    """The travel costs. Places are numbered with the customers first, and then the depots."""
    demand: Floats
    vehicle_capacity: float
    """The capacity of a vehicle, already stretched by `LOAD_SLACK`."""
    vehicle_cost: float
    capacity: Floats
    opening_cost: Floats
    offered: Flags
    """These three are by depot and size. `offered` says which sizes a depot has."""
    must_open: Flags
    open_count: int | None = None
    """How many depots must be open, if that is fixed."""
    limits: RouteLimits | None = None
    """The further rules, if there are any. The vehicle above is then the largest, at the least
    fixed cost, which is what bounds need."""

    def __post_init__(self) -> None:
        self.customers = len(self.demand)
        self.depots = len(self.capacity)
        self.ceiling = math.inf
        """A solution costs more than this if, and only if, it uses a missing road."""
        if self.arcs.lacks_roads:
            self.arcs.no_road = 0.0
            self.ceiling = 1.0 + 1.01 * self.most_cost(self.arcs.matrix())
            self.arcs.no_road = 2 * self.ceiling

    def most_cost(self, travel: Floats) -> float:
        """A limit on the cost of any solution, and on the difference between any two."""
        n = self.customers
        arcs = travel[:n].max(axis=1).sum() + travel[n:, :n].max(axis=0).sum()
        opening = np.ptp(np.c_[self.opening_cost, np.zeros(self.depots)], axis=1).sum()
        if (limits := self.limits) is None:
            return float(arcs + n * self.vehicle_cost + opening)
        vehicles, handling = limits.vehicles, limits.sites["unit_cost"].max() * self.demand.sum()
        driving = arcs * max(1.0, vehicles["rate"].max()) + n * vehicles["fixed_cost"].max()
        return float(driving + handling + opening)

    @cached_property
    def travel(self) -> Floats:
        return self.arcs.matrix()

    def plainly_infeasible(self) -> bool:
        """Whether the number of depots, one customer or the total demand rules out a solution."""
        count = self.open_count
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
        """Each depot's cheapest size that holds its load, and its cost: infinite if none does."""
        holds = self.offered & (self.capacity * LOAD_SLACK**2 >= shipped[:, None])
        cost = np.where(holds, self.opening_cost, np.inf)
        return cost.argmin(axis=1), cost.min(axis=1)

    def cheapest_idle_depots(self) -> dict[int, int]:
        """The sizes to open if there is no customer: those that are required or earn money."""
        sizes, costs = self.cheapest_sizes(np.zeros(self.depots))
        count = self.open_count
        costs[self.must_open] = -np.inf
        opened = np.argsort(costs, kind="stable")[: (costs < 0).sum() if count is None else count]
        return {int(depot): int(sizes[depot]) for depot in opened}

    def shipped_by(self, tours: Sequence[Tour]) -> Floats:
        loads = [sum(map(self.demand.item, tour.customers)) for tour in tours]
        return np.bincount([tour.depot for tour in tours], loads, self.depots).astype(float)

    def routing_cost(self, tours: Sequence[Tour]) -> float:
        starts, ends = [], []
        for depot, customers, _ in tours:
            starts += [self.customers + depot, *customers]
            ends += [*customers, self.customers + depot]
        travel = self.arcs.costs(np.array(starts, np.int64), np.array(ends, np.int64))
        if (limits := self.limits) is None:
            return float(travel.sum()) + self.vehicle_cost * len(tours)
        vehicles = limits.vehicles[[tour.vehicle for tour in tours]]
        rates = np.repeat(vehicles["rate"], [len(tour.customers) + 1 for tour in tours])
        rates[travel > self.ceiling] = 1.0  # A missing road is dear for every vehicle.
        handling = limits.sites["unit_cost"] @ self.shipped_by(tours)
        return float(rates @ travel + vehicles["fixed_cost"].sum() + handling)


class BestPlan:
    """The cheapest feasible plan so far. A problem overrides `improved` to report each one."""

    def __init__(self, data: LocationRouting) -> None:
        self._data = data
        self.cost = math.inf
        self.plan: Plan | None = None

    def improved(self, plan: Plan) -> None:
        """Called with each new best plan, once `cost` is that plan's."""

    def consider(
        self, sizes: Mapping[int, int], tours: Sequence[Tour], break_ties: bool = False
    ) -> None:
        """Keep the plan if it is feasible and cheaper. Required depots that it lacks are added.

        With `break_ties`, a plan of the same cost is kept too if it has fewer routes.
        """
        data = self._data
        if idle := [j for j in np.flatnonzero(data.must_open).tolist() if j not in sizes]:
            if data.open_count is not None:
                return
            cheapest = data.cheapest_sizes(np.zeros(data.depots))[0]
            sizes = {**sizes, **{j: int(cheapest[j]) for j in idle}}
        cost = sum(map(data.opening_cost.item, sizes.items())) + data.routing_cost(tours)
        fewer = break_ties and self.plan is not None and len(tours) < len(self.plan.tours)
        better = cost < self.cost or (fewer and cost == self.cost)
        # A solver's tolerance can let a load slip past a large capacity, so check it here.
        if better and self._respects_capacities(sizes, tours):
            self.cost, self.plan = cost, Plan(dict(sorted(sizes.items())), sorted(tours))
            self.improved(self.plan)

    def _respects_capacities(self, sizes: Mapping[int, int], tours: Sequence[Tour]) -> bool:
        data = self._data
        room = {j: data.capacity[j, size] * LOAD_SLACK**2 for j, size in sizes.items()}
        for depot, customers, _ in tours:
            load = sum(map(data.demand.item, customers))
            room[depot] = room.get(depot, -1.0) - load
            if load > data.vehicle_capacity * LOAD_SLACK or room[depot] < 0:
                return False
        if (limits := data.limits) is None:
            return True
        routes = np.bincount([tour.depot for tour in tours], minlength=data.depots)
        return bool((routes <= limits.sites["max_routes"]).all())
