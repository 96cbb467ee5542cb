"""Subset rows as bits, and what they count and charge on given routes."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.bits import ONE, lowest_bit, sum_over_bits, words_of
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.sizing.ours.bcp.quantities import Row
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes, Stops


class Subsets(NamedTuple):
    members: Bits
    memory: Bits
    """By place: a bit for each subset, in two words or more."""
    penalty: Floats
    """By word and bit."""
    rows: Ints
    row_count: int

    @classmethod
    def of(cls, rows: list[Row], places: int, duals: Floats | None = None) -> "Subsets":
        """With `duals`, only those that charge something."""
        charges = np.ones(len(rows)) if duals is None else -duals
        numbers = np.flatnonzero([bool(row.members) for row in rows] & (charges > 0))
        words = max(2, -(-len(numbers) // 64))
        members, memory = np.zeros((2, places, 64 * words), bool)
        for bit, number in enumerate(numbers):
            row = rows[number]
            members[row.members, bit] = True
            memory[:, bit] = True if row.memory is None else row.memory
        penalty = np.zeros((words, 64))
        penalty.flat[: len(numbers)] = charges[numbers]
        return cls(words_of(members), words_of(memory), penalty, numbers, len(rows))

    def counts(self, routes: Routes) -> csr_array:
        """By route and row."""
        counts = np.zeros((routes.size, len(self.rows)), np.int16)
        _count(self, routes.stops, counts)
        found = csr_array(counts)
        entries = found.data.astype(float), self.rows[found.indices], found.indptr
        return csr_array(entries, shape=(routes.size, self.row_count))

    def reduced_costs(self, routes: Routes, arcs: Floats) -> Floats:
        costs = np.empty(routes.size)
        _price(self, routes, arcs, costs)
        return costs


@kernel
def _count(subsets: Subsets, routes: Stops, counts: Stops) -> None:
    for number in range(len(routes)):
        for word in range((len(subsets.rows) + 63) // 64):
            odd = np.uint64(0)
            for place in routes[number]:
                if place == HOME:
                    break
                second = odd & subsets.members[place, word]
                odd = (odd & subsets.memory[place, word]) ^ subsets.members[place, word]
                while second:
                    counts[number, 64 * word + lowest_bit(second)] += 1
                    second &= second - ONE


@kernel
def _price(subsets: Subsets, routes: Routes, arcs: Floats, costs: Floats) -> None:
    for number in range(len(costs)):
        cost, before, stops = 0.0, HOME, routes.stops[number]
        for place in stops:
            cost, before = cost + arcs[routes.depot[number], before, place], place
            if place == HOME:
                break
        for word in range((len(subsets.rows) + 63) // 64):
            odd = np.uint64(0)
            for place in stops:
                if place == HOME:
                    break
                cost += sum_over_bits(subsets.penalty[word], odd & subsets.members[place, word])
                odd = (odd & subsets.memory[place, word]) ^ subsets.members[place, word]
        costs[number] = cost
