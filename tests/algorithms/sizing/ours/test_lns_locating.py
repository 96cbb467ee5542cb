import random

import numpy as np
import pytest
from scipy.optimize import linprog

import lrpbench
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.ours.lns.geography import Geography
from lrpbench.algorithms.sizing.ours.lns.locating.belief import Belief
from lrpbench.algorithms.sizing.ours.lns.locating.greedy import greedy_layout
from lrpbench.algorithms.sizing.ours.lns.locating.locator import Locator
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites
from lrpbench.instance_sets.generated.random_sizing import generate


def sites_of(customers, depots, seed):
    data = SizingData(generate(customers, depots, seed))
    return Sites.of(data, Geography.of(data))


def capacities(sites, layout):
    return np.where(layout == CLOSED, 0, sites.capacity[np.arange(len(layout)), layout])


def cheapest_haul(sites, layout):
    """None if the layout is too small."""
    clusters, depots = sites.haul[:-1].shape
    return linprog(
        sites.haul[:-1].ravel(),
        A_ub=np.tile(np.eye(depots), clusters),
        b_ub=capacities(sites, layout),
        A_eq=np.repeat(np.eye(clusters), depots, axis=1),
        b_eq=sites.demand,
    ).fun


@pytest.mark.parametrize("seed", range(3))
def test_the_flow_stays_the_cheapest_from_one_layout_to_the_next(seed):
    sites, chance = sites_of(40, 8, seed), random.Random(seed)
    locator, binding = Locator(sites, 0.0, lrpbench.Budget()), 0
    for _ in range(25):
        layout = np.array([chance.choice([CLOSED, chance.randrange(5)]) for _ in range(8)])
        if (haul := cheapest_haul(sites, layout)) is not None:
            proposal = locator.assess(layout)
            assert proposal.haul == pytest.approx(haul, rel=1e-6)
            binding += proposal.prices[layout != CLOSED].max() > 0
    assert binding > 3


@pytest.mark.parametrize("seed", range(3))
def test_the_first_layout_is_the_cheapest_of_all_by_its_estimate(seed):
    sites = sites_of(30, 4, seed)
    locator = Locator(sites, 0.0, lrpbench.Budget())
    first = locator.first(sites.largest(None), locator.thorough)
    layouts = [np.array(each) - 1 for each in np.ndindex(6, 6, 6, 6)]
    least = min(
        sites.opening_cost(layout) + locator.assess(layout).haul
        for layout in layouts
        if capacities(sites, layout).sum() >= sites.total_demand
    )
    assert sites.opening_cost(first.layout) + first.haul == pytest.approx(least)


@pytest.mark.parametrize("work", [0, 1e8])
def test_the_greedy_layout_holds_the_demand_with_less_than_two_depots_to_spare(work):
    sites = sites_of(600, 60, 1)
    held = capacities(sites, greedy_layout(sites, sites.cost, work, lrpbench.Budget()))
    assert 0 <= held.sum() - sites.total_demand < 2 * held.max()


def test_the_belief_learns_what_a_depot_adds_to_the_routes():
    belief, chance = Belief(depots=5, vehicle_cost=0.0, seed=0), random.Random(0)
    for _ in range(60):
        layout = np.array([chance.choice([CLOSED, 0]) for _ in range(5)])
        haul = chance.uniform(900, 1100)
        belief.learn(layout, haul, 500 + 1.2 * haul + 40 * (layout[3] == 0), routes=10)
    weights = belief.draw(0.0)
    assert weights.haul == pytest.approx(1.2, abs=0.02)
    assert weights.depots == pytest.approx([0, 0, 0, 40, 0], abs=2)
