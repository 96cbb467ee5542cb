"""`pyvrp`: routing from given depots. PyVRP knows neither opening costs nor depot capacities."""

import math
from dataclasses import dataclass

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE
from pyvrp.stop import MaxIterations

from lrpbench.algorithms.interface.budget import Budget, TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.routing.location_routing import Tour
from lrpbench.algorithms.sizing.data import Incumbent, SizingData


@dataclass
class _Penalties(pyvrp.PenaltyParams):  # type: ignore[misc]
    """PyVRP starts halfway to the greatest penalty, and would take long to come down from ours."""

    first: float = 1.0

    def midpoint_penalties(self, data: pyvrp.ProblemData) -> tuple[list[float], float, float]:
        return [self.first], self.first, self.first


def solve_by_pyvrp(
    data: SizingData, incumbent: Incumbent, budget: Budget, names: str, iterations: int
) -> None:
    known = {depot.id: j for j, depot in enumerate(data.instance.depots)}
    wanted = dict.fromkeys(names.replace("+", " ").replace(",", " ").split() or known)
    if unknown := sorted(wanted.keys() - known.keys()):
        raise ValueError(f"the instance has no depot {unknown[0]!r}")
    depots, count = [known[name] for name in wanted], data.instance.open_depots
    if count not in (None, len(depots)):
        raise TooLargeError(f"the instance needs {count} open depots; name them in `depots`")

    enough = MaxIterations(iterations)
    stop = lambda cost: budget.expired or enough(cost)  # noqa: E731
    problem = _problem(data, depots)
    settings = pyvrp.SolveParams(penalty=_penalties(problem))
    best = pyvrp.solve(problem, stop, budget.seed, collect_stats=False, params=settings).best
    if not best.is_feasible():
        return
    tours = [
        Tour(depots[route.start_depot()], [stop.idx for stop in route if stop.is_client()])
        for route in best.routes()
    ]
    cheapest, cost = data.cheapest_sizes(data.shipped_by(tours))
    if np.isinf(cost).any():
        raise TooLargeError("PyVRP's routes overload a depot, whose capacity it cannot know")
    opened = depots if count is not None else {tour.depot for tour in tours}
    incumbent.consider({j: int(cheapest[j]) for j in opened}, tours)


def _problem(data: SizingData, depots: list[int]) -> pyvrp.ProblemData:
    """State the problem in whole numbers, as PyVRP needs.

    Demands are rounded up, and the capacity down.
    """
    n, places = data.customers, [*range(data.customers), *(data.customers + j for j in depots)]
    travel = data.travel[np.ix_(places, places)]
    money = min(_factor(travel), MAX_VALUE / max(data.vehicle_cost, 1.0))
    load = _factor(data.demand)
    costs = np.rint(np.minimum(money * travel, MAX_VALUE)).astype(np.int64)
    capacity = min(data.instance.vehicles.capacity, 2 * data.demand.sum() + 1)
    # About as many vehicles as one depot would need alone. Each more slows the search.
    fleet = min(n, 3 + math.ceil(2 * data.demand.sum() / (capacity or 1)))
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in places],
        clients=[pyvrp.Client(i, [math.ceil(load * data.demand[i])]) for i in range(n)],
        depots=[pyvrp.Depot(n + k) for k in range(len(depots))],
        vehicle_types=[
            pyvrp.VehicleType(
                fleet, [int(load * capacity)], k, k, fixed_cost=round(money * data.vehicle_cost)
            )
            for k in range(len(depots))
        ],
        distance_matrices=[costs],
        duration_matrices=[np.zeros_like(costs)],
    )


def _penalties(problem: pyvrp.ProblemData) -> _Penalties:
    """At the greatest penalty, a unit of overload outweighs a vehicle on the worst roads."""
    costs, vehicle = problem.distance_matrix(0), problem.vehicle_type(0).fixed_cost
    total = max(1, sum(client.delivery[0] for client in problem.clients()))
    greatest = min(2.0 * (vehicle + 2 * int(costs.max())) + 1, 2.0**60 / total)
    first = min(greatest, (_typical(costs) + vehicle) * problem.num_clients / total)
    return _Penalties(min_penalty=first / 1e4, max_penalty=greatest, first=first)


def _factor(values: Floats) -> float:
    """The scaling factor: 1 for whole numbers, or else enough for five digits in most values."""
    if (values == values.round()).all():
        return 1.0
    return 10.0 ** (4 - math.floor(math.log10(_typical(values))))


def _typical(values: Floats) -> float:
    """The lower quartile of the positive values, which closed roads do not move."""
    return float(np.quantile(values[values > 0], 0.25)) if values.any() else 1.0
