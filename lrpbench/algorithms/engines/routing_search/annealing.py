"""The main loop: ruin and recreate under simulated annealing, with geometric cooling.

A change is kept if its penalised cost is below the current one minus T log(U), for the temperature
T and a uniform random number U, as in Christiaens and Vanden Berghe (2020).
"""

import math
from typing import NamedTuple

from lrpbench.algorithms.engines.routing_search.depot_moves import change_depot
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.penalties import (
    PenaltyTargets,
    adapt_load_penalties,
    adapt_route_penalty,
    update_best_penalised_cost,
)
from lrpbench.algorithms.engines.routing_search.recombination import Components, recombine
from lrpbench.algorithms.engines.routing_search.recreate import recreate
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.engines.routing_search.ruin import (
    CACHED_CUSTOMERS,
    choose_seed,
    ruin,
    touch_distant_routes,
)
from lrpbench.algorithms.engines.routing_search.state import NOISE, State, penalised_cost, recount
from lrpbench.algorithms.engines.routing_search.undo_log import UndoLog, end_iteration
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import uniform

ITERATIONS_PER_TEMPERATURE = 50


class Schedule(NamedTuple):
    """What one call of `anneal` is to do."""

    iterations: int
    temperature: float
    cooling: float
    """The factor on the temperature for each iteration."""
    recombination_interval: int
    """The number of iterations from one recombination to the next."""
    region: Ints
    """The customers around which routes are ruined."""
    targets: PenaltyTargets

    def of_part(self, customers: Ints, parts: int, max_routes: int) -> "Schedule":
        """The share of one among several parts that are annealed at the same time."""
        return self._replace(
            iterations=-(-self.iterations // parts),
            cooling=self.cooling**parts,
            region=customers,
            targets=self.targets._replace(max_routes=max_routes),
        )


@kernel
def anneal(
    net: Network,
    state: State,
    log: UndoLog,
    components: Components,
    settings: RoutingSettings,
    schedule: Schedule,
) -> None:
    recount(net, state)
    n, temperature, targets = len(net.demand), schedule.temperature, schedule.targets
    saving_interval, since_saved = iterations_between_saves(n), n
    for iteration in range(1, schedule.iterations + 1):
        since_saved += 1
        if since_saved > saving_interval and _save_if_best(net, state):
            since_saved = 0
        seed = choose_seed(state, log, schedule.region)
        adapt_load_penalties(net, state, targets, seed)
        threshold = penalised_cost(state) - temperature * math.log(1 - uniform(state.stream))
        if len(state.opened) > 1 and uniform(state.stream) < settings.depot_move_rate:
            change_depot(net, state, log, seed)
            accepted = penalised_cost(state) < threshold
        else:
            ruin(net, state, log, settings, seed)
            touch_distant_routes(net, state, log, settings, schedule.region)
            accepted = recreate(net, state, log, settings, threshold)
        end_iteration(net, state, log, not accepted)
        if iteration % ITERATIONS_PER_TEMPERATURE == 0:
            temperature *= schedule.cooling**ITERATIONS_PER_TEMPERATURE
            update_best_penalised_cost(state, targets)
            adapt_route_penalty(state, targets, temperature)
        due = iteration % schedule.recombination_interval == 0
        if due and settings.recombination and state.totals[0]["best_cost"] < math.inf:
            recombine(net, state, components)
    _save_if_best(net, state)
    update_best_penalised_cost(state, targets)


@inlined
def _save_if_best(net: Network, state: State) -> bool:
    """Save the current solution if it is feasible and the cheapest so far, and return whether."""
    if not is_new_best(state):
        return False
    recount(net, state)  # Trying a very costly arc leaves a rounding error in the running total.
    return save_if_still_best(state)


@inlined
def iterations_between_saves(customers: int) -> int:
    """Saving a large solution costs as much as many iterations."""
    return max(customers // 100, (customers - CACHED_CUSTOMERS) // 10)


@inlined
def save_if_still_best(state: State) -> bool:
    if not is_new_best(state):
        return False
    state.totals[0]["best_cost"] = state.totals[0]["cost"]
    for node in range(len(state.nodes)):
        state.best[node] = state.nodes[node]
    return True


@inlined
def is_new_best(state: State) -> bool:
    totals = state.totals[0]
    return bool(totals["overloaded"] == 0 and totals["cost"] < totals["best_cost"] * (1 - NOISE))
