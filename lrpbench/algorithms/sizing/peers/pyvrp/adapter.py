"""`pyvrp`: routing from given depots. PyVRP knows neither opening costs nor depot capacities."""

import math

import numpy as np
import pyvrp
from pyvrp.stop import MaxIterations

from lrpbench.algorithms.interface.budget import Budget, TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.sizing.data import Incumbent, SizingData, Tour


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
    best = pyvrp.solve(_problem(data, depots), stop, budget.seed, collect_stats=False).best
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
    """In whole numbers. Demands are rounded up, and the capacity down."""
    n, places = data.customers, [*range(data.customers), *(data.customers + j for j in depots)]
    travel = data.travel[np.ix_(places, places)]
    money, load = _factor(travel), _factor(data.demand)
    costs = np.rint(money * travel).astype(np.int64)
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


def _factor(values: Floats) -> float:
    """1 for whole numbers, and otherwise the power of ten that gives them about five digits."""
    if (values == values.round()).all():
        return 1.0
    return 10.0 ** (4 - math.floor(math.log10(values.max())))
