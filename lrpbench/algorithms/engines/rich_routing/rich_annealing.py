"""The main loop of the rich search: ruin, perhaps a move of whole routes, and recreate."""

import math

from lrpbench.algorithms.engines.rich_routing.insertion import insert
from lrpbench.algorithms.engines.rich_routing.itineraries import (
    Itineraries,
    end_rich_iteration,
    full_cost,
    refresh,
)
from lrpbench.algorithms.engines.rich_routing.resources.segments import RESOURCES
from lrpbench.algorithms.engines.rich_routing.rich_recombination import recombine_rich
from lrpbench.algorithms.engines.rich_routing.route_moves import (
    CHANGE_DEPOT,
    EXCHANGE_TAILS,
    JOIN,
    SPLIT,
    move_routes,
)
from lrpbench.algorithms.engines.rich_routing.type_moves import (
    force_type,
    possible_saving,
    settle_types,
)
from lrpbench.algorithms.engines.routing_search.annealing import (
    ITERATIONS_PER_TEMPERATURE,
    Schedule,
    is_new_best,
    iterations_between_saves,
    save_if_still_best,
)
from lrpbench.algorithms.engines.routing_search.network import Network
from lrpbench.algorithms.engines.routing_search.penalties import (
    PenaltyTargets,
    adapt_depot_penalty,
    adapt_route_penalty,
    adapted,
)
from lrpbench.algorithms.engines.routing_search.recombination import Components
from lrpbench.algorithms.engines.routing_search.recreate import random_depot, sort_removed
from lrpbench.algorithms.engines.routing_search.routing_settings import RoutingSettings
from lrpbench.algorithms.engines.routing_search.ruin import choose_seed, ruin, touch_distant_routes
from lrpbench.algorithms.engines.routing_search.state import NONE, State, recount
from lrpbench.algorithms.engines.routing_search.undo_log import (
    REMOVED,
    TOUCHED,
    UndoLog,
)
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel, shared
from lrpbench.algorithms.kernels.random_numbers import below, uniform

_TAIL_MOVES = (EXCHANGE_TAILS, EXCHANGE_TAILS, JOIN, SPLIT)
_EARLY_TYPES_RATE = 0.5
"""The probability that ruined routes take smaller vehicles before they are filled again. Otherwise
their capacity is already paid for, and draws customers from other routes."""


@kernel
def anneal_rich(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    components: Components,
    settings: RoutingSettings,
    schedule: Schedule,
    units: Floats,
    scratch: Ints,
) -> None:
    """A unit of each resource weighs as much as so many `units` of load."""
    recount_rich(net, state, its)
    n, temperature, targets = len(net.demand), schedule.temperature, schedule.targets
    saving_interval, since_saved = iterations_between_saves(n), n
    for iteration in range(1, schedule.iterations + 2):
        since_saved += 1
        is_over = iteration > schedule.iterations
        if (is_over or since_saved > saving_interval) and is_new_best(state):
            recount_rich(net, state, its)
            since_saved *= not save_if_still_best(state)
        if is_over or iteration % ITERATIONS_PER_TEMPERATURE == 0:
            _rank(state, its, targets, units)
            if is_over:
                break
            temperature *= schedule.cooling**ITERATIONS_PER_TEMPERATURE
            adapt_route_penalty(state, targets, temperature)
        seed = choose_seed(state, log, schedule.region)
        _adapt_penalties(state, its, targets, units, state.nodes[seed]["route"])
        threshold = full_cost(state, its) - temperature * math.log(1 - uniform(state.stream))
        accepted = _ruin_and_recreate(net, state, log, its, settings, schedule, seed, threshold)
        end_rich_iteration(net, state, log, its, not accepted)
        due = iteration % schedule.recombination_interval == 0
        if due and settings.recombination and state.totals[0]["best_cost"] < math.inf:
            recombine_rich(net, state, its, components, scratch)


@inlined
def _ruin_and_recreate(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    settings: RoutingSettings,
    schedule: Schedule,
    seed: int,
    threshold: float,
) -> bool:
    """Return whether the new cost is below `threshold`. It gives up once that is out of reach."""
    n, stream, has_types, move = len(net.demand), state.stream, len(its.used) > 1, NONE
    if len(state.opened) > 1 and uniform(stream) < settings.depot_move_rate:
        move = CHANGE_DEPOT + below(stream, 2)
    elif uniform(stream) < settings.tail_exchange_rate:
        move = _TAIL_MOVES[below(stream, len(_TAIL_MOVES))]
    if move == NONE or uniform(stream) < 0.5:
        ruin(net, state, log, settings, seed)
        touch_distant_routes(net, state, log, settings, schedule.region)
    removed = log.counts[REMOVED]
    sort_removed(net, state, log)
    for number in range(log.counts[TOUCHED]):
        route = log.touched[number] - n
        if state.routes[route]["stops"] != its.routes[route]["stops"]:
            its.routes[route]["kept_vehicle"] = its.routes[route]["counted"]
            refresh(net, state, its, route, its.routes[route]["counted"])
    if move != NONE:
        move_routes(net, state, log, its, seed, move)
    saving = 0.0
    if has_types and removed:
        if uniform(stream) < settings.type_change_rate:
            force_type(net, state, log, its)
        elif uniform(stream) < _EARLY_TYPES_RATE:
            settle_types(net, state, log, its)
        saving = possible_saving(net, state, log, its)
    for number in range(removed):
        customer, depot = log.insertion_order[number], NONE
        if number == 0 and uniform(stream) < settings.new_route_rate:
            depot = random_depot(state, customer)
        insert(net, state, log, its, settings, customer, depot)
        if 0 <= full_cost(state, its) - saving - threshold < net.dear_arc / 2:
            return False
    if has_types:
        settle_types(net, state, log, its)
    return full_cost(state, its) < threshold


@inlined
def _adapt_penalties(
    state: State, its: Itineraries, targets: PenaltyTargets, units: Floats, route: int
) -> None:
    for resource in range(RESOURCES):
        violated, unit = its.excess[route, resource] > 0, units[resource]
        its.penalties[resource] = unit * adapted(
            its.penalties[resource] / unit, violated, state, targets
        )
    adapt_depot_penalty(state, targets, state.routes[route]["depot"])


@inlined
def _rank(state: State, its: Itineraries, targets: PenaltyTargets, units: Floats) -> None:
    """Value the current solution at a fixed penalty, which is the same for every layout."""
    totals = state.totals[0]
    excess = totals["depot_overload"]
    for resource in range(RESOURCES):
        excess += units[resource] * its.total_excess[resource]
    cost = totals["cost"] + targets.ranking_penalty * excess
    totals["best_penalised_cost"] = min(totals["best_penalised_cost"], totals["best_cost"], cost)


@shared
def recount_rich(net: Network, state: State, its: Itineraries) -> None:
    """Compute all segments and totals from the routes, which may be those of a new layout."""
    recount(net, state)
    _forget(its)
    for route in range(len(state.routes)):
        if state.routes[route]["stops"] > 0:
            refresh(net, state, its, route, state.nodes[len(net.demand) + route]["vehicle"])


@kernel
def construct_rich(
    net: Network,
    state: State,
    log: UndoLog,
    its: Itineraries,
    settings: RoutingSettings,
    order: Ints,
) -> None:
    """Build a first solution, by inserting the customers in the given order."""
    _forget(its)
    for customer in order:
        insert(net, state, log, its, settings, customer, NONE)
        its.routes[state.nodes[customer]["route"]]["kept_vehicle"] = NONE
        log.counts[TOUCHED] = 0


@inlined
def _forget(its: Itineraries) -> None:
    for route in range(len(its.routes)):
        itinerary = its.routes[route]
        itinerary["surcharge"], itinerary["violated"], itinerary["stops"] = 0.0, 0, 0
        itinerary["counted"] = itinerary["kept_vehicle"] = NONE
        for resource in range(RESOURCES):
            its.excess[route, resource] = 0.0
    for resource in range(RESOURCES):
        its.total_excess[resource] = 0.0
    for kind in range(len(its.used)):
        its.used[kind] = 0
