"""Ruling out a number of routes because the customers cannot be packed into its vehicles.

Branching on links would prove that only by trying each packing in every order of its customers.
This is a depth-first search for bin packing, which places the heaviest customer first.
"""

from itertools import accumulate

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK
from lrpbench.algorithms.urban.data import UrbanData

_MOST_STATES = 30_000
"""The search gives up after this many, which take some tenths of a second."""
_FEWEST_STOPS = 2

_Vehicles = tuple[tuple[float, int], ...]
"""The room that is left in each vehicle and its number of stops, in ascending order."""


def cannot_be_packed(data: UrbanData, routes: int) -> bool:
    """True is a proof. False only means that no proof was found."""
    n, demands = data.customers, sorted(data.demand.tolist(), reverse=True)
    fewest, most = (n // routes, -(-n // routes)) if data.instance.balanced else (_FEWEST_STOPS, n)
    lightest = [0.0, *accumulate(reversed(demands))]
    """The least that a given number of further customers weighs."""

    def is_hopeless(vehicles: _Vehicles, left: int) -> bool:
        lacking = [max(0, fewest - stops) for _, stops in vehicles]
        if sum(lacking) > left:
            return True
        if any(lightest[k] > room for k, (room, _) in zip(lacking, vehicles, strict=True)):
            return True
        usable = (room for room, stops in vehicles if stops < most and room >= demands[-1])
        return lightest[left] > sum(usable)

    # Twice the slack keeps rounding errors from ruling out a packing that the checker accepts.
    empty = tuple(sorted((room * LOAD_SLACK**2, 0) for room in data.capacity[:routes].tolist()))
    waiting = [(0, empty)]
    seen: set[_Vehicles] = set()
    while waiting:
        placed, vehicles = waiting.pop()
        if is_hopeless(vehicles, n - placed):
            continue
        if placed == n or len(seen) > _MOST_STATES:
            return False
        for at, (room, stops) in enumerate(vehicles):  # The emptiest vehicle is tried first.
            if room >= demands[placed] and stops < most:
                loaded = (room - demands[placed], stops + 1)
                after = tuple(sorted((*vehicles[:at], loaded, *vehicles[at + 1 :])))
                if after not in seen:
                    seen.add(after)
                    waiting.append((placed + 1, after))
    return True
