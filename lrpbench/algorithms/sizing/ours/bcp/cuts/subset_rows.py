"""At most one route serves two of any three customers (Jepsen et al., 2008).

Each row remembers only the customers that the present routes need (Pecin et al., 2017), so that
it stands in the way of less dominance among labels.
"""

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.sizing.ours.bcp.quantities import CUT, Row
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME, Routes

_LEAST_VIOLATION = 0.02


def subset_rows(
    routes: Routes, weights: Floats, places: int, most: int, limited: bool
) -> list[Row]:
    """The most violated, spread over the customers. With `limited`, their memory is."""
    rows: list[Row] = []
    uses, most_uses = np.zeros(places, int), 2 + 6 * most // places
    for triple in _violated(routes, weights, places)[: 30 * most]:
        if len(rows) < most and uses[triple].max() < most_uses:
            uses[triple] += 1
            memory = _memory(routes, triple, places) if limited else None
            members = tuple(triple.tolist())
            rows.append(Row(triple[:0], weights[:0], -np.inf, 1.0, CUT, members, memory))
    return rows


def _violated(routes: Routes, weights: Floats, places: int) -> Ints:
    visits = np.zeros((routes.size, places))
    visits[np.arange(routes.size)[:, None], routes.stops] = 1.0
    visits = visits[:, :HOME]
    pairs, triples, excesses = (weights * visits.T) @ visits, [], []
    for first in range(places - 1):
        through, later = visits[:, first] > 0, slice(first + 1, None)
        all_three = (weights[through] * visits[through, later].T) @ visits[through, later]
        excess = pairs[first, later] + pairs[first, later, None] + pairs[later, later]
        excess -= 2 * all_three + 1
        others = np.argwhere(np.triu(excess > _LEAST_VIOLATION, 1))
        triples.append(np.insert(first + 1 + others, 0, first, axis=1))
        excesses.append(excess[others[:, 0], others[:, 1]])
    return np.concatenate(triples)[np.argsort(-np.concatenate(excesses), kind="stable")]


def _memory(routes: Routes, triple: Ints, places: int) -> Flags:
    """On each route, the shortest stretch from one member to another."""
    memory = np.zeros(places, bool)
    memory[triple] = True
    hits = memory[routes.stops]
    for number in np.flatnonzero(hits.sum(axis=1) > 1):
        positions = np.flatnonzero(hits[number])
        at = np.diff(positions).argmin()
        memory[routes.stops[number, positions[at] : positions[at + 1]]] = True
    return memory
