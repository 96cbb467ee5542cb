"""The cross-exchanges of `routing_search`, under rules on routes.

A move is first judged by its arcs and loads alone. One that passes is made, and judged in full.
"""

from lrpbench.algorithms.engines.rich_routing.itineraries import (
    Itineraries,
    change,
    end_rich_iteration,
    full_cost,
    refresh,
)
from lrpbench.algorithms.engines.rich_routing.rich_annealing import recount_rich
from lrpbench.algorithms.engines.rich_routing.route_moves import free_type, take_best_type
from lrpbench.algorithms.engines.routing_search.annealing import save_if_still_best
from lrpbench.algorithms.engines.routing_search.cross_exchange import Tariff, exchange
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.segment_search import (
    Segments,
    SegmentSchedule,
    promising_move,
    resurvey,
    survey,
)
from lrpbench.algorithms.engines.routing_search.state import NONE, State, release_if_empty
from lrpbench.algorithms.engines.routing_search.undo_log import UndoLog
from lrpbench.algorithms.kernels.jit import kernel


@kernel
def anneal_rich_segments(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    segments: Segments,
    schedule: SegmentSchedule,
    tariff: Tariff,
) -> None:
    if not schedule.tries:
        return
    recount_rich(net, state, its)
    save_if_still_best(state)
    survey(net, state, segments, schedule)
    left = schedule.tries
    while left > 0:
        move, allowance, left = promising_move(net, state, segments, schedule, tariff, left)
        if move.start == NONE:
            break
        routes = int(state.nodes[move.start]["route"]), int(state.nodes[move.other_start]["route"])
        own, theirs = int(its.routes[routes[0]]["counted"]), int(its.routes[routes[1]]["counted"])
        if theirs == NONE:
            theirs = free_type(state, its, state.routes[routes[1]]["depot"], NONE)
        if theirs == NONE:
            release_if_empty(state, routes[1])
            continue
        threshold = full_cost(state, its) + allowance
        for route in routes:
            change(net, state, log, its, route)
            left -= state.routes[route]["stops"]
        exchange(net, state, log, segments.sums, move)
        for route in routes:
            refresh(net, state, its, route, own if route == routes[0] else theirs)
        for route in routes:
            take_best_type(net, state, log, its, route)
        accepted = full_cost(state, its) < threshold
        end_rich_iteration(net, state, log, its, not accepted)
        if accepted:
            for route in routes:
                resurvey(net, state, segments, schedule, route)
