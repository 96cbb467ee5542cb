"""Splitting a solution by its routes into parts that threads can anneal apart, and joining them.

A part is a state of its own, in which all other customers are on no route. It may use the load that
it has at each depot. A depot's spare capacity goes to one part, so the joined routes fit too.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.routed_layout import Routing
from lrpbench.algorithms.engines.routing_search.state import (
    State,
    new_route,
    put_after,
    with_group_loads,
)
from lrpbench.algorithms.kernels.arrays import Floats, Ints, Records
from lrpbench.algorithms.kernels.jit import kernel

_ROUNDING = 1 + 1e-13
"""A part's load is summed anew in another order, and must still fit."""


def split(net: Network, whole: Routing, groups: Sequence[Ints], random: Generator) -> list[Routing]:
    """Make a part of each group of customers. A group consists of whole routes."""
    state, depots = whole.state, len(whole.state.depots)
    homes = state.routes["depot"][state.nodes["route"][: len(net.demand)]]
    loads = np.array([np.bincount(homes[each], net.demand[each], depots) for each in groups], float)
    room = shared_out(with_group_loads(state, loads), state.depots["capacity"], random)
    parts = []
    users = np.array([np.bincount(homes[each], minlength=depots) > 0 for each in groups])
    for customers, capacity, own in zip(groups, room, users, strict=True):
        nearest, stream = state.nearest_depots, state.stream
        part = State.empty(nearest, state.opened, depots, stream, state.nodes.dtype)
        part.depots[:] = state.depots
        part.depots["capacity"] = _ROUNDING * capacity
        part.depots["use_cost"][users.sum(axis=0) > own] = 0.0  # Another part keeps these open.
        for field in ("load_penalty", "route_penalty"):
            part.totals[field] = state.totals[field]
        copy_routes(net, state.nodes, customers, part)
        parts.append(whole.with_state(part))
    whole.share_fleets(parts, random)
    return parts


def shared_out(used: Floats, limits: Floats, random: Generator) -> Floats:
    """Each part's limits, where `used` is by part and limit.

    What is spare goes to a random part, and the more likely to one that uses more. An excess is
    shared by all.
    """
    total = used.sum(axis=0)
    weights = np.where(total > 0, used, 1.0)
    shares = weights / weights.sum(axis=0)
    winner = (shares.cumsum(axis=0)[:-1] < random.random(len(limits))).sum(axis=0)
    gets = np.where(limits >= total, np.arange(len(used))[:, None] == winner, shares)
    return np.asarray(used + gets * (limits - total))


def join(
    net: Network, whole: Routing, parts: Sequence[Routing], groups: Sequence[Ints], best: bool
) -> None:
    """Make the parts' routes the current ones: with `best`, the best of each part that has any."""
    state = whole.state
    state.routes["stops"] = -1
    state.free_slots[:] = np.arange(len(state.routes))[::-1]
    state.totals["free_slots"] = len(state.routes)
    for part, customers in zip(parts, groups, strict=True):
        nodes = part.state.best if best and part.cost < np.inf else part.state.nodes
        copy_routes(net, nodes, customers, state)


@kernel
def copy_routes(net: Network, nodes: Records, customers: Ints, target: State) -> None:
    """Add the routes of these customers. `recount` must then renew the loads and totals."""
    n = len(net.demand)
    for customer in customers:
        home = nodes[customer]["previous"]
        if home >= n:
            slot = target.free_slots[target.totals[0]["free_slots"] - 1]
            target.nodes[n + slot] = nodes[home]  # This keeps any further fields.
            last, stop = new_route(net, target, nodes[home]["place"] - n), int(customer)
            while stop < n:
                put_after(net, target, stop, last)
                last, stop = stop, int(nodes[stop]["next"])
