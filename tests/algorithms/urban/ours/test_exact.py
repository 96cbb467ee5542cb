import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.urban.ours.exact import link_search
from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import RouteCount
from tests.algorithms.running import close, run
from tests.algorithms.urban.small_instances import brute_force, instance_of
from tests.cases import CASES


@pytest.mark.parametrize(
    ("seeds", "customers"),
    [
        (range(30), (4, 6)),
        pytest.param(range(30, 300), (2, 6), marks=pytest.mark.slow),
        pytest.param(range(300, 340), (7, 7), marks=pytest.mark.slow),
    ],
)
def test_it_agrees_with_brute_force(seeds, customers, monkeypatch):
    monkeypatch.setattr(link_search, "nearest_neighbour_trips", lambda *arguments: None)
    infeasible = 0
    for seed in seeds:
        instance = instance_of(seed, customers)
        optimum, outcome = brute_force(instance), run("exact", instance)
        infeasible += optimum is None
        assert outcome.infeasible == (optimum is None), seed
        assert optimum is None or outcome.objective == close(optimum) == max(outcome.bounds), seed
    assert 0 < infeasible < 0.6 * len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["U-8x8x3:balanced=true", "U-12x3x1"])
def test_it_agrees_with_the_papers_model(name):
    instance = lrpbench.load_instance(name)
    assert run("exact", instance).bound == close(run("milp", instance).bound)


def test_stopped_early_it_has_a_solution_and_a_valid_bound():
    instance = lrpbench.load_instance("U-20x20x3")
    optimum, outcome = run("exact", instance).objective, run("exact", instance, looks=60)
    assert 0 < outcome.bound < optimum <= outcome.objective


@pytest.mark.parametrize(("routes", "optimum"), [(0, 0), (1, None)])
def test_no_customers_need_no_routes(routes, optimum):
    outcome = run("exact", replace(instance_of(0), customers=(), routes=RouteCount(routes)))
    assert outcome.infeasible if optimum is None else outcome.objective == outcome.bound == 0


def test_it_declines_an_instance_with_too_many_links():
    crowd = tuple(Customer(str(i), i, 0, 0) for i in range(1100))
    with pytest.raises(TooLargeError, match="links"):
        run("exact", replace(instance_of(0), customers=crowd))


def test_customers_that_cannot_be_packed_need_no_branching():
    instance = lrpbench.load_instance(CASES / "urban-packing.json")
    assert brute_force(instance) is None
    assert run("exact", instance, looks=20).infeasible
    result = lrpbench.solve(instance, "exact")
    assert (result.status, result.bound) == ("infeasible", None)
