"""A sizing instance as arrays, and its solutions as positions in them."""

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK
from lrpbench.algorithms.routing.distances import Arcs
from lrpbench.algorithms.routing.location_routing import BestPlan, LocationRouting, Plan, Tour
from lrpbench.problems.sizing import SizingInstance
from lrpbench.problems.solution import OpenDepot, Route, Solution, Stop


class SizingData(LocationRouting):
    def __init__(self, instance: SizingInstance) -> None:
        self.instance = instance
        demand = np.array([customer.demand for customer in instance.customers], float)
        unlimited = 2 * demand.sum() or 1.0
        shape = (len(instance.depots), max(len(depot.sizes) for depot in instance.depots))
        capacity, opening_cost, offered = np.zeros(shape), np.zeros(shape), np.zeros(shape, bool)
        for j, depot in enumerate(instance.depots):
            for k, size in enumerate(depot.sizes):
                capacity[j, k] = unlimited if size.capacity is None else size.capacity
                opening_cost[j, k], offered[j, k] = size.opening_cost, True
        super().__init__(
            arcs=Arcs(instance, moved_last=len(instance.depots)),
            demand=demand,
            vehicle_capacity=instance.vehicles.capacity * LOAD_SLACK,
            vehicle_cost=float(instance.vehicles.fixed_cost),
            capacity=capacity,
            opening_cost=opening_cost,
            offered=offered,
            must_open=np.array([depot.must_open for depot in instance.depots]),
            open_count=instance.open_depots,
        )

    def plan_of(self, solution: Solution) -> Plan:
        places = self.instance.places()
        rows = map(places.visited_by, solution.routes)
        tours = [Tour(home, [row - self.depots for row in stops]) for home, *stops, _ in rows]
        return Plan({places.depots[depot.id]: depot.size or 0 for depot in solution.depots}, tours)

    def solution_of(self, plan: Plan) -> Solution:
        depots, customers = self.instance.depots, self.instance.customers
        return Solution(
            depots=[OpenDepot(depots[j].id, size) for j, size in plan.sizes.items()],
            routes=[
                Route(depots[j].id, [Stop(customers[i].id) for i in visits])
                for j, visits in plan.tours
            ],
        )


class Incumbent(BestPlan):
    """The best solution found so far. It reports every improvement that uses no missing road."""

    _data: SizingData

    def __init__(self, data: SizingData, budget: Budget) -> None:
        super().__init__(data)
        self._budget = budget
        self.solution: Solution | None = None

    def improved(self, plan: Plan) -> None:
        self.solution = self._data.solution_of(plan)
        if self.cost < self._data.ceiling:
            self._budget.report(self.solution)
