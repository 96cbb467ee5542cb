from itertools import product

import numpy as np
import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.ours.lns.annealing import Plans, Schedule, anneal
from lrpbench.algorithms.pricing.ours.lns.knapsack import with_best_offers
from lrpbench.algorithms.pricing.ours.lns.lns_settings import LnsSettings
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import PlanArrays, total_profit
from lrpbench.algorithms.pricing.ours.lns.workspace import Workspace
from lrpbench.instance_sets.generated.random_pricing import generate
from lrpbench.problems.pricing import Fleet
from tests.algorithms.pricing import brute_force
from tests.algorithms.pricing import small_instances as small
from tests.algorithms.running import close, run
from tests.sweeps import sweep


@pytest.mark.parametrize("seeds", sweep(1, 4, 25))
@pytest.mark.parametrize("family", small.FAMILIES)
def test_it_reaches_the_brute_force_optimum(family, seeds):
    for seed in seeds:
        instance = small.instance_of(family, seed)
        outcome = run("lns", instance, seed=seed, iterations=10_000)
        assert outcome.objective == close(brute_force.optimum(instance)), seed


@pytest.mark.parametrize(("customers", "vehicles"), [(0, 2), (1, 2), (3, 0)])
def test_the_smallest_instances_are_solved(customers, vehicles):
    instance = small.instance_of(small.plain, 1)
    instance = replace(
        instance, customers=instance.customers[:customers], vehicles=Fleet(vehicles, 30)
    )
    assert run("lns", instance).objective == close(brute_force.optimum(instance))


def test_it_opens_a_depot_that_no_single_route_pays_for():
    instance = generate(customers=30, depots=3, offers=3, seed=1)
    instance = small.with_depots(instance, lambda d: replace(d, capacity=640, opening_cost=200))
    assert (
        0 < run("bp", instance).bound == close(run("lns", instance, iterations=200_000).objective)
    )


def test_the_same_seed_gives_the_same_plan():
    instance = generate(customers=60, depots=8, offers=4, seed=2, vehicles=9)
    first, second = (run("lns", instance, seed=5, iterations=8000) for _ in range(2))
    assert first.solution == second.solution


def test_the_running_totals_survive_many_moves_and_their_undoing():
    data = PricingData(generate(customers=120, depots=12, offers=4, seed=3, vehicles=25))
    net = Network.of(data)
    plans = Plans(*(PlanArrays.of(data, net, []) for _ in range(3)), np.arange(data.vehicles))
    work = Workspace.empty(data.customers, 0, LnsSettings())
    anneal(net, plans, work, Schedule(5000, 10.0, 1.0, 10.0))
    for arrays in plans[:3]:
        plan, loads = arrays.columns(net), arrays.depots["load"].copy()
        assert len(plan) > 10
        assert total_profit(net, arrays) == close(
            lrpbench.check(data.instance, data.solution(plan)).objective
        )
        assert loads == close(arrays.depots["load"])


@pytest.mark.parametrize("family", [small.plain, small.fractional_demands, small.unprofitable])
def test_a_route_gets_the_best_offers_that_fit(family):
    for seed in range(30):
        data = PricingData(small.instance_of(family, seed))
        choices = product(*(np.flatnonzero(data.offered[i]).tolist() for i in range(2)))
        routes = [Column(0, (0, 1), offers) for offers in choices]
        if routes := [route for route in routes if data.respects_capacities([route])]:
            (found,) = with_best_offers(data, [min(routes, key=data.profit)])
            assert found in routes
            assert data.profit(found) == close(max(map(data.profit, routes)))
