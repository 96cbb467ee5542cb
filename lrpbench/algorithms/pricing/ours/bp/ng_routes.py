"""The ng-sets of `bp`, which grow to forbid the cycles that the master uses, and their pricing."""

from collections.abc import Iterable, Iterator

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.pricing.data import Column
from lrpbench.algorithms.pricing.ours.bp.beam_graph import Graph, Network
from lrpbench.algorithms.pricing.ours.bp.ng_recursion import NgTable, fill_table, trace_ng_route

_MAX_CELLS = 40_000_000
"""The table never needs more than this many numbers. The ng-sets stay as small as that requires."""
_LEAST_USEFUL_SIZE = 4
"""With fewer others in a set, ng-routes are no better than q-routes without 2-cycles."""
_NEAREST = 2
"""Each set starts with this many nearest customers."""


class NgRoutes:
    def __init__(self, net: Network, fits: Flags, max_size: int) -> None:
        """They are never used if an offer is lighter than a step, since a cycle might not end."""
        n, self._rooms = len(net.demand), int(net.capacity * net.steps_per_load + 1e-9) + 1
        self._net = net
        size = min(max_size, (_MAX_CELLS // max(1, n * self._rooms)).bit_length() - 1)
        has_weight = (net.demand[fits] * net.steps_per_load >= 1).all()
        self._max_size = size if has_weight and size >= min(max_size, _LEAST_USEFUL_SIZE) else 0
        self._sets = np.zeros((0, 0), bool)
        """By customer, the others that are remembered there. It is empty until it first grows."""
        self._cells = np.empty(0)

    @property
    def in_use(self) -> bool:
        return bool(self._sets.size)

    def forbid_cycles(self, columns: Iterable[Column]) -> bool:
        """Enlarge sets to forbid these routes' cycles, shortest first. Return whether any grew."""
        cycles = sorted((c for column in columns for c in _cycles(column)), key=lambda c: len(c[1]))
        if not (cycles and self._max_size):
            return False
        if grown := not self.in_use:
            self._start()
        for customer, between in cycles:
            lacking = [other for other in between if not self._sets[other, customer]]
            if lacking and self._sets[lacking].sum(axis=1).max() < self._max_size:
                self._sets[lacking, customer] = grown = True
        return grown

    def allows(self, column: Column) -> bool:
        return not any(self._sets[between, customer].all() for customer, between in _cycles(column))

    def _start(self) -> None:
        n = len(self._net.demand)
        apart = np.where(np.eye(n, dtype=bool), np.inf, self._net.travel[:n, :n])
        count = min(_NEAREST, self._max_size, n - 1)
        self._sets = np.zeros((n, n), bool)
        self._sets[np.arange(n)[:, None], np.argsort(apart, axis=1, kind="stable")[:, :count]] = (
            True
        )
        self._cells = np.empty(self._rooms * n << self._max_size)

    def price(self, graph: Graph, most: int) -> tuple[float, list[Ints], int]:
        """Return the greatest profit, the best route for `most` first stops, and the work."""
        table, size = self._table(graph), graph.size[0]
        fill_table(graph, table)
        profits: Floats = table.arriving[table.first_state[:size]] - graph.arc[size, :size]
        routes, vertices = [], np.empty(self._rooms, np.int64)
        for first in np.argsort(-profits, kind="stable")[:most].tolist():
            if profits[first] > -np.inf:
                routes.append(vertices[: trace_ng_route(graph, table, first, vertices)].copy())
        return float(profits.max(initial=-np.inf)), routes, table.leaving.size

    def _table(self, graph: Graph) -> NgTable:
        size = graph.size[0]
        sets = self._sets[np.ix_(graph.customer[:size], graph.customer[:size])]
        bit = np.where(sets, 1 << sets.cumsum(axis=1) >> 1, 0)
        memories = 1 << sets.sum(axis=1)
        first_state, counted = _starts(memories), sets.astype(np.float32)
        is_near = sets | sets.T | (counted @ counted.T > 0) | np.eye(size, dtype=bool)
        start, end = is_near.nonzero()

        # One entry for each near arc and memory. Each member of the start's set may carry over.
        first_transition = _starts(memories[start])
        arc = np.repeat(np.arange(len(start)), memories[start])
        memory, reached = np.arange(len(arc)) - first_transition[arc], bit[end, start][arc]
        members = np.argsort(~sets, axis=1, kind="stable")[:, : self._max_size]
        for position, member in enumerate(members.T):
            reached |= (memory >> position & 1) * bit[end, member[start]][arc]
        forbidden = (memory & bit[start, end][arc] > 0) | (start == end)[arc]
        states = first_state[-1]
        far_cost = np.where(is_near, np.inf, graph.arc[:size, :size])
        return NgTable(
            first_state=first_state,
            first_near=_starts(is_near.sum(axis=1)),
            near=np.ascontiguousarray(end),
            first_transition=first_transition,
            transition=np.where(forbidden, states, first_state[end][arc] + reached).astype(
                np.uint32
            ),
            far_cost=np.ascontiguousarray(far_cost.T),
            steps=(graph.demand[: graph.first[size]] * self._net.steps_per_load).astype(np.int64),
            leaving=self._cells[: self._rooms * states].reshape(self._rooms, states),
            arriving=np.empty(states + 1),
            onward=np.empty(size),
        )


def _starts(counts: Ints) -> Ints:
    return np.append(0, counts.cumsum())


def _cycles(column: Column) -> Iterator[tuple[int, list[int]]]:
    """Each customer to which the route returns, with the customers that it visits in between."""
    seen: dict[int, int] = {}
    for at, customer in enumerate(column.customers):
        if customer in seen:
            yield customer, list(column.customers[seen[customer] + 1 : at])
        seen[customer] = at
