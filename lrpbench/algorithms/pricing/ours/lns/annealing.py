"""The main loop: ruin and recreate under simulated annealing, with geometric cooling."""

import math
from typing import NamedTuple

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.kernels.random_numbers import uniform
from lrpbench.algorithms.pricing.ours.lns.offer_levels import Network
from lrpbench.algorithms.pricing.ours.lns.plan_arrays import (
    PlanArrays,
    copy_routes,
    opening_costs,
    recount,
    total_profit,
)
from lrpbench.algorithms.pricing.ours.lns.recreate import recreate
from lrpbench.algorithms.pricing.ours.lns.ruin import ruin
from lrpbench.algorithms.pricing.ours.lns.workspace import ROUTES, Workspace


class Plans(NamedTuple):
    candidate: PlanArrays
    current: PlanArrays
    best: PlanArrays
    all_routes: Ints
    """The numbers of all routes, for copying a whole plan."""


class Schedule(NamedTuple):
    """What one call of `anneal` is to do."""

    iterations: int
    temperature: float
    cooling: float
    """The factor on the temperature for each iteration."""
    typical_arc: float


@kernel
def anneal(net: Network, plans: Plans, work: Workspace, schedule: Schedule) -> None:
    candidate, current, temperature = plans.candidate, plans.current, schedule.temperature
    best, profit = total_profit(net, plans.best), total_profit(net, current)
    copy_routes(current, candidate, plans.all_routes)
    opening = opening_costs(net, current)
    for _ in range(schedule.iterations):
        work.counts[:] = 0
        ruin(net, candidate, work)
        recreate(net, candidate, work, schedule.typical_arc)
        changed = work.routes[: work.counts[ROUTES]]
        new_opening = opening_costs(net, candidate)
        gain = opening - new_opening
        for number in changed:
            gain += recount(net, candidate, number) - current.routes[number]["profit"]
        if gain > temperature * math.log(1 - uniform(work.stream)):
            copy_routes(candidate, current, changed)
            profit, opening = profit + gain, new_opening
            if profit > best + 1e-10 * abs(best):
                best = profit
                copy_routes(current, plans.best, plans.all_routes)
        else:
            copy_routes(current, candidate, changed)
        temperature *= schedule.cooling
