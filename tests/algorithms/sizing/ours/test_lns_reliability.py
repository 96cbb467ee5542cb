"""The parts of `lns` that go on where a single race would stop: relocation, restarts, ejection."""

import numpy as np
import pytest

import lrpbench
from lrpbench.algorithms.engines.location_search.layouts.facility_location import FacilityLocation
from lrpbench.algorithms.engines.location_search.rehoming import rehomed
from lrpbench.algorithms.engines.location_search.stages import planned_iterations
from lrpbench.algorithms.engines.routing.geography import Geography
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.instance_sets.generated.random_rich import planted
from tests.algorithms.running import close, run
from tests.algorithms.sizing.fleet_instances import fleet_instance
from tests.cases import CASES
from tests.harness.what_if.every_plan import every_plan, tiny_keys


@pytest.mark.slow
@pytest.mark.parametrize("name", ["missed-depot", "missed-routes"])
def test_it_finds_the_optimum_of_small_instances_with_fleets_and_handling_costs(name):
    proof = run("bcp", instance := lrpbench.load_instance(CASES / f"{name}.json"))
    assert run("lns", instance).objective == close(proof.bound) == proof.objective


def test_the_races_of_a_tiny_instance_have_room_for_more_than_two_layouts():
    """The best layout of this one is only the fourth in the facility location model."""
    keys = tiny_keys(8)
    optimum = min(plan.total for plan in every_plan(keys, demand=1.5))
    for customer in keys["customers"]:
        customer["demand"] *= 1.5
    assert run("lns", lrpbench.make_instance("sizing", **keys)).objective == close(optimum)


def test_it_restarts_until_its_patience_ends_and_can_be_repeated():
    planned = planned_iterations(SizingData(instance := lrpbench.load_instance("W-6x2")))
    first, second, once = (run("lns", instance, patience=each) for each in (0.2, 0.2, 0))
    assert once.stats["iterations"] == pytest.approx(planned, rel=0.01)
    assert first.stats["iterations"] == second.stats["iterations"] >= 0.29 * planned
    assert first.objectives == second.objectives


def test_given_iterations_are_those_of_the_whole_run():
    outcome = run("lns", fleet_instance(1), iterations=5000, patience=9)
    assert outcome.stats["iterations"] == pytest.approx(5000, abs=20)


def test_routes_move_whole_to_other_depots_and_keep_their_fleets():
    data = SizingData(instance := lrpbench.load_instance("T-80x12u"))
    tours = data.plan_of(run("lns", instance, iterations=10_000).solution).tours
    model = FacilityLocation.of(data, Geography.of(data))
    sizes = np.where(np.arange(data.depots) == tours[0].depot, -1, 0)
    depots = model.open_depots(layout := model.layout_like(sizes, data), np.zeros(len(layout)))
    moved = rehomed(data, tours, depots, 0.0, lrpbench.Budget())
    assert len(moved) >= len(tours) - 2
    assert {frozenset(t.customers) for t in moved} <= {frozenset(t.customers) for t in tours}
    counts = np.bincount([tour.depot for tour in moved], minlength=data.depots)
    assert not counts[tours[0].depot]
    assert (counts <= data.rules.sites["max_routes"]).all()


@pytest.mark.slow
def test_ejection_finds_a_plan_with_narrow_windows_and_no_spare_vehicle():
    instance, _ = planted("W-1000x30", 10, 0, 0.95, False, 1)
    assert run("lns", instance, iterations=150_000, ejection_share=0.9).solution
