"""Ruin and recreate under simulated annealing."""

import math
from typing import NamedTuple

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.kernels.random_numbers import uniform
from lrpbench.algorithms.pricing.ours.lns.catalogue import Catalogue
from lrpbench.algorithms.pricing.ours.lns.ruining import ROUTES, Bench, ruin
from lrpbench.algorithms.pricing.ours.lns.sales import (
    Sales,
    copy_routes,
    opening_costs,
    recount,
    total_profit,
)
from lrpbench.algorithms.pricing.ours.lns.selling import recreate


class Walk(NamedTuple):
    trial: Sales
    current: Sales
    best: Sales
    vehicles: Ints
    """The numbers of all routes."""


class Heat(NamedTuple):
    temperature: float
    cooling: float
    """A factor for each iteration."""
    typical_arc: float


@kernel
def anneal(catalogue: Catalogue, walk: Walk, bench: Bench, heat: Heat, iterations: int) -> None:
    trial, current, temperature = walk.trial, walk.current, heat.temperature
    best, profit = total_profit(catalogue, walk.best), total_profit(catalogue, current)
    copy_routes(current, trial, walk.vehicles)
    opening = opening_costs(catalogue, current)
    for _ in range(iterations):
        bench.counts[:] = 0
        ruin(catalogue, trial, bench)
        recreate(catalogue, trial, bench, heat.typical_arc)
        changed = bench.routes[: bench.counts[ROUTES]]
        now_opening = opening_costs(catalogue, trial)
        gain = opening - now_opening
        for number in changed:
            gain += recount(catalogue, trial, number) - current.routes[number]["profit"]
        if gain > temperature * math.log(1 - uniform(bench.stream)):
            copy_routes(trial, current, changed)
            profit, opening = profit + gain, now_opening
            if profit > best + 1e-10 * abs(best):
                best = profit
                copy_routes(current, walk.best, walk.vehicles)
        else:
            copy_routes(current, trial, changed)
        temperature *= heat.cooling
