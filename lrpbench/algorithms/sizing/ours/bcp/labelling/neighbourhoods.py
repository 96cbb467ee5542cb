"""What a path remembers at each customer (Baldacci, Mingozzi and Roberti, 2011).

A path may come back to a customer once it has been at one that does not have it as a neighbour.
"""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes

_FIRST, _MOST = 8, 20


class Neighbourhoods:
    def __init__(self, travel: Floats) -> None:
        """`travel` is among the customers."""
        n = len(travel)
        self.neighbours = np.repeat(np.arange(n + 1)[:, None], _MOST, axis=1)
        self.bit = np.zeros((n + 1, n + 1), np.uint64)
        apart = np.where(np.eye(n, dtype=bool), -np.inf, travel + travel.T)
        for place, nearest in enumerate(np.argsort(apart, axis=1, kind="stable")[:, :_FIRST]):
            self.neighbours[place, : len(nearest)] = nearest
            self.bit[place, nearest] = 2 ** np.arange(len(nearest), dtype=np.uint64)

    def forbid_cycles(self, routes: Routes) -> bool:
        """As far as there is room, and shortest first. Returns whether anything changed."""
        changed = False
        cycles = (cycle for row in routes.stops.tolist() for cycle in _cycles(row))
        for customer, between in sorted(cycles, key=lambda cycle: len(cycle[1])):
            lacking = sorted({place for place in between if not self.bit[place, customer]})
            counts = np.count_nonzero(self.bit[lacking], axis=1)
            if lacking and counts.max() < _MOST:
                self.neighbours[lacking, counts] = customer
                self.bit[lacking, customer] = 2 ** counts.astype(np.uint64)
                changed = True
        return changed

    def allow(self, routes: Routes) -> Flags:
        allowed, stops = np.ones(routes.size, bool), routes.stops
        remembered = stops != HOME
        for steps in range(1, stops.shape[1]):
            earlier, later = stops[:, :-steps], stops[:, steps:]
            remembered = remembered[:, :-1] & (self.bit[later, earlier] != 0)
            allowed &= ~(remembered & (earlier == later)).any(axis=1)
        return allowed


def _cycles(stops: list[int]) -> list[tuple[int, list[int]]]:
    cycles, seen = [], dict[int, int]()
    for at, customer in enumerate(stops[: stops.index(HOME)]):
        if customer in seen:
            cycles.append((customer, stops[seen[customer] + 1 : at]))
        seen[customer] = at
    return cycles
