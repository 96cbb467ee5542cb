"""Greedy insertion with blinks, where a route may also change its type to take the customer.

A limit on a resource may be exceeded, at a penalty. The numbers of vehicles may not.
"""

import numpy as np

from lrpbench.algorithms.engines.rich_routing.itineraries import (
    Itineraries,
    best_type,
    change,
    enter,
    renew,
    value_now,
)
from lrpbench.algorithms.engines.rich_routing.resources import segments
from lrpbench.algorithms.engines.rich_routing.resources.segments import Segment
from lrpbench.algorithms.engines.routing_search.network import Network, cost_in, cost_out
from lrpbench.algorithms.engines.routing_search.recreate import depot_charge
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.engines.routing_search.state import (
    NONE,
    State,
    added_overload,
    new_route,
    put_after,
)
from lrpbench.algorithms.engines.routing_search.undo_log import TOUCHED, UndoLog
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.kernels.random_numbers import uniform


@inlined
def insert(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    settings: RoutingSettings,
    customer: int,
    only_depot: int,
) -> None:
    """Put the customer beside a neighbour, at an end of a touched route, or on a new route.

    If none of these is possible, every place is tried. With `only_depot`, the customer starts a
    route there if a vehicle is free.
    """
    n, nodes, demand = len(net.demand), state.nodes, net.demand[customer]
    visit = segments.of_place(its.limits, customer, demand)
    least, depot, kind, predecessor = np.inf, NONE, NONE, NONE
    its.insertions[0] += 1
    for stage in range(0 if only_depot != NONE else 1, 3):
        everywhere, nearest = stage == 2, state.nearest_depots.shape[1]
        neighbours = min(settings.insertion_neighbours, net.neighbours.shape[1])
        for rank in range(n if everywhere else stage * (neighbours + log.counts[TOUCHED])):
            beside = rank
            if not everywhere:
                is_near = rank < neighbours
                beside = (
                    net.neighbours[customer, rank] if is_near else log.touched[rank - neighbours]
                )
            route = nodes[beside]["route"]
            if route == NONE or its.routes[route]["counted"] == NONE:
                continue
            own, site = its.routes[route]["counted"], state.routes[route]["depot"]
            vehicle = its.limits.vehicles[own]
            floor = depot_charge(state, site, demand)
            if len(its.used) == 1:  # The overload is known at once, and rules out most positions.
                overload = added_overload(state.routes[route]["load"], demand, vehicle["capacity"])
                floor += its.penalties[0] * overload
            if floor >= least:
                continue
            for before in (nodes[beside]["previous"] + 0, beside + 0):
                way_in = cost_in(net, customer, nodes[before]["place"])
                way_out = cost_out(net, customer, nodes[nodes[before]["next"]]["place"])
                cost = way_in + way_out - nodes[before]["arc_cost"]
                if cost * vehicle["rate"] + floor >= least:
                    continue
                if not everywhere and uniform(state.stream) < settings.blink_rate:
                    continue
                if not its.limits.ordered and _tried_shorter(its, route, cost):
                    continue
                joined = _with_visit(state, its, visit, customer, before, way_in, way_out)
                value, best = best_type(its, joined, site, own)
                cost += value - value_now(its, route) + depot_charge(state, site, demand)
                if cost < least:
                    least, kind, predecessor = cost, best, before
        for rank in range(len(state.opened) if everywhere else nearest if stage else 1):
            site = state.opened[rank] if everywhere else only_depot
            site = state.nearest_depots[customer, rank] if stage == 1 else site
            cost, best = _new_route_cost(net, state, its, visit, customer, site, least)
            if cost < least:
                least, depot, kind, predecessor = cost, site, best, NONE
        if kind != NONE:
            break

    if predecessor == NONE:
        predecessor = new_route(net, state, depot)
    route, before = nodes[predecessor]["route"], predecessor
    change(net, state, log, its, route)
    is_new, replaced = state.routes[route]["stops"] == 0, nodes[before]["arc_cost"]
    put_after(net, state, customer, before)
    if is_new or its.limits.ordered:
        renew(net.demand, nodes, its, route, NONE if is_new else customer)
    else:
        detour = nodes[before]["arc_cost"] + nodes[customer]["arc_cost"] - replaced
        whole = segments.merge(its.limits, segments.read(its.whole, route), 0, 0, detour, visit)
        segments.write(its.whole, route, whole)
    enter(state, its, route, kind)


@inlined
def _tried_shorter(its: Itineraries, route: int, detour: float) -> bool:
    """Say if this insertion has valued a shorter detour on the route, or else note this one."""
    itinerary = its.routes[route]
    if itinerary["tried_in"] == its.insertions[0] and itinerary["detour"] <= detour:
        return True
    itinerary["tried_in"], itinerary["detour"] = its.insertions[0], detour
    return False


@inlined
def _with_visit(
    state: State,
    its: Itineraries,
    visit: Segment,
    customer: int,
    before: int,
    way_in: float,
    way_out: float,
) -> Segment:
    """The route's segment with the customer after the node `before`."""
    node, limits = state.nodes[before], its.limits
    if not limits.ordered:  # Every resource is then a sum, to which the detour adds.
        detour = way_in + way_out - node["arc_cost"]
        return segments.merge(limits, segments.read(its.whole, node["route"]), 0, 0, detour, visit)
    head, tail = segments.read(its.forward, before), segments.read(its.backward, node["next"])
    head = segments.merge(limits, head, node["place"], customer, way_in, visit)
    return segments.merge(limits, head, customer, state.nodes[node["next"]]["place"], way_out, tail)


@inlined
def _new_route_cost(
    net: Network,
    state: State,
    its: Itineraries,
    visit: Segment,
    customer: int,
    depot: int,
    cutoff: float,
) -> tuple[float, int]:
    """The cost of a route to the customer alone, and its type. It is infinite with no vehicle."""
    place, limits, site = len(net.demand) + depot, its.limits, state.depots[depot]
    way_in, way_out = cost_in(net, customer, place), cost_out(net, customer, place)
    dearer = len(its.used) == 1 and (way_in + way_out) * limits.vehicles[0]["rate"] >= cutoff
    if dearer or site["routes"] >= limits.sites[depot]["max_routes"]:
        return np.inf, NONE
    home = segments.of_place(limits, place, 0.0)
    route = segments.merge(limits, home, place, customer, way_in, visit)
    route = segments.merge(limits, route, customer, place, way_out, home)
    cost, kind = best_type(its, route, depot, NONE)
    cost += route.distance + net.vehicle_cost + state.totals[0]["route_penalty"]
    cost += depot_charge(state, depot, visit.load)
    return cost + (0.0 if site["routes"] else site["use_cost"]), kind
