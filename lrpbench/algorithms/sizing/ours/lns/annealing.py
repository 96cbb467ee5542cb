"""Ruin and recreate under simulated annealing, for one layout of depots."""

import math
from typing import NamedTuple

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.ours.lns.network import Network
from lrpbench.algorithms.sizing.ours.lns.patching import Parts, patch_best
from lrpbench.algorithms.sizing.ours.lns.recreate import move_route, recreate, some_depot
from lrpbench.algorithms.sizing.ours.lns.ruin import (
    Journal,
    finish,
    reach_afar,
    ruin,
    some_customer,
)
from lrpbench.algorithms.sizing.ours.lns.state import State, penalised_cost, recount

_ROUTE_MOVES = 0.03
_BLOCK = 50
"""Iterations between changes of the temperature."""


class Heat(NamedTuple):
    temperature: float
    cooling: float
    """A factor for each iteration."""
    fair_penalty: float
    """For a unit of overload: what a typical arc costs, over a typical demand."""
    vehicle_odds: float
    depot_odds: float
    """The odds of being overloaded at which the penalties aim."""
    haste: float
    """The least step of a penalty, which lets a short search adapt them in time."""
    most_routes: int
    """A toll on routes rises while there are more."""
    between_patches: int
    region: Ints
    """The customers around which routes are ruined."""


@kernel
def anneal(
    net: Network, state: State, journal: Journal, parts: Parts, heat: Heat, iterations: int
) -> None:
    recount(net, state)
    temperature, since_saved = heat.temperature, len(net.demand)
    wait = max(len(net.demand) // 100, (len(net.demand) - 256) // 10)
    for iteration in range(iterations):
        # Saving costs as much as many iterations of a large instance, so there it waits.
        since_saved += 1
        if since_saved > wait and _save_if_best(net, state):
            since_saved = 0
        customer = some_customer(state, journal, heat.region)
        _adapt_penalties(net, state, heat, customer)
        ceiling = penalised_cost(state) - temperature * math.log(1 - uniform(state.stream))
        if len(state.opened) > 1 and uniform(state.stream) < _ROUTE_MOVES:
            _exchange_routes(net, state, journal, customer)
            accepted = penalised_cost(state) < ceiling
        else:
            ruin(net, state, journal, customer)
            reach_afar(net, state, journal, heat.region)
            accepted = recreate(net, state, journal, ceiling)
        finish(net, state, journal, not accepted)
        if iteration % _BLOCK == _BLOCK - 1:
            temperature *= heat.cooling**_BLOCK
            _note_hope(state, heat)
            _adapt_toll(state, heat, temperature)
        if (iteration + 1) % heat.between_patches == 0 and state.totals[0]["best"] < math.inf:
            patch_best(net, state, parts)
    _save_if_best(net, state)
    _note_hope(state, heat)


@inlined
def _note_hope(state: State, heat: Heat) -> None:
    totals = state.totals[0]
    excess = totals["vehicle_excess"] + totals["depot_excess"]
    hope = totals["travel"] + 10 * heat.fair_penalty * excess
    totals["hope"] = min(totals["hope"], totals["best"], hope)


@inlined
def _exchange_routes(net: Network, state: State, journal: Journal, customer: int) -> None:
    """A route goes to another depot and, half of the time, one of that depot's comes back."""
    giver = state.routes[state.nodes[customer]["route"]]["depot"]
    taker = some_depot(state, customer)
    other = net.neighbours[customer, below(state.stream, net.neighbours.shape[1])]
    theirs = state.routes[state.nodes[other]["route"]]["depot"]
    if theirs != giver and uniform(state.stream) < 0.5:
        move_route(net, state, journal, other, giver)
        taker = theirs
    move_route(net, state, journal, customer, taker)


@inlined
def _adapt_penalties(net: Network, state: State, heat: Heat, customer: int) -> None:
    """By the customer's vehicle and depot. Each depot has its own, since room has local prices."""
    totals, vehicle = state.totals[0], state.routes[state.nodes[customer]["route"]]
    depot, routes = state.depots[vehicle["depot"]], len(state.routes) - totals["free"]
    step = 1.0 if vehicle["load"] > net.vehicle_capacity else -heat.vehicle_odds
    step *= max(heat.haste, min(0.01, 3e-4 * routes))
    totals["penalty"] = _bounded(totals["penalty"] * (1 + step), heat)
    excess = max(0.0, depot["load"] - depot["capacity"])
    step = 1.0 if excess else -heat.depot_odds
    step *= max(heat.haste, min(0.01, 1e-3 * len(state.opened)))
    penalty = _bounded(depot["penalty"] * (1 + step), heat)
    totals["fines"] += (penalty - depot["penalty"]) * excess
    depot["penalty"] = penalty


@inlined
def _adapt_toll(state: State, heat: Heat, temperature: float) -> None:
    """It stays while the routes are just few enough, until they hold their loads."""
    totals = state.totals[0]
    if totals["fleet"] > heat.most_routes:
        totals["toll"] = min(1.1 * totals["toll"] + 0.1 * temperature, 1e4 * temperature)
    elif totals["fleet"] < heat.most_routes or not totals["overloaded"]:
        totals["toll"] *= 0.98


@inlined
def _bounded(penalty: float, heat: Heat) -> float:
    return min(max(penalty, 0.01 * heat.fair_penalty), 1e9 * heat.fair_penalty)


@inlined
def _save_if_best(net: Network, state: State) -> bool:
    totals = state.totals[0]
    if totals["overloaded"] or totals["travel"] >= totals["best"] * (1 - 1e-10):
        return False
    recount(net, state)  # Trying a very dear arc leaves a rounding error in the running total.
    if totals["overloaded"] or totals["travel"] >= totals["best"] * (1 - 1e-10):
        return False
    totals["best"] = totals["travel"]
    for node in range(len(state.nodes)):
        state.best[node] = state.nodes[node]
    return True
