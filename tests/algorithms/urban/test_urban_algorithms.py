import random
from itertools import permutations, product

import pytest

import lrpbench
from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import RouteCount, Site, UrbanInstance, Vehicle, obstacle
from tests.algorithms.enumeration import cheapest_tours, fits, partitions, with_one_way_matrix
from tests.algorithms.running import close, run


def instance_of(seed):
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
            Customer(f"c{j}", *place(), rng.randint(0, 7)) for j in range(rng.randint(4, 6))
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


@pytest.mark.parametrize("seeds", [range(16), pytest.param(range(16, 90), marks=pytest.mark.slow)])
def test_the_model_agrees_with_brute_force_and_is_never_worse_than_the_hierarchy(seeds):
    infeasible = 0
    for seed in seeds:
        instance = instance_of(seed)
        optimum = brute_force(instance)
        infeasible += optimum is None
        assert optimum is None or obstacle(instance) is None
        for extras in (True, False):
            outcome = run("milp", instance, strengthened=extras, warm_start=extras)
            assert outcome.infeasible == (optimum is None), seed
            assert optimum is None or min(outcome.objectives) == close(optimum) == outcome.bound
        nearest, routed = run("hierarchical-nn", instance), run("hierarchical-milp", instance)
        assert routed.bounds == [], "its bound holds for its own sites only"
        if nearest.solution:
            assert optimum - 1e-6 <= min(routed.objectives) <= nearest.objective + 1e-6, seed
    assert 0 < infeasible < len(seeds) / 2


def test_the_hierarchy_takes_the_median_site_and_balances_nearest_neighbour_routes():
    instance = UrbanInstance(
        routes=RouteCount(2, "exactly"),
        vehicles=(Vehicle(9), Vehicle(9)),
        depots=(Site("edge", -9, 0), Site("middle", 0, 0)),
        customers=tuple(Customer(str(x), x, 0, 1) for x in (-7, -2, 1, 3, 8)),
    )
    routes = run("hierarchical-nn", instance).solution.routes
    assert [(r.depot, [stop.customer for stop in r.stops]) for r in routes] == [
        ("middle", ["1", "3", "-2"]),
        ("middle", ["-7", "8"]),
    ]


def test_a_model_stopped_early_has_its_warm_start():
    instance = lrpbench.load_instance("U-100x5x1")
    result = lrpbench.solve(instance, "milp", time_limit=0.5)
    assert result.objective <= run("hierarchical-nn", instance).objective
