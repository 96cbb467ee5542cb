from itertools import combinations

import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.models import column_cores
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.paper.milp_sp.subsets import count_subsets
from lrpbench.problems.sizing import Customer
from tests.algorithms.running import close, run
from tests.algorithms.sizing import small_instances as small
from tests.sweeps import exhaustive

MODELS = ["milp-3index", "milp-2index", "milp-sp"]


@pytest.mark.parametrize("seeds", [range(1), exhaustive(range(1, 5))])
@pytest.mark.parametrize("family", small.FAMILIES)
def test_the_three_models_agree_with_brute_force(family, seeds):
    for seed in seeds:
        instance = small.instance_of(family, seed)
        optimum = small.optimum(instance)
        for name in MODELS:
            outcome = run(name, instance)
            assert outcome.infeasible == (optimum is None), (seed, name)
            if optimum is not None:
                assert outcome.objective == close(optimum) == max(outcome.bounds), (seed, name)


def test_some_seeded_instances_are_infeasible_although_their_totals_fit():
    instances = [small.instance_of(small.unpackable, seed) for seed in range(5)]
    assert any(
        small.optimum(i) is None and not SizingData(i).plainly_infeasible() for i in instances
    )


@pytest.mark.parametrize("linked", [True, False])
def test_set_partitioning_stays_exact_when_its_first_core_is_far_too_small(monkeypatch, linked):
    monkeypatch.setattr(column_cores, "_FIRST_CORE", 2)
    for family in small.FAMILIES:
        for seed in range(5, 9):
            instance = small.instance_of(family, seed)
            optimum, outcome = small.optimum(instance), run("milp-sp", instance, linked=linked)
            assert outcome.infeasible == (optimum is None)
            assert optimum is None or outcome.objective == close(optimum) == max(outcome.bounds)


def test_too_few_vehicles_give_no_bound_on_the_problem():
    outcome = run("milp-3index", small.instance_of(small.plain, 0), vehicles=1)
    assert (outcome.bounds, outcome.infeasible) == ([], False)


def test_subsets_are_counted_as_by_listing_them():
    instance = lrpbench.load_instance("tor10x3a")
    demands = [customer.demand for customer in instance.customers]
    groups = (group for size in range(1, 11) for group in combinations(demands, size))
    listed = sum(sum(group) <= instance.vehicles.capacity for group in groups)
    assert count_subsets(SizingData(instance), limit=10**6) == (listed, True)


def test_too_many_subsets_are_declined_with_their_count():
    instance = small.instance_of(small.plain, 0)
    crowd = tuple(Customer(str(i), i, 0, 0.1) for i in range(40))
    with pytest.raises(TooLargeError, match=f"{2**40 - 1:,} subsets"):
        run("milp-sp", replace(instance, customers=crowd))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("barreto-sizing/Perl-12x2", 203.98),
        ("prodhon-sizing/Coord20-5-2:distances=unrounded", 43426.36),
    ],
)
def test_set_partitioning_proves_optima_of_table_a5(benchmark_files, name, optimum):
    outcome = run("milp-sp", lrpbench.load_instance(name))
    assert outcome.bound == close(outcome.objective)
    assert outcome.objective == pytest.approx(optimum, abs=0.005)


@pytest.mark.parametrize("family", [small.plain, small.forced_depots, small.subsidies])
def test_with_no_customers_the_depots_that_are_required_or_that_pay_are_open(family):
    for seed in range(8):
        instance = replace(small.instance_of(family, seed), customers=())
        optimum, outcome = small.optimum(instance), run("milp-sp", instance)
        assert outcome.infeasible == (optimum is None), seed
        assert optimum is None or outcome.objective == close(optimum) == outcome.bound, seed
