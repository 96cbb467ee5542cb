"""Routes from given depots, by string removals and greedy insertion under simulated annealing.

It follows Christiaens and Vanden Berghe (2020). Overloads are allowed, at a penalty that adapts.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

_MOST_STRINGS, _LONGEST_STRING = 4, 6
"""An iteration removes up to this many strings, each of up to this many customers."""
_BLINK_RATE = 0.02
"""The probability that an insertion skips a position, so that it is not always greedy."""
_PENALTY_STEP = 1.001
"""The penalty on overloads rises by this factor while there is one, and else falls by it."""


class Routes(NamedTuple):
    travel: np.ndarray
    """The times between customers. The last row has those from the nearest open depot."""
    neighbours: np.ndarray
    demand: np.ndarray
    capacity: float
    stops: np.ndarray
    lengths: np.ndarray
    """Route r visits `stops[r, : lengths[r]]`."""
    best: np.ndarray
    best_lengths: np.ndarray
    best_cost: np.ndarray
    penalty: np.ndarray
    """These last two hold one number each."""

    @classmethod
    def empty(cls, instance, demand, between, from_depot):
        count, n = min(instance.most_routes, len(demand)), len(demand)
        neighbours = np.argsort(between, axis=1, kind="stable")
        problem = np.vstack([between, from_depot]), neighbours, demand, instance.vehicles.capacity
        current, best = ((np.zeros((count, n), int), np.zeros(count, int)) for _ in range(2))
        penalty = 1e-9 + from_depot.mean() / (demand.mean() or 1)
        return cls(*problem, *current, *best, np.array([np.inf]), np.array([penalty]))


@njit(cache=True)
def improve(routes, iterations, temperature_share, chance):
    """Anneal at one temperature, and keep the best feasible routes in `routes.best`."""
    n, stops, lengths = len(routes.demand), routes.stops, routes.lengths
    loads = np.array([routes.demand[stops[r, : lengths[r]]].sum() for r in range(len(lengths))])
    if lengths.sum() == 0:
        for customer in np.argsort(-routes.demand):
            _insert(routes, loads, customer, chance)
    latency, overload = _evaluate(routes, loads)
    temperature = temperature_share * latency / n
    kept_stops, kept_lengths, kept_loads = stops.copy(), lengths.copy(), loads.copy()
    for _ in range(iterations):
        routes.penalty[0] *= _PENALTY_STEP if overload else 1 / _PENALTY_STEP
        routes.penalty[0] = min(max(routes.penalty[0], 1e-9), 1e12)
        for customer in _ruin(routes, loads, chance):
            _insert(routes, loads, customer, chance)
        new_latency, new_overload = _evaluate(routes, loads)
        if not new_overload and new_latency < routes.best_cost[0] - 1e-9:
            routes.best_cost[0] = new_latency
            _copy(stops, lengths, routes.best, routes.best_lengths)
        change = new_latency - latency + routes.penalty[0] * (new_overload - overload)
        if change < -temperature * np.log(1 - chance.random()):
            latency, overload, kept_loads[:] = new_latency, new_overload, loads
            _copy(stops, lengths, kept_stops, kept_lengths)
        else:
            loads[:] = kept_loads
            _copy(kept_stops, kept_lengths, stops, lengths)


@njit(cache=True)
def _ruin(routes, loads, chance):
    """Remove a string from each of the routes nearest to a random customer, and return them all."""
    stops, lengths = routes.stops, routes.lengths
    route_of, position_of = np.empty((2, len(routes.demand)), np.int64)
    for r in range(len(lengths)):
        for p in range(lengths[r]):
            route_of[stops[r, p]], position_of[stops[r, p]] = r, p
    removed, ruined = [], np.zeros(len(lengths), np.bool_)
    strings = 1 + _below(_MOST_STRINGS, chance)
    for customer in routes.neighbours[_below(len(route_of), chance)]:
        r = route_of[customer]
        if strings and not ruined[r]:
            size = 1 + _below(min(lengths[r], _LONGEST_STRING), chance)
            first = min(max(position_of[customer] - _below(size, chance), 0), lengths[r] - size)
            for p in range(first, lengths[r]):
                if p < first + size:
                    removed.append(stops[r, p])
                    loads[r] -= routes.demand[stops[r, p]]
                else:
                    stops[r, p - size] = stops[r, p]
            lengths[r] -= size
            ruined[r], strings = True, strings - 1
    for last in range(1, len(removed)):  # Shuffle them.
        other = _below(last + 1, chance)
        removed[last], removed[other] = removed[other], removed[last]
    return removed


@njit(cache=True)
def _insert(routes, loads, customer, chance):
    """Put the customer where its own arrival, and the delay of all after it, cost least."""
    travel, stops, lengths = routes.travel, routes.stops, routes.lengths
    least, route, position = np.inf, 0, 0
    for r in range(len(lengths)):
        demand = routes.demand[customer]
        extra = routes.penalty[0] * min(demand, max(0.0, loads[r] + demand - routes.capacity))
        time, here = 0.0, len(travel) - 1
        for p in range(lengths[r] + 1):
            if extra + time >= least:
                break
            cost = extra + time + travel[here, customer]
            if p < lengths[r]:
                after = stops[r, p]
                delay = travel[here, customer] + travel[customer, after] - travel[here, after]
                cost += delay * (lengths[r] - p)
                time, here = time + travel[here, after], after
            if cost < least and chance.random() > _BLINK_RATE:
                least, route, position = cost, r, p
    for p in range(lengths[route], position, -1):
        stops[route, p] = stops[route, p - 1]
    stops[route, position] = customer
    lengths[route] += 1
    loads[route] += routes.demand[customer]


@njit(cache=True)
def _evaluate(routes, loads):
    """Return the sum of the arrival times, and that of the overloads."""
    latency, overload = 0.0, 0.0
    for r in range(len(loads)):
        here = len(routes.travel) - 1
        for p in range(routes.lengths[r]):
            latency += routes.travel[here, routes.stops[r, p]] * (routes.lengths[r] - p)
            here = routes.stops[r, p]
        overload += max(0.0, loads[r] - routes.capacity * (1 + 1e-10))
    return latency, overload


@njit(cache=True)
def _copy(stops, lengths, to_stops, to_lengths):
    for r in range(len(lengths)):
        to_lengths[r] = lengths[r]
        for p in range(lengths[r]):
            to_stops[r, p] = stops[r, p]


@njit(cache=True)
def _below(limit, chance):
    return int(chance.random() * limit)
