import numpy as np
import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.paper.sequential.locate_then_route import allocate
from lrpbench.algorithms.pricing.paper.two_phase.create_then_select import (
    route_by_labelling,
    route_by_milp,
    subgroup,
)
from lrpbench.problems.pricing import Customer, Depot, Fleet, Offer, PricingInstance
from tests.algorithms.pricing import brute_force
from tests.algorithms.pricing import small_instances as small
from tests.algorithms.running import close, run

HEURISTICS = ["bp-root", "sequential", "two-phase"]


@pytest.mark.parametrize("family", small.FAMILIES)
@pytest.mark.slow
def test_each_heuristic_earns_most_of_the_optimum_and_never_more(family):
    """None has a guarantee on one instance, so the lower limit is on the sum over eight."""
    instances = [small.instance_of(family, seed) for seed in range(8)]
    optima = list(map(brute_force.optimum, instances))
    assert sum(optima) > 0 or family is small.unprofitable
    for name in HEURISTICS:
        outcomes = [run(name, instance) for instance in instances]
        for seed, (outcome, optimum) in enumerate(zip(outcomes, optima, strict=True)):
            assert 0 <= outcome.objective <= optimum * (1 + 1e-9), (seed, name)
            assert all(bound >= optimum * (1 - 1e-6) for bound in outcome.bounds), (seed, name)
        assert sum(outcome.objective for outcome in outcomes) >= sum(optima) / 2, name


@pytest.mark.parametrize("name", [*HEURISTICS, "milp"])
@pytest.mark.parametrize(
    "change", [{"customers": ()}, {"vehicles": Fleet(0, 20)}, {"vehicles": Fleet(3, 0)}]
)
def test_with_nothing_to_serve_the_profit_is_zero(name, change):
    assert run(name, replace(small.instance_of(small.plain, 0), **change)).objective == 0


def test_bp_root_is_bp_mv_up_to_its_first_branching():
    instance = lrpbench.load_instance("R-12x3x6")
    root, whole = run("bp-root", instance), run("bp-mv", instance)
    assert root.stats["nodes"] == 1 < whole.stats["nodes"]
    assert root.objective == close(whole.stats["root_objective"])
    assert root.bound == whole.stats["root_bound"]


def test_the_sequential_method_misses_customers_that_only_pay_together():
    """Alone, a customer earns 9 for a trip of 10. Three on one route earn 27 for 20."""
    instance = PricingInstance(
        vehicles=Fleet(1, 3),
        depots=(Depot("D", 0, 0, 3, 1),),
        customers=tuple(Customer(name, 10, 0, (Offer(1, 9),)) for name in "abc"),
    )
    assert run("sequential", instance).objective == 0
    assert run("sequential", instance, trip_factor=0.5).objective == 27 - 20 - 1


@pytest.mark.parametrize("family", [small.plain, small.fractional_demands, small.zero_demands])
@pytest.mark.slow
def test_labelling_and_the_milp_find_the_same_best_single_route(family):
    for seed in range(12):
        instance = small.instance_of(family, seed)
        capacity = instance.vehicles.capacity
        depot = replace(instance.depots[0], capacity=capacity, opening_cost=0)
        instance = replace(instance, depots=(depot,), vehicles=Fleet(1, capacity))
        data = PricingData(instance)
        for method in (route_by_labelling, route_by_milp):
            profit = data.plan_profit(method(data, lrpbench.Budget()))
            assert profit == close(brute_force.optimum(instance))


def test_a_subgroup_includes_the_customer_that_overflows():
    on_a_line = np.array([1.0, 2, 3, 4, 0])
    distance = np.abs(np.subtract.outer(on_a_line, on_a_line))
    group = subgroup(distance, 4, np.ones(4, bool), np.full(4, 5.0), capacity=10)
    assert group.tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("name", "printed", "tolerance"),
    [
        ("Pe-12x2x6", 65.28, 0.01),
        ("Pe-12x2x11", 91.09, 0.01),
        ("G-22x5x11", 8936.687, 0.001),
        ("M-27x5x6", 2926.5927, 0.001),
        ("M-27x5x11", 3492.1874, 0.0001),
    ],
)
def test_two_phase_gives_the_papers_values(benchmark_files, name, printed, tolerance):
    instance = lrpbench.load_instance(f"{name}:demands=unrounded")
    assert run("two-phase", instance).objective == pytest.approx(printed, abs=tolerance)


def test_two_phase_is_the_same_with_the_milp_as_its_step():
    instance = lrpbench.load_instance("R-8x2x6")
    by_milp = run("two-phase", instance, single_vehicle="milp")
    assert by_milp.objective == close(run("two-phase", instance).objective)


def test_with_nearest_the_first_phase_serves_a_customer_only_from_its_nearest_open_depot():
    def strays(nearest):
        count = 0
        for seed in range(30):
            data = PricingData(small.instance_of(small.tight_depots, seed))
            chosen = allocate(data, lrpbench.Budget(), 0.1, nearest)
            trips = data.travel[data.customers :, : data.customers]
            least = trips[[each.depot for each in chosen]].min(axis=0, initial=1e9)
            count += sum((e.offers.any(axis=1) & (trips[e.depot] > least)).sum() for e in chosen)
        return count

    assert strays(nearest=True) == 0 < strays(nearest=False)
