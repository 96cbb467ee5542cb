"""The linear relaxation of the two-index vehicle flow model at a node, and its Lagrangian bound."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.models.incremental_lp import IncrementalLp, InfeasibleLpError
from lrpbench.algorithms.urban.ours.exact.links import Cut, Links, Node

_UNITS = 2.0**14
"""The costliest link is about this many of the LP's units."""
_STRONG_BRANCHING_PIVOTS = 40


class Flow(NamedTuple):
    amounts: Floats
    """The value of each of the node's links."""
    bound: float
    """The Lagrangian bound of the duals, which does not rest on HiGHS's tolerances."""
    reduced_costs: Floats
    """What using each link adds to that bound."""
    binding: Flags
    """Which of the cuts have no slack."""


class LinkModel:
    def __init__(self, links: Links, node: Node, budget: Budget) -> None:
        self._budget = budget
        self._cost = links.cost[node.links]
        self._forced = np.isin(node.links, node.forced).astype(np.float64)
        self._column = np.full(len(links.cost), -1)
        self._column[node.links] = np.arange(len(node.links))
        unit = 2.0 ** math.frexp(self._cost.max())[1] / _UNITS
        self._lp = IncrementalLp(budget, unit, scaling=False)
        self._lp.add_columns(self._cost, self._forced, 1.0)
        self._matrix, self._limits = csr_array((0, len(node.links))), np.empty((2, 0))
        for matrix, low, high in _degree_constraints(links, node):
            self._add_rows(matrix, np.repeat([[low], [high]], matrix.shape[0], axis=1))
        self._first_cut = self._matrix.shape[0]
        self.cuts: list[Cut] = []
        self.add(list(node.cuts))

    def add(self, cuts: list[Cut]) -> None:
        if cuts:
            self.cuts += cuts
            rows = np.repeat(np.arange(len(cuts)), [len(cut.links) for cut in cuts])
            columns = self._column[np.concatenate([cut.links for cut in cuts])]
            shape = len(cuts), len(self._cost)
            matrix = _incidence(np.where(columns < 0, -1, rows), columns, shape)
            self._add_rows(matrix, np.array([(0.0, cut.most) for cut in cuts]).T)

    def solve(self) -> Flow | None:
        """Return None if the node is infeasible. With coefficients of 1 or -1, that is certain."""
        self._budget.check()
        try:
            _, amounts, duals = self._lp.solve(may_be_infeasible=True)
        except InfeasibleLpError:
            return None
        reduced = self._cost - duals @ self._matrix
        bound = duals @ np.where(duals > 0, *self._limits)
        bound += np.where(reduced > 0, self._forced * reduced, reduced).sum()
        bound -= 1e-13 * np.abs(duals).sum()
        if_used = np.where(self._forced, 0.0, np.maximum(reduced, 0.0))
        binding = self._lp.row_values() > self._limits[1] - 1e-6
        return Flow(amounts, float(bound), if_used, binding[self._first_cut :])

    def values_without_and_with(self, columns: Ints) -> Floats:
        """Estimate the LP's value with each of the links fixed to 0, and fixed to 1."""
        values = np.empty((len(columns), 2))
        with self._lp.strong_branching(_STRONG_BRANCHING_PIVOTS) as estimate:
            for number, column in enumerate(columns[:, None]):
                for side in (0, 1):
                    self._lp.set_column_bounds(column, side, side)
                    release = partial(self._lp.set_column_bounds, column, 0, 1)
                    values[number, side] = estimate(release)
        return values

    def _add_rows(self, matrix: csr_array, limits: Floats) -> None:
        self._lp.add_rows(limits[0], limits[1], matrix)
        self._matrix = csr_array(vstack([self._matrix, matrix], format="csr"))
        self._limits = np.hstack([self._limits, limits])


def _degree_constraints(links: Links, node: Node) -> list[tuple[csr_array, int, int]]:
    """List the model's families of rows, each with its lower and its upper limit."""
    n, columns = links.customers, np.arange(len(node.links))
    start, end = links.start[node.links], links.end[node.links]
    at_a_site = links.site[node.links] >= 0
    leaving, arriving = (_incidence(p, columns, (links.places, len(columns))) for p in (start, end))
    rows = [(csr_array(at_a_site[None].astype(float)), 2 * node.routes, 2 * node.routes)]
    if links.directed:
        rows += [(leaving[:n], 1, 1), (leaving - arriving, 0, 0)]
    else:
        rows += [((leaving + arriving)[:n], 2, 2)]
    # A route has at least two customers, so none has more than one link to a site.
    customer = np.where(at_a_site, np.minimum(start, end), -1)
    site_links = _incidence(customer, columns, (n, len(columns)))
    return [*rows, (site_links[site_links.sum(axis=1) > 1], 0, 1)]


def _incidence(rows: Ints, columns: Ints, shape: tuple[int, int]) -> csr_array:
    """Make a matrix with a 1 at each pair of a row and a column, unless the row is negative."""
    entries = np.ones((rows >= 0).sum()), (rows[rows >= 0], columns[rows >= 0])
    return csr_array(entries, shape=shape)
