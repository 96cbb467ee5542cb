import numpy as np
import pytest

import lrpbench


def load(options, name="synthetic/G-3"):
    return lrpbench.load_instance(f"{name}:{options}")


def places(instance):
    return [(each.x, each.y) for each in (*instance.depots, *instance.customers)]


@pytest.mark.parametrize("tightness", [0.1, 0.9])
def test_tightness_is_the_demand_over_the_capacity_and_changes_nothing_else(tightness):
    usual, instance = load("seed=0"), load(f"tightness={tightness}")
    demand = sum(customer.demand for customer in instance.customers)
    capacity = sum(depot.sizes[0].capacity for depot in instance.depots)
    assert demand / capacity == pytest.approx(tightness, rel=0.01)
    assert (instance.customers, places(instance)) == (usual.customers, places(usual))


def test_clusters_bring_customers_closer_and_a_seed_gives_other_instances():
    def nearest(instance):
        return np.sort(lrpbench.cost_matrix(instance)[10:, 10:])[:, 1].mean()

    assert nearest(load("clusters=4")) < 0.6 * nearest(load("clusters=0"))
    drawn = [load(f"seed={seed}", f"G-{n}").digest() for seed in (0, 1) for n in range(1, 11)]
    assert len(set(drawn)) == 20


def test_factors_scale_only_what_they_name():
    usual = lrpbench.load_instance("S-4x2")
    instance = load("opening_cost_factor=2,depot_capacity_factor=1.1", "S-4x2")
    for before, after in zip(usual.depots[0].sizes, instance.depots[0].sizes, strict=True):
        assert after.opening_cost == pytest.approx(2 * before.opening_cost)
        assert after.capacity == round(1.1 * before.capacity, 6)
    assert (instance.vehicles, instance.customers) == (usual.vehicles, usual.customers)
    assert load("vehicle_capacity_factor=2", "R-8x2x6").vehicles.capacity == 320
    assert load("opening_cost_factor=1", "S-4x2").digest() == usual.digest()


def test_a_file_and_a_folder_take_the_factors(cli, tmp_path):
    (tmp_path / "mine").mkdir()
    cli("export", "S-4x2", "--output", "mine/a.json")
    scaled = load("vehicle_capacity_factor=2", "S-4x2")
    assert load("vehicle_capacity_factor=2", tmp_path / "mine/a.json").digest() == scaled.digest()
    runs = lrpbench.run(f"{tmp_path / 'mine'}:vehicle_capacity_factor=2", "milp-sp")
    assert (runs.instance_digest[0], runs.feature_vehicle_capacity_factor[0]) == (
        scaled.digest(),
        2,
    )


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("G-1", "customers=1000000", "<= 20000"),
        ("G-1", "tightness=1.5", "<= 1"),
        ("G-1", "opening_cost_facor=2", "did you mean 'opening_cost_factor'"),
        ("G-1", "depot_capacity_factor=-1", ">= 0"),
        ("urban/U-8x8x1", "opening_cost_factor=2", "no opening costs"),
    ],
)
def test_bad_options_are_refused(name, options, cause):
    with pytest.raises(lrpbench.InputError, match=cause):
        load(options, name)
