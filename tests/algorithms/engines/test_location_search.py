import random

import numpy as np
import pytest
from scipy.optimize import linprog

import lrpbench
from lrpbench.algorithms.engines.location_search.layouts.facility_location import (
    CLOSED,
    FacilityLocation,
)
from lrpbench.algorithms.engines.location_search.layouts.greedy import greedy_layout
from lrpbench.algorithms.engines.location_search.layouts.proposals import Proposer
from lrpbench.algorithms.engines.location_search.layouts.surrogate import Surrogate
from lrpbench.algorithms.engines.routing.geography import Geography
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.instance_sets.generated.random_sizing import generate


def model_of(customers, depots, seed):
    data = SizingData(generate(customers, depots, seed))
    return FacilityLocation.of(data, Geography.of(data))


def capacities(model, layout):
    return np.where(layout == CLOSED, 0, model.capacity[np.arange(len(layout)), layout])


def cheapest_allocation(model, layout):
    """None if the layout is too small."""
    clusters, depots = model.allocation_cost[:-1].shape
    return linprog(
        model.allocation_cost[:-1].ravel(),
        A_ub=np.tile(np.eye(depots), clusters),
        b_ub=capacities(model, layout),
        A_eq=np.repeat(np.eye(clusters), depots, axis=1),
        b_eq=model.demand,
    ).fun


@pytest.mark.parametrize("seed", range(3))
def test_the_flow_stays_the_cheapest_from_one_layout_to_the_next(seed):
    model, chance = model_of(40, 8, seed), random.Random(seed)
    proposer, binding = Proposer(model, 0.0, lrpbench.Budget()), 0
    for _ in range(25):
        layout = np.array([chance.choice([CLOSED, chance.randrange(5)]) for _ in range(8)])
        if (allocation := cheapest_allocation(model, layout)) is not None:
            proposal = proposer.evaluate(layout)
            assert proposal.allocation_cost == pytest.approx(allocation, rel=1e-6)
            binding += proposal.prices[layout != CLOSED].max() > 0
    assert binding > 3


@pytest.mark.parametrize("seed", range(3))
def test_the_first_layout_is_the_cheapest_of_all_by_its_estimate(seed):
    model = model_of(30, 4, seed)
    proposer = Proposer(model, 0.0, lrpbench.Budget())
    first = proposer.first(model.largest_layout(None), proposer.full_work)
    layouts = [np.array(each) - 1 for each in np.ndindex(6, 6, 6, 6)]
    least = min(
        model.opening_cost(layout) + proposer.evaluate(layout).allocation_cost
        for layout in layouts
        if capacities(model, layout).sum() >= model.total_demand
    )
    assert model.opening_cost(first.layout) + first.allocation_cost == pytest.approx(least)


@pytest.mark.parametrize("work", [0, 1e8])
def test_the_greedy_layout_holds_the_demand_with_less_than_two_depots_to_spare(work):
    model = model_of(600, 60, 1)
    held = capacities(model, greedy_layout(model, model.cost, work, lrpbench.Budget()))
    assert 0 <= held.sum() - model.total_demand < 2 * held.max()


@pytest.mark.filterwarnings("error")
def test_a_trial_with_a_forbidden_route_does_not_spoil_the_surrogate():
    surrogate, layout = Surrogate(depots=2, vehicle_cost=0.0, seed=0), np.array([0, CLOSED])
    surrogate.learn(layout, 700.0, np.inf, routes=1)
    surrogate.learn(layout, 700.0, 900.0, routes=2)
    assert surrogate.draw(0.0).routing_cost(layout, 700.0) == pytest.approx(900)


def test_the_surrogate_learns_what_a_depot_adds_to_the_routes():
    surrogate, chance = Surrogate(depots=5, vehicle_cost=0.0, seed=0), random.Random(0)
    for _ in range(60):
        layout = np.array([chance.choice([CLOSED, 0]) for _ in range(5)])
        allocation = chance.uniform(900, 1100)
        surrogate.learn(
            layout, allocation, 500 + 1.2 * allocation + 40 * (layout[3] == 0), routes=10
        )
    weights = surrogate.draw(0.0)
    assert weights.allocation == pytest.approx(1.2, abs=0.02)
    assert weights.depots == pytest.approx([0, 0, 0, 40, 0], abs=2)
