import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.models.relaxation import relax
from lrpbench.algorithms.pricing.data import PricingData
from lrpbench.algorithms.pricing.paper.milp.formulation import build
from lrpbench.expected.loader import published_values
from lrpbench.instance_sets.generated.random_pricing import generate
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.problems.pricing import Fleet
from tests.algorithms.pricing import brute_force
from tests.algorithms.pricing import small_instances as small
from tests.algorithms.running import close, run
from tests.sweeps import exhaustive, sampled


def lp_bound(instance, merged):
    return relax(build(PricingData(instance), merged)[0], lrpbench.Budget()).bound


@pytest.mark.parametrize("family", small.FAMILIES)
@pytest.mark.parametrize("seeds", [range(1), exhaustive(range(1, 12))])
@pytest.mark.slow
def test_the_milp_proves_the_optimum_of_brute_force(family, seeds):
    for seed in seeds:
        instance = small.instance_of(family, seed)
        optimum, outcome = brute_force.optimum(instance), run("milp", instance)
        assert outcome.objective == close(optimum), seed
        assert min(outcome.bounds) == close(optimum), seed


@pytest.mark.parametrize("family", [small.plain, small.tight_depots, small.oversized_customer])
def test_merging_a_depots_vehicles_keeps_the_lp_bound(family):
    for seed in range(15):
        instance = small.instance_of(family, seed)
        assert lp_bound(instance, merged=True) == close(lp_bound(instance, merged=False))


def test_the_model_has_the_variables_and_rows_that_the_paper_prints():
    n, depots, offers = 5, 3, 2
    vehicles = depots * 4
    solver = build(PricingData(generate(n, depots, offers, seed=0)))[0].load(seed=0)
    assert solver.getNumCol() == vehicles * (n * (n + 1) + n * offers + n) + depots
    rows = {2: n, 3: vehicles, 4: vehicles, 5: 2 * n * vehicles, 6: vehicles, 7: depots, 8: 1}
    assert solver.getNumRow() == sum(rows.values()) + vehicles * n * (n - 1)


@pytest.mark.slow
@pytest.mark.parametrize("name", sampled(all_sets()["barreto-pricing"].names, 4))
def test_the_lp_bound_is_that_of_table_5(benchmark_files, name):
    printed = published_values("ahmadi-javid-2018", "table-5")[(name,), "milp_root_bound"].printed
    bound = lp_bound(lrpbench.load_instance(name), merged=True)
    assert bound == pytest.approx(printed.number, abs=printed.tolerance)


@pytest.mark.slow
def test_the_milp_stops_itself_at_its_limit_with_what_it_has():
    result = lrpbench.solve(lrpbench.load_instance("R-30x5x6"), "milp", time_limit=3)
    assert (result.status, result.ended) == ("feasible", "time_limit")
    assert result.objective < result.bound <= result.stats["root_bound"]


def test_a_model_that_would_not_fit_is_declined_with_its_size(small):
    result = lrpbench.solve(replace(small, vehicles=Fleet(10**6, 160)), "milp")
    assert (result.ended, result.objective) == ("declined", 0)
    assert "162,000,000 arc variables" in result.message
