"""The partition crossover of `routing_search`, with surcharges and the sizes of fleets."""

import numpy as np

from lrpbench.algorithms.engines.rich_routing.itineraries import Itineraries, surcharge
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.recombination import (
    Components,
    copy_to_best,
    depots_hold,
    find_components,
    root_of,
    shift_loads,
)
from lrpbench.algorithms.engines.routing_search.state import NOISE, NONE, State
from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.kernels.jit import inlined, shared


@shared
def recombine_rich(
    net: Network, state: State, its: Itineraries, components: Components, used: Ints
) -> None:
    """`used` is scratch space, for the number of the best solution's routes of each type."""
    find_components(net, state, components)
    routes, totals, slots = components.routes, state.totals[0], len(state.routes)
    for kind in range(len(used)):
        used[kind] = 0
    # A surcharge may cancel the cost of the arcs, so the rounding error is on the scale of both.
    noise = NOISE * abs(totals["best_cost"])
    for number in range(2 * slots):
        route = routes[number]
        if route["stops"] and number < slots:
            own = its.routes[number]
            routes[root_of(routes, number)]["gain"] -= (
                np.inf if own["violated"] else own["surcharge"]
            )
        elif route["stops"]:
            node = state.best[len(net.demand) + number - slots]
            way = route["cost"] - net.vehicle_cost + node["arc_cost"]
            vehicle = its.limits.vehicles[node["vehicle"]]
            rest = surcharge(its.limits, route["load"], way, route["depot"], vehicle)
            routes[root_of(routes, number)]["gain"] += rest
            used[node["vehicle"]] += 1
            noise += NOISE * way
    for root in range(len(routes)):
        if routes[root]["stops"] and routes[root]["gain"] > noise:
            gain = routes[root]["gain"] - shift_loads(state, components, root, 1)
            fits = _shift_fleets(state, its, components, used, root, 1)
            if fits and gain > noise and depots_hold(state, components, root):
                copy_to_best(net, state, components, root)
                totals["best_cost"] -= gain
            else:
                shift_loads(state, components, root, -1)
                _shift_fleets(state, its, components, used, root, -1)


@inlined
def _shift_fleets(
    state: State, its: Itineraries, components: Components, used: Ints, root: int, direction: int
) -> bool:
    """Count a component's current types in place of its best ones, and say if fleets suffice."""
    n, slots, fits, number = len(state.nearest_depots), len(state.routes), True, root
    while number != NONE:
        node = state.nodes[n + number] if number < slots else state.best[n + number - slots]
        used[node["vehicle"]] += direction if number < slots else -direction
        depot = components.routes[number]["depot"]
        fits &= components.depots[depot]["routes"] <= its.limits.sites[depot]["max_routes"]
        number = components.routes[number]["next"]
    for kind in range(len(used)):
        fits &= used[kind] <= its.limits.vehicles[kind]["count"]
    return fits
