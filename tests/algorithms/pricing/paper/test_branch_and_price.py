from collections import Counter

import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.expected.loader import published_values
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.problems.pricing import Customer, Depot, Fleet, Offer, PricingInstance
from tests.algorithms.pricing import brute_force
from tests.algorithms.pricing import small_instances as small
from tests.algorithms.running import close, run
from tests.sweeps import sampled, sweep

PAPERS_SETTINGS = ["bp-m", "bp-mv", "bp-bv"]
SETTINGS = [*PAPERS_SETTINGS, "bp"]


@pytest.mark.parametrize("seeds", sweep(2, 4, 30))
@pytest.mark.parametrize("family", small.FAMILIES)
def test_every_setting_proves_the_brute_force_optimum_and_root_bound(family, seeds):
    for seed in seeds:
        instance = small.instance_of(family, seed)
        optimum = brute_force.optimum(instance)
        root_bound = {valid: brute_force.linear_bound(instance, valid) for valid in (False, True)}
        for name in SETTINGS:
            outcome = run(name, instance, seed=seed)
            assert outcome.objective == close(optimum), (seed, name)
            assert min(outcome.bounds) == close(optimum), (seed, name)
            ours, theirs = outcome.stats["root_bound"], root_bound[name != "bp-m"]
            assert ours == close(theirs) or (name == "bp" and ours < theirs), (seed, name)


def test_the_families_have_the_traits_that_they_are_named_for():
    def optima(family):
        return [brute_force.optimum(small.instance_of(family, seed)) for seed in range(8)]

    assert 0 in optima(small.unprofitable)
    tight = [small.instance_of(small.tight_depots, seed) for seed in range(8)]
    roomy = [small.with_depots(i, lambda depot: replace(depot, capacity=1000)) for i in tight]
    assert sum(map(brute_force.optimum, roomy)) > sum(optima(small.tight_depots))


@pytest.mark.parametrize("name", PAPERS_SETTINGS)
def test_each_branching_rule_fires_in_a_search_that_ends_at_the_optimum(name):
    fired = Counter()
    for family, seed in [(small.tight_depots, 2), (small.tight_depots, 4), (small.plain, 47)]:
        instance = small.instance_of(family, seed)
        outcome = run(name, instance)
        assert outcome.objective == close(brute_force.optimum(instance))
        fired.update({rule: outcome.stats[f"branchings_br{rule}"] for rule in range(1, 7)})
    assert all(fired[rule] > 0 for rule in range(1, 7)), fired


@pytest.mark.parametrize("name", SETTINGS)
def test_a_search_stopped_at_any_point_has_a_feasible_plan_and_a_valid_bound(name):
    instance = small.instance_of(small.tight_depots, 4)
    optimum = brute_force.optimum(instance)
    outcomes = [run(name, instance, looks=looks) for looks in (0, 2, 5, 9, 15, 25, 40, 70, 120)]
    for outcome in outcomes:
        assert outcome.objective <= optimum + 1e-9 <= outcome.bound + 1e-6
    assert "root_bound" not in outcomes[0].stats
    assert any("root_bound" in o.stats and o.bound > optimum + 1e-3 for o in outcomes)


def test_a_search_stopped_inside_the_root_already_serves_customers():
    outcome = run("bp-mv", lrpbench.load_instance("R-50x5x6"), looks=40)
    assert "root_bound" not in outcome.stats
    assert 0 < outcome.objective < outcome.bound


def test_the_same_seed_gives_the_same_search():
    instance = lrpbench.load_instance("R-16x3x11")
    first, second = run("bp-mv", instance, seed=3), run("bp-mv", instance, seed=3)
    assert first.solution == second.solution
    assert first.stats["columns"] == second.stats["columns"]


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.parametrize(
    "change",
    [
        {"customers": ()},
        {"customers": (Customer("c", 0, 0, ()),)},
        {"vehicles": Fleet(0, 20)},
        {"vehicles": Fleet(3, 0)},
    ],
)
def test_with_nothing_to_serve_the_optimum_is_zero(name, change):
    outcome = run(name, replace(small.instance_of(small.plain, 0), **change))
    assert (outcome.objective, outcome.bound) == (0, close(0))


@pytest.mark.parametrize("name", SETTINGS)
def test_a_route_is_found_although_one_delivery_jumps_past_half_the_capacity(name):
    instance = PricingInstance(
        vehicles=Fleet(1, 10),
        depots=(Depot("D", 0, 0, 10, 0),),
        customers=(
            Customer("before", 0, 3, (Offer(1, 10),)),
            Customer("big", 4, 3, (Offer(8, 10),)),
            Customer("after", 4, 0, (Offer(1, 10),)),
        ),
    )
    assert run(name, instance).objective == close(100 - (3 + 4 + 3 + 4))


@pytest.mark.parametrize("name", SETTINGS)
def test_earning_cycles_of_almost_no_load_come_to_an_end(name):
    instance = PricingInstance(
        vehicles=Fleet(2, 1000),
        depots=(Depot("D", 0, 0, 1000, 0),),
        customers=tuple(Customer(str(i), 3, 4, (Offer(1e-9, 2e10),)) for i in range(4)),
    )
    assert run(name, instance).objective == close(4 * 20 - 10)


@pytest.mark.parametrize("factor", [1e-4, 1e7])
def test_the_unit_of_money_does_not_matter(factor):
    instance = small.instance_of(small.tight_depots, 2)
    scaled = small.with_offers(instance, lambda o: replace(o, margin=o.margin * factor))
    scaled = small.with_depots(scaled, lambda d: replace(d, opening_cost=d.opening_cost * factor))
    outcome = run("bp-mv", replace(scaled, cost_per_distance=factor))
    assert outcome.objective == pytest.approx(brute_force.optimum(instance) * factor)


@pytest.mark.parametrize(
    ("name", "root_bound"), [("bp-mv", 84.30), ("bp-bv", 84.30), ("bp-m", 87.29)]
)
def test_the_papers_smallest_instance_has_its_published_values(benchmark_files, name, root_bound):
    outcome = run(name, lrpbench.load_instance("Pe-12x2x6"))
    assert outcome.objective == pytest.approx(71.08, abs=0.005)
    assert outcome.stats["root_bound"] == pytest.approx(root_bound, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    sampled(all_sets()["barreto-pricing"].names, 4),
)
def test_bp_mv_proves_each_optimum_and_root_bound_of_table_3(benchmark_files, name):
    table = published_values("ahmadi-javid-2018", "table-3")
    outcome = run("bp-mv", lrpbench.load_instance(name))
    assert outcome.bound == close(outcome.objective)
    for column, ours in (
        ("optimum", outcome.objective),
        ("root_bound", outcome.stats["root_bound"]),
    ):
        printed = table[(name, "MV"), column].printed
        assert ours == pytest.approx(printed.number, abs=printed.tolerance)
