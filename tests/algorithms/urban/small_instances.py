"""Seeded urban instances, and their optima by brute force."""

import random
from itertools import permutations, product

from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import RouteCount, Site, UrbanInstance, Vehicle
from tests.algorithms.enumeration import cheapest_tours, fits, partitions, with_one_way_matrix


def instance_of(seed, customers=(4, 6)):
    rng = random.Random(seed)

    def place():
        return rng.randint(0, 30), rng.randint(0, 30)

    instance = UrbanInstance(
        max_depots=rng.randint(1, 2),
        routes=RouteCount(rng.choice([0, 1, 2, 2, 2, 3]), rng.choice(["exactly", "at_least"])),
        balanced=rng.random() < 0.4,
        vehicles=tuple(Vehicle(rng.choice([8, 14, 14, 25])) for _ in range(rng.randint(2, 3))),
        depots=tuple(Site(f"S{i}", *place()) for i in range(3)),
        customers=tuple(
            Customer(f"c{j}", *place(), rng.randint(0, 7)) for j in range(rng.randint(*customers))
        ),
    )
    return with_one_way_matrix(instance, rng) if seed % 2 else instance


def brute_force(instance):
    """None if there is no solution."""
    tour, costs = cheapest_tours(instance), []
    for groups in partitions(tuple(range(len(instance.customers)))):
        sizes, wanted = list(map(len, groups)), instance.routes
        loads = [sum(instance.customers[j].demand for j in group) for group in groups]
        if (
            min(sizes) >= 2
            and (
                len(groups) == wanted.count
                or (wanted.rule == "at_least" and len(groups) > wanted.count)
            )
            and not (instance.balanced and max(sizes) - min(sizes) > 1)
            and any(
                all(
                    fits(load, vehicle.capacity) for load, vehicle in zip(loads, fleet, strict=True)
                )
                for fleet in permutations(instance.vehicles, len(groups))
            )
        ):
            for homes in product(range(len(instance.depots)), repeat=len(groups)):
                if len(set(homes)) <= instance.max_depots:
                    costs.append(sum(map(tour, homes, groups)))
    return min(costs, default=None)
