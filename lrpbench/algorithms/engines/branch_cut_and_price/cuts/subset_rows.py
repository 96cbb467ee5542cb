"""Subset-row cuts (Jepsen et al., 2008): at most one route serves two of any three customers.

With limited memory (Pecin et al., 2017), a cut remembers only the customers that the present routes
need, so that it weakens dominance among labels less.
"""

import numpy as np

from lrpbench.algorithms.engines.branch_cut_and_price.aggregates import CUT, Row
from lrpbench.algorithms.engines.branch_cut_and_price.routes import DEPOT, Routes
from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints

_MIN_VIOLATION = 0.02
_CANDIDATES_PER_CUT = 30
"""The cuts are chosen among this many times as many of the most violated triples."""


def subset_row_cuts(
    routes: Routes, weights: Floats, places: int, most: int, limited_memory: bool
) -> list[Row]:
    """Find up to `most` violated cuts, spread over the customers."""
    cuts: list[Row] = []
    # A customer may be in twice its fair share of the cuts, plus two.
    uses, max_uses = np.zeros(places, int), 2 + 2 * 3 * most // places
    for triple in _violated_triples(routes, weights, places)[: _CANDIDATES_PER_CUT * most]:
        if len(cuts) < most and uses[triple].max() < max_uses:
            uses[triple] += 1
            memory = _memory(routes, triple, places) if limited_memory else None
            subset = tuple(triple.tolist())
            cuts.append(Row(triple[:0], weights[:0], -np.inf, 1.0, CUT, subset, memory))
    return cuts


def _violated_triples(routes: Routes, weights: Floats, places: int) -> Ints:
    """Try all triples, and return the violated ones, the worst first.

    A triple's left side is the weight on its three pairs, less twice the weight on all three.
    """
    visits = np.zeros((routes.size, places))
    visits[np.arange(routes.size)[:, None], routes.stops] = 1.0
    visits = visits[:, :DEPOT]
    pairs, triples, violations = (weights * visits.T) @ visits, [], []
    for first in range(places - 1):
        through, later = visits[:, first] > 0, slice(first + 1, None)
        all_three = (weights[through] * visits[through, later].T) @ visits[through, later]
        violation = pairs[first, later] + pairs[first, later, None] + pairs[later, later]
        violation -= 2 * all_three + 1
        others = np.argwhere(np.triu(violation > _MIN_VIOLATION, 1))
        triples.append(np.insert(first + 1 + others, 0, first, axis=1))
        violations.append(violation[others[:, 0], others[:, 1]])
    return np.concatenate(triples)[np.argsort(-np.concatenate(violations), kind="stable")]


def _memory(routes: Routes, triple: Ints, places: int) -> Flags:
    """Remember, on each route that the cut counts, the shortest stretch between two members."""
    memory = np.zeros(places, bool)
    memory[triple] = True
    hits = memory[routes.stops]
    for number in np.flatnonzero(hits.sum(axis=1) > 1):
        positions = np.flatnonzero(hits[number])
        at = np.diff(positions).argmin()
        memory[routes.stops[number, positions[at] : positions[at + 1]]] = True
    return memory
