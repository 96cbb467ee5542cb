import numpy as np
import pytest
from lrpbench.algorithms.sizing.ours.lns.layouts import Sites
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.sizing.data import Incumbent, SizingData
from lrpbench.algorithms.sizing.ours.lns.pace import Pace
from lrpbench.algorithms.sizing.ours.lns.router import Router
from lrpbench.algorithms.sizing.ours.lns.state import recount
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from tests.algorithms.running import close, run
from tests.algorithms.sizing import small_instances as small


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 30), marks=pytest.mark.slow)])
@pytest.mark.parametrize("family", small.FAMILIES)
def test_it_reaches_the_brute_force_optimum(family, seeds):
    """It is a heuristic, so one instance of a batch may need ten times the default iterations."""
    longer = 0
    for seed in seeds:
        instance = small.instance_of(family, seed)
        optimum, outcome = small.optimum(instance), run("lns", instance, seed=seed)
        assert (outcome.solution is None) == (optimum is None), seed
        if optimum is not None and outcome.objective != close(optimum):
            longer += 1
            assert run("lns", instance, seed=seed, iterations=300_000).objective == close(optimum)
    assert longer <= 1


@pytest.mark.parametrize("customers", [0, 1, 2])
@pytest.mark.parametrize("demand", [0, 3])
def test_the_smallest_instances_are_solved(customers, demand):
    instance = SizingInstance(
        vehicles=Vehicles(demand, 2),
        depots=(Depot("D", 0, 0, (Size(2 * demand, 1),)), Depot("E", 0, 0, (Size(0, 4),))),
        customers=tuple(Customer(str(i), 0, 0, demand) for i in range(customers)),
    )
    assert run("lns", instance).objective == small.optimum(instance)


def test_it_fills_two_depots_whose_capacity_is_exactly_the_demand():
    instance = lrpbench.load_instance("S-50x5")
    total = sum(customer.demand for customer in instance.customers)
    depots = [
        replace(depot, sizes=(Size(capacity, 1),))
        for depot, capacity in zip(instance.depots, (total - 301, 301), strict=False)
    ]
    assert run("lns", replace(instance, depots=tuple(depots)), iterations=100_000).solution


def test_the_running_totals_survive_many_moves_and_their_undoing():
    data, budget = SizingData(lrpbench.load_instance("S-100x10")), lrpbench.Budget()
    sites = Sites.of(data)
    router = Router(data, sites, Incumbent(data, budget), budget, Pace(4000, budget))
    routing = router.start(np.array([1, -1, 1, 1, -1, -1, 1, -1, -1, -1]))
    router.improve(routing, share=1.0, temperatures=(5, 1))
    state = routing.state
    kept = state.totals["travel"].copy(), state.limits.copy(), state.depots["load"].copy()
    recount(router._net, state)
    assert state.totals["travel"] == pytest.approx(kept[0])
    assert state.limits["excess"] == pytest.approx(kept[1]["excess"], abs=1e-6)
    assert list(state.depots["load"]) == list(kept[2])
    assert state.totals[0]["free"] == (state.routes["stops"] <= 0).sum()


def test_the_same_seed_gives_the_same_answer_and_another_seed_another_search():
    instance = lrpbench.load_instance("S-100x10")
    first, again, other = (run("lns", instance, seed=s, iterations=20_000) for s in (1, 1, 2))
    assert first.objectives == again.objectives != other.objectives


@pytest.mark.slow
def test_a_run_that_the_clock_has_shaped_says_so_and_still_has_a_solution():
    result = lrpbench.solve(lrpbench.load_instance("S-1000x30"), time_limit=1.5)
    assert (result.run.algorithm, result.status, result.ended) == ("lns", "feasible", "time_limit")


def test_pyvrp_routes_from_the_depots_that_it_is_told_to_open():
    pytest.importorskip("pyvrp")
    instance = lrpbench.load_instance("tor10x3a")
    instance = small.with_sizes(instance, lambda size: Size(9999, 10))
    only_d2 = replace(instance, depots=instance.depots[1:2])
    outcome = run("pyvrp", instance, depots="D2", iterations=300)
    assert outcome.objective == close(run("milp-sp", only_d2).objective)

    result = lrpbench.solve(
        small.with_sizes(instance, lambda size: Size(700, 10)),
        "pyvrp",
        parameters={"depots": "D2", "iterations": 20},
    )
    assert (result.status, result.ended) == ("no_solution", "declined")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("barreto/Chr-50x5ba", 565.62),
        ("barreto/Chr-50x5be", 565.60),
        ("barreto-sizing/Chr-50x5be", 545.60),
    ],
)
def test_the_two_variants_of_chr_50x5_have_the_costs_of_table_4(benchmark_files, name, printed):
    assert round(lrpbench.solve(lrpbench.load_instance(name), "lns").objective, 2) == printed
