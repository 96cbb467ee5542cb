"""Below the root: the duals have any sign, arcs are banned, and the master may lack columns."""

import random
from itertools import pairwise

import numpy as np
import pytest

from lrpbench import Budget
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.incumbent import Incumbent
from lrpbench.algorithms.pricing.paper.branch_and_price.branching import RULES, Decision
from lrpbench.algorithms.pricing.paper.branch_and_price.column_generation import ColumnGeneration
from lrpbench.algorithms.pricing.paper.branch_and_price.labelling.subproblem import Subproblem
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Duals
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV, BV_AS_PRINTED, MV, M
from lrpbench.instance_sets.generated.random_pricing import generate
from tests.algorithms.pricing import brute_force
from tests.algorithms.pricing import small_instances as small

FAMILIES = [small.plain, small.zero_demands, small.one_location, small.broken_triangles]
POLICIES = pytest.mark.parametrize(
    "settings", [MV, BV, BV_AS_PRINTED], ids=["mono", "bidirectional", "pairwise"]
)


def reduced_profit(data, duals, column):
    visits = duals.visit[column.depot, list(column.customers)].sum()
    charged = visits + duals.load[column.depot] * data.load(column) + duals.route[column.depot]
    return data.profit(column) - charged


@POLICIES
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow
def test_exact_labelling_finds_the_best_route_under_any_duals_and_banned_arcs(family, settings):
    for seed in range(25):
        instance = small.instance_of(family, seed)
        data, rng = PricingData(instance), np.random.default_rng(seed)
        duals = Duals(
            visit=rng.uniform(-25, 30, (data.depots, data.customers)),
            load=rng.uniform(0, 2, data.depots),
            route=rng.uniform(-20, 40, data.depots),
        )
        node = Restrictions.at_root(data)
        node.arcs &= rng.random(node.arcs.shape) > seed % 3 / 6
        if seed % 2:  # Only then can labels be joined in pairs.
            node.arcs &= node.arcs.T
        allowed = [
            trip
            for trip in brute_force.trips(instance, every_order=True)
            if trip.depot == 0 and all(node.arcs[a] for a in pairwise([-1, *trip.customers, -1]))
        ]
        best = max([0, *(reduced_profit(data, duals, Column(*trip[:3])) for trip in allowed)])

        subproblem = Subproblem(data, 0, node, settings, 1e-9, Budget())
        exact, heuristic = subproblem.exact(duals), subproblem.heuristic(duals, neighbours=2)
        assert max([0, *(reduced_profit(data, duals, c) for c in exact)]) == pytest.approx(best)
        assert set(exact + heuristic) <= {trip[:3] for trip in allowed}
        assert all(reduced_profit(data, duals, column) > 0 for column in exact + heuristic)


@POLICIES
def test_more_than_64_critical_customers_give_the_same_best_route(settings):
    data = PricingData(generate(customers=140, depots=1, offers=3, seed=1))
    for seed in range(4):
        visit = np.random.default_rng(seed).uniform(5, 70, (1, data.customers))
        duals = Duals(visit, np.zeros(1), np.zeros(1))
        relaxed, strict = (
            Subproblem(data, 0, Restrictions.at_root(data), chosen, 1e-9, Budget())
            for chosen in (MV, settings)
        )
        strict._critical[:] = True
        expected = reduced_profit(data, duals, relaxed.exact(duals)[0])
        assert reduced_profit(data, duals, strict.exact(duals)[0]) == pytest.approx(expected)


def random_decision(rng, instance, rule):
    depot = rng.randrange(len(instance.depots))
    customer, other = rng.sample(range(len(instance.customers)), 2)
    offer = rng.randrange(len(instance.customers[customer].offers))
    where = [
        (depot,),
        (depot,),
        (customer,),
        (depot, customer),
        (customer, offer),
        (customer, other),
    ]
    up = rng.random() < 0.6
    return Decision(rule, where[rule - 1], up, up + (rule == 2 and rng.random() < 0.5))


def as_printed(decision, columns, depots):
    """The row that section 3.2 describes for a decision."""
    rule, where = decision.rule, decision.where
    coefficient = {
        1: lambda c: 0,
        2: lambda c: c.depot == where[0],
        3: lambda c: where[0] in c.customers,
        4: lambda c: c.depot == where[0] and where[1] in c.customers,
        5: lambda c: where in zip(c.customers, c.offers, strict=True),
        6: lambda c: where in pairwise(c.customers),
    }[rule]
    by_depot = np.eye(depots)[where[0]] if rule == 1 else np.zeros(depots)
    sign = -1 if decision.up else 1
    return [sign * coefficient(c) for c in columns], sign * by_depot, sign * decision.value


@pytest.mark.parametrize("settings", [M, MV, BV], ids=["M", "MV", "BV"])
@pytest.mark.slow
def test_a_node_has_the_bound_of_the_papers_branching_rows_over_all_routes(settings):
    feasible = infeasible = 0
    for seed in range(60):
        rng = random.Random(seed)
        instance = small.instance_of(rng.choice([small.plain, small.tight_depots]), seed)
        decisions = [random_decision(rng, instance, rule) for rule in rng.sample(range(1, 7), 2)]
        if any(d.rule == 1 and not d.up for d in decisions) or {6, 3} <= {
            d.rule for d in decisions
        }:
            decisions.pop()  # The tree never takes two decisions that contradict each other.
        columns = brute_force.trips(instance, every_order=True)
        rows = [as_printed(decision, columns, len(instance.depots)) for decision in decisions]
        expected = brute_force.linear_bound(instance, settings.valid_inequalities, columns, rows)

        data = PricingData(instance)
        node = Restrictions.at_root(data)
        for decision in decisions:
            RULES[decision.rule](node, decision)
        incumbent = Incumbent(data, Budget())
        # This master starts with no columns, so it is infeasible wherever a row asks for one.
        bound = ColumnGeneration(data, settings, incumbent, Budget()).solve(node, False).value

        if expected is not None and expected > incumbent.profit - 1e-6:
            assert bound == pytest.approx(expected, abs=1e-5), seed
            feasible += 1
        else:
            assert bound <= incumbent.profit + 1e-6, seed
            infeasible += expected is None
    assert feasible > 20
    assert infeasible > 2
