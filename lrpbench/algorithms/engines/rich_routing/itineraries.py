"""What a rich solution holds beyond its linked lists: each route's segments, vehicle and excesses.

The lists charge only for the arcs. A route's *surcharge* is the rest of its cost: its vehicle, that
vehicle's own rate on the arcs, and the handling at its depot.
"""

from typing import Any, NamedTuple

import numpy as np

from lrpbench.algorithms.engines.rich_routing.resources import segments
from lrpbench.algorithms.engines.rich_routing.resources.segments import RESOURCES, Segment
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.state import NODE, NONE, State, penalised_cost
from lrpbench.algorithms.engines.routing_search.undo_log import (
    TOUCHED,
    UndoLog,
    end_iteration,
    touch,
)
from lrpbench.algorithms.kernels.arrays import Floats, Ints, Records
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.routing.route_limits import ANY_DEPOT, RouteLimits

RICH_NODE = np.dtype([*NODE.descr, ("vehicle", np.int64)])
"""The node of a route's depot holds the route's type, so that saving the nodes saves that too."""
_ITINERARY = np.dtype(
    [
        ("surcharge", np.float64),
        ("detour", np.float64),  # The shortest that the present insertion has tried on it,
        ("tried_in", np.int64),  # if this is the number of that insertion.
        ("counted", np.int32),  # The type that the totals count it as, or NONE.
        ("violated", np.int32),  # Whether they count it as having an excess.
        ("stops", np.int32),  # Its number of stops at that time.
        ("kept_vehicle", np.int32),  # Its type before this iteration changed it, or else NONE.
    ]
)


class Itineraries(NamedTuple):
    limits: RouteLimits
    forward: Floats
    backward: Floats
    """By node, the segment from the depot to it, and from it back. Only windows need them."""
    whole: Floats
    routes: Records
    excess: Floats
    """These three are by route, and the last also by resource."""
    used: Ints
    """The number of routes of each type."""
    insertions: Ints
    """An array of one number, which counts them."""
    total_excess: Floats
    penalties: Floats
    """These two are by resource. A penalty is for each unit of excess."""

    @classmethod
    def empty(cls, limits: RouteLimits, state: State) -> "Itineraries":
        nodes, slots = len(state.nodes), len(state.routes)
        forward, backward, whole = map(segments.table_of, (nodes, nodes, slots))
        routes, excess = np.zeros(slots, _ITINERARY), np.zeros((slots, RESOURCES))
        used, totals = np.zeros(len(limits.vehicles), np.int64), np.zeros((2, RESOURCES))
        return cls(
            limits, forward, backward, whole, routes, excess, used, np.zeros(1, np.int64), *totals
        )


@inlined
def full_cost(state: State, its: Itineraries) -> float:
    """The value that the search minimises."""
    cost = penalised_cost(state)
    for resource in range(RESOURCES):
        cost += its.penalties[resource] * its.total_excess[resource]
    return cost


@inlined
def surcharge(limits: RouteLimits, load: float, distance: float, depot: int, vehicle: Any) -> float:
    handling = limits.sites[depot]["unit_cost"] * load
    return float(vehicle["fixed_cost"] + (vehicle["rate"] - 1) * distance + handling)


@inlined
def value_with(its: Itineraries, route: Segment, depot: int, kind: int) -> float:
    """The surcharge and the penalties of a route, if it has this type of vehicle."""
    vehicle = its.limits.vehicles[kind]
    value = surcharge(its.limits, route.load, route.distance, depot, vehicle)
    excesses = segments.excesses(route, vehicle)
    for resource in range(RESOURCES):
        value += its.penalties[resource] * excesses[resource]
    return value


@inlined
def value_now(its: Itineraries, route: int) -> float:
    value: float = its.routes[route]["surcharge"]
    for resource in range(RESOURCES):
        value += its.penalties[resource] * its.excess[route, resource]
    return value


@inlined
def may_leave_from(its: Itineraries, kind: int, depot: int) -> bool:
    home = its.limits.vehicles[kind]["depot"]
    return bool((home == ANY_DEPOT) | (home == depot))


@inlined
def is_free(its: Itineraries, kind: int, depot: int) -> bool:
    return its.used[kind] < its.limits.vehicles[kind]["count"] and may_leave_from(its, kind, depot)


@inlined
def best_type(its: Itineraries, route: Segment, depot: int, own: int) -> tuple[float, int]:
    """The least value of a route, among its `own` type and those that are free, and that type."""
    least, best = np.inf, NONE
    for kind in range(len(its.used)):
        if kind == own or is_free(its, kind, depot):
            value = value_with(its, route, depot, kind)
            if value < least:
                least, best = value, kind
    return least, best


@inlined
def change(net: Network, state: State, log: UndoLog, its: Itineraries, route: int) -> None:
    """Note that this iteration changes the route, so that it can be undone."""
    if its.routes[route]["kept_vehicle"] == NONE:
        its.routes[route]["kept_vehicle"] = state.nodes[len(net.demand) + route]["vehicle"]
        touch(log, len(net.demand) + route)


@inlined
def enter(state: State, its: Itineraries, route: int, kind: int) -> None:
    """Give the route this type, and put its `whole` segment into the totals in place of the old."""
    itinerary, totals, stops = its.routes[route], state.totals[0], state.routes[route]["stops"]
    state.nodes[len(state.nearest_depots) + route]["vehicle"] = kind
    whole, vehicle = segments.read(its.whole, route), its.limits.vehicles[kind]
    cost = surcharge(its.limits, whole.load, whole.distance, state.routes[route]["depot"], vehicle)
    excesses, violated = segments.excesses(whole, vehicle), 0
    for resource in range(RESOURCES):
        excess = excesses[resource] if stops > 0 else 0.0
        its.total_excess[resource] += excess - its.excess[route, resource]
        its.excess[route, resource] = excess
        violated |= excess > 0
    if itinerary["counted"] != NONE:
        its.used[itinerary["counted"]] -= 1
    if stops > 0:
        its.used[kind] += 1
    else:
        cost, kind = 0.0, NONE
    totals["cost"] += cost - itinerary["surcharge"]
    totals["overloaded"] += violated - itinerary["violated"]
    itinerary["surcharge"], itinerary["violated"] = cost, violated
    itinerary["counted"], itinerary["stops"] = kind, stops


@inlined
def renew(demand: Floats, nodes: Records, its: Itineraries, route: int, customer: int) -> None:
    """Renew the route's segments that hold the customer or, if that is NONE, all of them."""
    limits, home = its.limits, len(demand) + route
    depot = segments.of_place(limits, nodes[home]["place"], 0.0)
    segments.write(its.forward, home, depot)
    segments.write(its.backward, home, depot)
    last = home if customer == NONE else int(nodes[customer]["previous"])
    so_far = segments.read(its.forward, last)
    while True:
        node, following = nodes[last], int(nodes[last]["next"])
        place = nodes[following]["place"]
        visit = depot if following == home else segments.of_place(limits, place, demand[following])
        so_far = segments.merge(limits, so_far, node["place"], place, node["arc_cost"], visit)
        if following == home:
            break
        segments.write(its.forward, following, so_far)
        last = following
    segments.write(its.whole, route, so_far)
    last = last if customer == NONE else customer
    so_far = segments.read(its.backward, nodes[last]["next"])
    while limits.ordered and last != home:
        node, visit = nodes[last], segments.of_place(limits, last, demand[last])
        end = nodes[node["next"]]["place"]
        so_far = segments.merge(limits, visit, last, end, node["arc_cost"], so_far)
        segments.write(its.backward, last, so_far)
        last = int(node["previous"])


@inlined
def refresh(net: Network, state: State, its: Itineraries, route: int, kind: int) -> None:
    """Bring a route whose list has changed up to date, with this type."""
    if state.routes[route]["stops"] > 0:
        renew(net.demand, state.nodes, its, route, NONE)
    enter(state, its, route, kind)


@inlined
def end_rich_iteration(
    net: Network, state: State, log: UndoLog, its: Itineraries, undo: bool
) -> None:
    touched = log.counts[TOUCHED]
    end_iteration(net, state, log, undo)
    for number in range(touched):
        route = log.touched[number] - len(net.demand)
        if undo and its.routes[route]["kept_vehicle"] != NONE:
            refresh(net, state, its, route, its.routes[route]["kept_vehicle"])
        its.routes[route]["kept_vehicle"] = NONE
