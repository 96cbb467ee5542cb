"""A node's linear master, in one warm-started HiGHS model, and the bound that any duals give."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, hstack

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.sizing.ours.bcp.cuts.subset_counts import Subsets
from lrpbench.algorithms.sizing.ours.bcp.node import Node
from lrpbench.algorithms.sizing.ours.bcp.quantities import CUT, Quantities, Row
from lrpbench.algorithms.sizing.ours.bcp.routes import Routes

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_UNITS = 2.0**14
"""In the dearest solution of interest. HiGHS's tolerances are absolute."""
_TRIAL_PIVOTS = 150


class Relaxation(NamedTuple):
    value: float
    amounts: Floats
    """Of each quantity."""
    routes: Routes
    """Those in use."""
    weights: Floats
    shortfall: float
    duals: Floats


class Prices(NamedTuple):
    """A solution costs at least `base` plus the reduced costs of its routes."""

    base: float
    arcs: Floats
    """Reduced costs, by depot, start and end. Infinite where the node has no arc."""
    subsets: Subsets


class Master:
    """Its variables are the sizes, one artificial that meets every row alone, and the routes.

    It keeps the node's rows and columns up to date.
    """

    def __init__(self, quantities: Quantities, node: Node, cutoff: float, budget: Budget) -> None:
        data = quantities.data
        self._quantities = quantities
        self._node = node
        self._budget = budget
        gains = -float(np.minimum(data.opening_cost.min(axis=1), 0.0).sum())
        self._dearest = max(cutoff + gains, gains, 1e-9)
        self.unit = 2.0 ** math.ceil(math.log2(self._dearest)) / _UNITS
        self._offered = (data.offered & (data.opening_cost <= self._dearest)).ravel()
        self._opening = data.opening_cost.ravel() * self._offered
        self._first = len(self._opening) + 1
        self._penalty = 4 * _UNITS

        self._solver = highs.new_solver(budget.seed)
        self._solver.setOptionValue("presolve", "off")
        self._solver.setOptionValue("simplex_scale_strategy", 0)
        costs = np.append(self._opening / self.unit, self._penalty)
        self._add_variables(costs, np.append(self._offered, np.inf), csr_array((self._first, 1)))
        rows, columns = node.rows, node.columns
        node.rows, node.columns = [], Routes.of([])
        node.arcs = node.arcs & (quantities.travel <= self._dearest)
        self._seen: set[tuple[int, bytes]] = set()
        self.add_rows(rows)
        self.add_routes(columns.chosen(columns.total(~node.arcs) == 0))
        self._solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)

    def add_routes(self, routes: Routes) -> int:
        """Add those that are new, and count them."""
        new = {key: number for number, key in enumerate(routes.keys()) if key not in self._seen}
        if new:
            self._seen.update(new)
            routes = routes.chosen(np.array(list(new.values())))
            entries = self._quantities.of(routes) @ self._by_quantity + self._subsets.counts(routes)
            costs = routes.total(self._quantities.travel) / self.unit
            self._add_variables(costs, np.full(routes.size, np.inf), csr_array(entries))
            self._node.columns = Routes.joined([self._node.columns, routes])
            self._solver.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        return len(new)

    def add_rows(self, rows: list[Row]) -> None:
        self._load_rows(rows, self._entries(rows))
        self._set_rows([*self._node.rows, *rows])

    def keep_routes(self, kept: Flags) -> None:
        gone = (self._first + np.flatnonzero(~kept)).astype(np.int32)
        self._seen.difference_update(self._node.columns.chosen(~kept).keys())
        self._solver.deleteCols(len(gone), gone)
        self._node.columns = self._node.columns.chosen(kept)
        self._solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)

    def drop_idle_cuts(self) -> None:
        """Those that were basic in the last solution, so that the basis survives."""
        rows, statuses = self._node.rows, self._solver.getBasis().row_status
        basic = [each.name == "kBasic" for each in statuses]
        idle = np.array([row.kind == CUT for row in rows]) & basic
        self._solver.deleteRows(int(idle.sum()), np.flatnonzero(idle).astype(np.int32))
        self._set_rows([row for row, gone in zip(rows, idle, strict=True) if not gone])

    def raise_penalty(self) -> bool:
        """Returns whether HiGHS could bear a higher one."""
        if bearable := self._penalty < 1e11:
            self._penalty *= 16
            self._solver.changeColCost(self._first - 1, self._penalty)
        return bearable

    def solve(self) -> Relaxation:
        highs.solve_to_optimality(self._solver, self._budget)
        solution = self._solver.getSolution()
        values = np.array(solution.col_value)
        used = np.flatnonzero(values[self._first :] > 1e-9)
        routes, weights = self._node.columns.chosen(used), values[self._first + used]
        amounts = weights @ self._quantities.of(routes)
        amounts[: self._first - 1] = values[: self._first - 1]
        duals = np.array(solution.row_dual) * self.unit
        duals[np.isinf(np.where(duals > 0, *self._limits))] = 0.0
        value = self._solver.getObjectiveValue() * self.unit
        return Relaxation(value, amounts, routes, weights, values[self._first - 1], duals)

    def prices(self, duals: Floats) -> Prices:
        """By Lagrangian relaxation, which does not rest on HiGHS's tolerances."""
        quantities, charged = self._quantities, self._by_quantity @ duals
        binding = duals != 0
        sizes = np.minimum(self._opening - charged[: self._first - 1], 0.0) * self._offered
        base = duals[binding] @ np.where(duals > 0, *self._limits)[binding] + sizes.sum()
        halves = charged[quantities.visits] / 2
        arcs = quantities.travel - charged[quantities.arcs]
        arcs -= halves[:, :, None] + halves[:, None, :]
        arcs[~self._node.arcs] = np.inf
        rounding = 1e-13 * float(np.abs(duals).sum())
        return Prices(
            float(base) - rounding, arcs, Subsets.of(self._node.rows, len(arcs[0]), duals)
        )

    def trials(self, rows: list[Row]) -> Floats:
        """An estimate of the value with each of `rows`, by a few pivots and no new routes."""
        solver, values = self._solver, []
        basis, entries = solver.getBasis(), self._entries(rows)
        solver.setOptionValue("simplex_iteration_limit", _TRIAL_PIVOTS)
        for number, row in enumerate(rows):
            self._budget.check()
            self._load_rows([row], entries[[number]])
            highs.run(solver, self._budget)
            values.append(solver.getObjectiveValue() * self.unit)
            solver.deleteRows(1, np.array([len(self._node.rows)], np.int32))
            solver.setBasis(basis)
        solver.setOptionValue("simplex_iteration_limit", 2**31 - 1)
        return np.array(values)

    def _set_rows(self, rows: list[Row]) -> None:
        self._node.rows = rows
        self._by_quantity = csr_array(self._quantities.matrix(rows).T)
        self._subsets = Subsets.of(rows, len(self._quantities.arcs))
        self._limits = np.array([(row.low, row.high) for row in rows]).T

    def _entries(self, rows: list[Row]) -> csr_array:
        matrix, columns = self._quantities.matrix(rows), self._node.columns
        routes = matrix @ self._quantities.of(columns).T
        routes += Subsets.of(rows, len(self._quantities.arcs)).counts(columns).T
        artificial = csr_array([[max(row.low, 0.0)] for row in rows])
        return csr_array(hstack([matrix[:, : self._first - 1], artificial, routes], format="csr"))

    def _load_rows(self, rows: list[Row], entries: csr_array) -> None:
        low, high = np.array([(row.low, row.high) for row in rows]).T
        self._solver.addRows(len(rows), low, high, entries.nnz, *_packed(entries))
        self._solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)

    def _add_variables(self, costs: Floats, high: Floats, entries: csr_array) -> None:
        low = np.zeros(len(costs))
        self._solver.addCols(len(costs), costs, low, high, entries.nnz, *_packed(entries))


def _packed(entries: csr_array) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats]:
    return entries.indptr[:-1].astype(np.int32), entries.indices.astype(np.int32), entries.data
