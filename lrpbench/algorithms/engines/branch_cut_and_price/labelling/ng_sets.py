"""The ng-route relaxation (Baldacci, Mingozzi and Roberti, 2011), with sets that grow on demand.

Each customer has an ng-set of near customers. A path may return to a customer only after it has
visited another whose ng-set lacks that customer.
"""

import numpy as np

from lrpbench.algorithms.engines.branch_cut_and_price.routes import DEPOT, Routes
from lrpbench.algorithms.kernels.arrays import Flags, Floats


class NgSets:
    def __init__(self, travel: Floats, size: int, max_size: int) -> None:
        """Start each set with the `size` nearest by `travel`, the costs among the customers."""
        n, self._max_size = len(travel), max(size, max_size)
        self.members = np.repeat(np.arange(n + 1)[:, None], self._max_size, axis=1)
        """A row for each place. The place itself comes first, and also fills the unused end."""
        self.bit = np.zeros((n + 1, n + 1), np.uint64)
        """By place and customer, the bit for the customer's position in that row, or 0."""
        apart = np.where(np.eye(n, dtype=bool), -np.inf, travel + travel.T)
        for place, nearest in enumerate(np.argsort(apart, axis=1, kind="stable")[:, :size]):
            self.members[place, : len(nearest)] = nearest
            self.bit[place, nearest] = 2 ** np.arange(len(nearest), dtype=np.uint64)

    def forbid_cycles(self, routes: Routes) -> bool:
        """Enlarge sets to forbid these routes' cycles, shortest first. Return whether any grew."""
        grown = False
        cycles = (cycle for row in routes.stops.tolist() for cycle in _cycles(row))
        for customer, between in sorted(cycles, key=lambda cycle: len(cycle[1])):
            lacking = sorted({place for place in between if not self.bit[place, customer]})
            sizes = np.count_nonzero(self.bit[lacking], axis=1)
            if lacking and sizes.max() < self._max_size:
                self.members[lacking, sizes] = customer
                self.bit[lacking, customer] = 2 ** sizes.astype(np.uint64)
                grown = True
        return grown

    def allow(self, routes: Routes) -> Flags:
        """Say which of the routes are ng-routes under the present sets."""
        allowed, stops = np.ones(routes.size, bool), routes.stops
        remembered = stops != DEPOT
        for steps in range(1, stops.shape[1]):
            earlier, later = stops[:, :-steps], stops[:, steps:]
            remembered = remembered[:, :-1] & (self.bit[later, earlier] != 0)
            allowed &= ~(remembered & (earlier == later)).any(axis=1)
        return allowed


def _cycles(stops: list[int]) -> list[tuple[int, list[int]]]:
    """List each customer to which a route returns, with the customers that it visits in between."""
    cycles, seen = [], dict[int, int]()
    for at, customer in enumerate(stops[: stops.index(DEPOT)]):
        if customer in seen:
            cycles.append((customer, stops[seen[customer] + 1 : at]))
        seen[customer] = at
    return cycles
