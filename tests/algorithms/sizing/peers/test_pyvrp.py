import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.problems.sizing import Size
from tests.algorithms.running import close, run
from tests.algorithms.sizing import small_instances as small
from tests.algorithms.sizing.ours.test_lns import CASES

pytest.importorskip("pyvrp")


def test_pyvrp_routes_from_the_depots_that_it_is_told_to_open():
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


@pytest.mark.parametrize("factor", [1e-3, 1, 1e4])
def test_it_finds_the_optimum_however_dear_the_vehicles_are(factor):
    instance = lrpbench.load_instance(CASES / "dear-vehicles.json")
    vehicles = replace(instance.vehicles, fixed_cost=factor * instance.vehicles.fixed_cost)
    instance = replace(instance, vehicles=vehicles)
    assert run("pyvrp", instance, iterations=300).objective == close(small.optimum(instance))


@pytest.mark.slow
def test_closed_roads_leave_it_as_good_as_lns():
    instance = lrpbench.load_instance(CASES / "closed-roads.json")
    instance = small.with_sizes(instance, lambda size: replace(size, capacity=1e9))
    ours = run("lns", instance, iterations=300_000)
    told = "+".join(depot.id for depot in ours.solution.depots)
    assert run("pyvrp", instance, depots=told, iterations=3000).objective < 1.02 * ours.objective
