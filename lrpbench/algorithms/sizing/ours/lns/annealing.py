"""Ruin and recreate under simulated annealing, for one layout of depots."""

import math
from typing import NamedTuple

from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.ours.lns.recreate import move_route, recreate
from lrpbench.algorithms.sizing.ours.lns.ruin import Journal, finish, ruin, some_customer
from lrpbench.algorithms.sizing.ours.lns.state import (
    DEPOTS,
    VEHICLES,
    Network,
    State,
    penalised_cost,
    recount,
)

_ROUTE_MOVES = 0.03
_MEAN_REMOVED = 8.0
_BLOCK = 50
"""Iterations between changes of the temperature and the penalties."""


class Heat(NamedTuple):
    temperature: float
    cooling: float
    """A factor for each iteration."""
    fair_penalty: float
    """For a unit of overload: what a typical arc costs, over a typical demand."""


@kernel
def anneal(net: Network, state: State, journal: Journal, heat: Heat, iterations: int) -> None:
    recount(net, state)
    temperature, since_saved = heat.temperature, len(net.demand)
    wait = max(len(net.demand) // 100, (len(net.demand) - 256) // 10)
    for iteration in range(iterations):
        # Saving costs as much as many iterations of a large instance, so there it waits.
        since_saved += 1
        if since_saved > wait and _save_if_best(state):
            since_saved = 0
        ceiling = penalised_cost(state) - temperature * math.log(1 - uniform(state.stream))
        if state.homes.shape[1] > 1 and uniform(state.stream) < _ROUTE_MOVES:
            _exchange_routes(net, state, journal)
            accepted = penalised_cost(state) < ceiling
        else:
            ruin(net, state, journal, _MEAN_REMOVED)
            accepted = recreate(net, state, journal, ceiling)
        finish(net, state, journal, not accepted)
        if iteration % _BLOCK == _BLOCK - 1:
            temperature *= heat.cooling**_BLOCK
            _adapt_penalties(state, heat)
            _note_hope(state, heat)
    _save_if_best(state)
    _note_hope(state, heat)


@inlined
def _note_hope(state: State, heat: Heat) -> None:
    totals, excess = (
        state.totals[0],
        state.limits[VEHICLES]["excess"] + state.limits[DEPOTS]["excess"],
    )
    hope = totals["travel"] + 10 * heat.fair_penalty * excess
    totals["hope"] = min(totals["hope"], totals["best"], hope)


@inlined
def _exchange_routes(net: Network, state: State, journal: Journal) -> None:
    """A route goes to another depot and, half of the time, one of that depot's comes back."""
    customer = some_customer(state, journal)
    giver = state.routes[state.nodes[customer]["route"]]["depot"]
    taker = state.homes[customer, below(state.stream, state.homes.shape[1])]
    other = net.neighbours[customer, below(state.stream, net.neighbours.shape[1])]
    theirs = state.routes[state.nodes[other]["route"]]["depot"]
    if theirs != giver and uniform(state.stream) < 0.5:
        move_route(net, state, journal, other, giver)
        taker = theirs
    move_route(net, state, journal, customer, taker)


@inlined
def _adapt_penalties(state: State, heat: Heat) -> None:
    """So that each kind of capacity holds some of the time."""
    for limit in state.limits:
        penalty = limit["penalty"] * (1.015 if limit["broken"] else 0.97)
        limit["penalty"] = min(max(penalty, 0.01 * heat.fair_penalty), 1e9 * heat.fair_penalty)


@inlined
def _save_if_best(state: State) -> bool:
    totals = state.totals[0]
    if state.limits[VEHICLES]["broken"] or state.limits[DEPOTS]["broken"]:
        return False
    if totals["travel"] >= totals["best"] * (1 - 1e-10):
        return False
    totals["best"] = totals["travel"]
    for node in range(len(state.nodes)):
        state.best[node] = state.nodes[node]
    return True
