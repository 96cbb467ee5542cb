"""A node's linear relaxation on HiGHS, and the bound that its duals give."""

import math
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from lrpbench.algorithms.interface.budget import Budget, TimeUpError, TooLargeError
from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.urban.ours.exact.links import Cut, Links, Node

_UNITS = 2.0**14
"""In the dearest link. HiGHS's tolerances are absolute."""
_TRIAL_PIVOTS = 40


class Flow(NamedTuple):
    amounts: Floats
    """By link of the node."""
    bound: float
    """By Lagrangian relaxation, which does not rest on HiGHS's tolerances."""
    surcharges: Floats
    """What using a link adds to that bound."""
    binding: Flags
    """By cut."""


class LinkModel:
    def __init__(self, links: Links, node: Node, budget: Budget) -> None:
        self._budget = budget
        self._cost = links.cost[node.links]
        self._unit = 2.0 ** math.frexp(self._cost.max())[1] / _UNITS
        self._forced = np.isin(node.links, node.forced).astype(np.float64)
        self._column = np.full(len(links.cost), -1)
        self._column[node.links] = np.arange(len(node.links))
        self._solver = highs.new_solver(budget.seed)
        self._solver.setOptionValue("presolve", "off")
        self._solver.setOptionValue("simplex_scale_strategy", 0)
        count, none = len(node.links), np.empty(0, np.int32)
        costs = self._cost / self._unit
        self._solver.addCols(count, costs, self._forced, np.ones(count), 0, none, none, costs[:0])
        self._matrix, self._limits = csr_array((0, count)), np.empty((2, 0))
        for matrix, low, high in _degrees(links, node):
            self._add_rows(matrix, np.repeat([[low], [high]], matrix.shape[0], axis=1))
        self._first_cut = self._matrix.shape[0]
        self.cuts: list[Cut] = []
        self.add(list(node.cuts))

    def add(self, cuts: list[Cut]) -> None:
        if cuts:
            self.cuts += cuts
            rows = np.repeat(np.arange(len(cuts)), [len(cut.links) for cut in cuts])
            columns = self._column[np.concatenate([cut.links for cut in cuts])]
            matrix = _incidence(np.where(columns < 0, -1, rows), len(cuts), columns, self._cost)
            self._add_rows(matrix, np.array([(0.0, cut.most) for cut in cuts]).T)

    def solve(self) -> Flow | None:
        """None if it is infeasible. Every coefficient is 1 or -1, so HiGHS is sure of that."""
        self._budget.check()
        status = highs.run(self._solver, self._budget)
        if status == highs.Status.kInfeasible:
            return None
        if status == highs.Status.kTimeLimit:
            raise TimeUpError
        if status != highs.Status.kOptimal:
            raise TooLargeError(f"HiGHS could not solve the model: its status is {status.name}")
        solution = self._solver.getSolution()
        duals = np.array(solution.row_dual) * self._unit
        reduced = self._cost - duals @ self._matrix
        bound = duals @ np.where(duals > 0, *self._limits)
        bound += np.where(reduced > 0, self._forced * reduced, reduced).sum()
        bound -= 1e-13 * np.abs(duals).sum()
        surcharges = np.maximum(reduced, 0.0) * (1 - self._forced)
        binding = np.array(solution.row_value) > self._limits[1] - 1e-6
        return Flow(np.array(solution.col_value), bound, surcharges, binding[self._first_cut :])

    def trials(self, columns: Ints) -> Floats:
        """By column: estimates of the value without it and with it, by a few pivots."""
        solver, basis, values = self._solver, self._solver.getBasis(), np.empty((len(columns), 2))
        solver.setOptionValue("simplex_iteration_limit", _TRIAL_PIVOTS)
        for number, column in enumerate(columns.tolist()):
            for side in (0, 1):
                solver.changeColBounds(column, side, side)
                infeasible = highs.run(solver, self._budget) == highs.Status.kInfeasible
                values[number, side] = math.inf if infeasible else solver.getObjectiveValue()
                solver.setBasis(basis)
            solver.changeColBounds(column, 0, 1)
        return values * self._unit

    def _add_rows(self, matrix: csr_array, limits: Floats) -> None:
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        low, high = np.ascontiguousarray(limits, float)
        self._solver.addRows(len(low), low, high, matrix.nnz, starts, columns, matrix.data)
        self._matrix = csr_array(vstack([self._matrix, matrix], format="csr"))
        self._limits = np.hstack([self._limits, limits])


def _degrees(links: Links, node: Node) -> list[tuple[csr_array, int, int]]:
    """Families of rows, each with its two limits."""
    n, columns = links.customers, np.arange(len(node.links))
    start, end, at_site = (
        links.start[node.links],
        links.end[node.links],
        links.site[node.links] >= 0,
    )
    leaving, arriving = (_incidence(side, links.places, columns, columns) for side in (start, end))
    beside_a_site = _incidence(np.where(at_site, np.minimum(start, end), -1), n, columns, columns)
    rows = [(csr_array(at_site[None] * 1.0), 2 * node.routes, 2 * node.routes)]
    if links.directed:
        rows += [(leaving[:n], 1, 1), (leaving - arriving, 0, 0)]
    else:
        rows += [((leaving + arriving)[:n], 2, 2)]
    return [*rows, (beside_a_site[beside_a_site.sum(axis=1) > 1], 0, 1)]


def _incidence(rows: Ints, height: int, columns: Ints, wide_as: Floats | Ints) -> csr_array:
    """With a 1 at each row and column, unless the row is negative."""
    entries = np.ones((rows >= 0).sum()), (rows[rows >= 0], columns[rows >= 0])
    return csr_array(entries, shape=(height, len(wide_as)))
