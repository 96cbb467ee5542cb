"""The hash table of the best order known for each set of customers and its depot."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import scramble

_CELLS = 2**21


class RouteCache(NamedTuple):
    """A route takes the slot of its key from whichever route had it."""

    key: Bits
    cost: Floats
    stops: Ints

    @classmethod
    def empty(cls, longest_route: int) -> "RouteCache":
        slots = min(2**16, _CELLS // longest_route)
        return cls(
            np.zeros(slots, np.uint64), np.zeros(slots), np.zeros((slots, longest_route), int)
        )


@kernel
def improve_route(cache: RouteCache, travel: Floats, home: int, stops: Ints) -> float:
    """Put `stops` into the best order known, and return its travel cost."""
    key = _key_of(home)
    for customer in stops:
        key += _key_of(customer)
    slot = key % np.uint64(len(cache.key))
    cost = _length(travel, home, stops)
    if cache.key[slot] == key and cache.cost[slot] <= cost:
        for position in range(len(stops)):
            stops[position] = cache.stops[slot, position]
        return float(cache.cost[slot])
    _two_opt(travel, home, stops, 1e-12 * cost)
    cache.key[slot], cache.cost[slot] = key, _length(travel, home, stops)
    for position in range(len(stops)):
        cache.stops[slot, position] = stops[position]
    return float(cache.cost[slot])


@inlined
def _key_of(place: int) -> np.uint64:
    return scramble(np.uint64(place + 1) * np.uint64(0x9E3779B97F4A7C15))


@inlined
def _length(travel: Floats, home: int, stops: Ints) -> float:
    length, previous = 0.0, home
    for customer in stops:
        length += travel[previous, customer]
        previous = customer
    return float(length + travel[previous, home])


@inlined
def _two_opt(travel: Floats, home: int, stops: Ints, tolerance: float) -> None:
    improved = True
    while improved:
        improved = False
        for first in range(len(stops) - 1):
            before = stops[first - 1] if first else home
            for last in range(first + 1, len(stops)):
                after = stops[last + 1] if last + 1 < len(stops) else home
                now = travel[before, stops[first]] + travel[stops[last], after]
                if travel[before, stops[last]] + travel[stops[first], after] < now - tolerance:
                    for k in range((last - first + 1) // 2):
                        stops[first + k], stops[last - k] = stops[last - k], stops[first + k]
                    improved = True
