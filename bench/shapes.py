"""bp on long routes and on a large fleet: python bench/shapes.py [SEED]

The instances are generated in the paper's style, and a depot holds one to three vehicle loads.
"""

import sys

from msgspec.structs import replace

import lrpbench
from lrpbench.instance_sets.generated.random_pricing import generate
from lrpbench.problems.pricing import Fleet, PricingInstance

SHAPES = [(50, 5, 4, 600), (100, 10, 5, 800), (200, 10, 8, 800), (1000, 20, 100, 160)]
"""Customers, depots, vehicles and their capacity."""


def shaped(customers: int, depots: int, fleet: Fleet, seed: int) -> PricingInstance:
    instance = generate(customers, depots, 6, seed)
    factor = fleet.capacity / instance.vehicles.capacity
    larger = tuple(replace(depot, capacity=depot.capacity * factor) for depot in instance.depots)
    return replace(instance, vehicles=fleet, depots=larger)


def main(seed: int) -> None:
    for customers, depots, vehicles, capacity in SHAPES:
        instance = shaped(customers, depots, Fleet(vehicles, capacity), seed)
        result = lrpbench.solve(instance, "bp", time_limit=60)
        stops = [len(route.stops) for route in result.solution.routes]
        print(
            f"{customers} customers, {depots} depots, {vehicles} vehicles of {capacity}:"
            f" {result.objective:.2f} by routes of {sum(stops) / len(stops):.1f} stops, bound"
            f" {result.bound:.2f}, gap {100 * (result.bound / result.objective - 1):.2f}%",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1)
