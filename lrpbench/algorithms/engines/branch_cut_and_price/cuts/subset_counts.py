"""The subset-row cuts of a master as bit sets, and their coefficients and duals on given routes.

A route's state has a bit for each cut, which flips at each visit to the cut's subset. The cut
counts the route whenever a set bit flips back. A place outside the cut's memory clears the bit.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lrpbench.algorithms.engines.branch_cut_and_price.aggregates import Row
from lrpbench.algorithms.engines.branch_cut_and_price.routes import DEPOT, Routes, Stops
from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.bits import ONE, lowest_bit, sum_over_bits, words_of
from lrpbench.algorithms.kernels.jit import kernel


class SubsetRows(NamedTuple):
    members: Bits
    memory: Bits
    """By place, the cuts that have it in their subset, and in their memory: two words or more."""
    penalty: Floats
    """By word and bit, the cut's dual with its sign turned."""
    rows: Ints
    """The number of each cut among the master's `row_count` rows."""
    row_count: int

    @classmethod
    def of(cls, rows: list[Row], places: int, duals: Floats | None = None) -> "SubsetRows":
        """Gather the subset-row cuts among `rows`. With `duals`, take only those that have one."""
        penalties = np.ones(len(rows)) if duals is None else -duals
        numbers = np.flatnonzero([bool(row.subset) for row in rows] & (penalties > 0))
        words = max(2, -(-len(numbers) // 64))
        members, memory = np.zeros((2, places, 64 * words), bool)
        for bit, number in enumerate(numbers):
            row = rows[number]
            members[row.subset, bit] = True
            memory[:, bit] = True if row.memory is None else row.memory
        penalty = np.zeros((words, 64))
        penalty.flat[: len(numbers)] = penalties[numbers]
        return cls(words_of(members), words_of(memory), penalty, numbers, len(rows))

    def coefficients(self, routes: Routes) -> csr_array:
        """A matrix by route and master row, which is 0 on all rows but these cuts."""
        counts = np.zeros((routes.size, len(self.rows)), np.int16)
        _count(self, routes.stops, counts)
        found = csr_array(counts)
        entries = found.data.astype(float), self.rows[found.indices], found.indptr
        return csr_array(entries, shape=(routes.size, self.row_count))

    def reduced_costs(self, routes: Routes, arcs: Floats) -> Floats:
        """Each route's sum of the reduced costs `arcs`, plus the penalties of these cuts."""
        costs = np.empty(routes.size)
        _price(self, routes, arcs, costs)
        return costs


@kernel
def _count(cuts: SubsetRows, routes: Stops, counts: Stops) -> None:
    for number in range(len(routes)):
        for word in range((len(cuts.rows) + 63) // 64):
            state = np.uint64(0)
            for place in routes[number]:
                if place == DEPOT:
                    break
                counted = state & cuts.members[place, word]
                state = (state & cuts.memory[place, word]) ^ cuts.members[place, word]
                while counted:
                    counts[number, 64 * word + lowest_bit(counted)] += 1
                    counted &= counted - ONE


@kernel
def _price(cuts: SubsetRows, routes: Routes, arcs: Floats, costs: Floats) -> None:
    for number in range(len(costs)):
        cost, before, stops = 0.0, DEPOT, routes.stops[number]
        for place in stops:
            cost, before = cost + arcs[routes.depot[number], before, place], place
            if place == DEPOT:
                break
        for word in range((len(cuts.rows) + 63) // 64):
            state = np.uint64(0)
            for place in stops:
                if place == DEPOT:
                    break
                cost += sum_over_bits(cuts.penalty[word], state & cuts.members[place, word])
                state = (state & cuts.memory[place, word]) ^ cuts.members[place, word]
        costs[number] = cost
