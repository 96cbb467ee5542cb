"""The restricted linear master (24)-(30), kept in one warm-started HiGHS model."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.models.incremental_lp import IncrementalLp, SparseVectors
from lrpbench.algorithms.pricing.data import Column, PricingData
from lrpbench.algorithms.pricing.paper.branch_and_price.depot_rows import capacity_rows, extra_rows
from lrpbench.algorithms.pricing.paper.branch_and_price.pool import Pool
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import Settings

Entries = tuple[Ints, Ints, Floats | float]
"""Matrix entries, as columns, rows and values."""

_NO_ROW = -1


class Duals(NamedTuple):
    """What the master charges a route from each depot, as in equations (31) and (46)."""

    visit: Floats
    """mu + sigma, by depot and customer."""
    load: Floats
    """pi, by depot."""
    route: Floats
    """omega + beta, by depot."""


class Relaxation(NamedTuple):
    value: float
    opened: Floats
    columns: list[Column]
    """The columns that are in use."""
    weights: Floats
    shortfall: float
    """The amount by which the columns fail to meet the branching decisions."""
    duals: Duals


class Master:
    """Its variables are t for each depot, then the artificials, then z for each pooled column.

    An artificial fills, at a penalty, a row that a branching decision bounds from below. With
    them the master is always feasible and stays a relaxation, so its duals can price the
    columns that a node lacks.
    """

    def __init__(self, data: PricingData, settings: Settings, budget: Budget) -> None:
        self._data = data
        self._linked = settings.valid_inequalities
        self.pool = Pool()
        self.unit = float(2.0 ** (np.frexp(data.best_prize)[1] - 7))
        """The LP's unit of money, of which the best prize is about a hundred."""
        self.lp = IncrementalLp(budget, self.unit, maximise=True)

        n, m = data.customers, data.depots
        self._customer_rows = self._add_rows(n, upper=1)  # (25)
        families = [capacity_rows(data), *(extra_rows(data) if settings.depot_inequalities else ())]
        self._depot_rows = [(self._add_rows(m, upper=0), family) for family in families]
        self._link_rows = np.full((m, n), _NO_ROW)  # (27), each added with its first column.
        self._fleet_row = self._add_rows(1, upper=data.vehicles)  # (28)
        self.vehicle_rows = self._add_rows(m, upper=np.inf)  # (45)
        self._required = np.zeros(n, bool)

        depots = np.arange(m)
        self._depot_variables = self._add_variables(
            -data.opening_cost,
            *((depots, rows, -family.limit) for rows, family in self._depot_rows),
        )
        self._bounded_rows = np.concatenate([self._customer_rows, self.vehicle_rows])
        self._artificials = self._add_variables(
            np.zeros(n + m), (np.arange(n + m), self._bounded_rows, 1.0)
        )
        self.first_column = m + len(self._artificials)

    def add(self, columns: Iterable[Column]) -> int:
        """Add the columns that are new, and count them."""
        new, visits = self.pool.add(columns)
        if not new:
            return 0
        numbers = np.arange(len(new))
        depots = np.array([column.depot for column in new])
        loads = np.bincount(visits.column, self._data.demand[visits.customer, visits.offer])
        entries: list[Entries] = [
            (visits.column, self._customer_rows[visits.customer], 1.0),
            (numbers, np.repeat(self._fleet_row, len(new)), 1.0),
            (numbers, self.vehicle_rows[depots], 1.0),
        ]
        for rows, family in self._depot_rows:
            values = family.per_load[depots] * loads + family.per_route[depots]
            entries.append((numbers, rows[depots], values))
        if self._linked:
            self._add_links(visits.depot, visits.customer)
            entries.append((visits.column, self._link_rows[visits.depot, visits.customer], 1.0))
        self._add_variables(np.array([self._data.profit(column) for column in new]), *entries)
        return len(new)

    def restrict(self, restrictions: Restrictions) -> None:
        """Step CG.1: turn the model into that of a node."""
        allowed = self.pool.allowed(restrictions)
        variables = np.concatenate(
            [self._depot_variables, self.first_column + np.arange(len(allowed))]
        )
        low = np.concatenate([restrictions.opened[:, 0], np.zeros(len(allowed))])
        high = np.concatenate([restrictions.opened[:, 1], np.where(allowed, np.inf, 0.0)])
        self.lp.set_column_bounds(variables, low, high)

        for customer in np.flatnonzero(restrictions.required != self._required):
            least = 1.0 if restrictions.required[customer] else -np.inf
            self.lp.set_row_bounds(self._customer_rows[customer], least, 1.0)
        self._required = restrictions.required.copy()
        for row, (fewest, most) in zip(self.vehicle_rows, restrictions.vehicles, strict=True):
            self.lp.set_row_bounds(row, fewest, most)
        self.lp.use_simplex("dual")

    def set_penalty(self, penalty: float) -> None:
        self.lp.set_cost(self._artificials, -penalty)

    def solve(self) -> Relaxation:
        value, values, duals = self.lp.solve()
        self.lp.use_simplex("primal")
        weights = values[self.first_column :]
        used = np.flatnonzero(weights > 1e-12)
        return Relaxation(
            value=value,
            opened=values[self._depot_variables],
            columns=[self.pool.columns[number] for number in used],
            weights=weights[used],
            shortfall=float(values[self._artificials].sum()),
            duals=self._duals(duals),
        )

    def reduced_profits(self) -> Floats:
        """The reduced profit of each pooled column, at the last solution."""
        return self.lp.reduced_costs()[self.first_column :]

    def _duals(self, by_row: Floats) -> Duals:
        route = by_row[self._fleet_row] + by_row[self.vehicle_rows]
        links = np.where(self._link_rows == _NO_ROW, 0.0, by_row[self._link_rows])
        return Duals(
            visit=by_row[self._customer_rows] + links,
            load=np.sum([by_row[rows] * each.per_load for rows, each in self._depot_rows], axis=0),
            route=sum((by_row[rows] * each.per_route for rows, each in self._depot_rows), route),
        )

    def _add_links(self, depots: Ints, customers: Ints) -> None:
        missing = self._link_rows[depots, customers] == _NO_ROW
        if missing.any():
            pairs = np.unique(depots[missing] * self._data.customers + customers[missing])
            t = self._depot_variables[pairs // self._data.customers]
            minus_t = SparseVectors(np.arange(len(t) + 1), t, np.full(len(t), -1.0))
            self._link_rows.flat[pairs] = self.lp.add_rows(-np.inf, 0.0, minus_t)

    def _add_rows(self, count: int, upper: float) -> Ints:
        return self.lp.add_rows(-np.inf, upper, SparseVectors.zeros(count))

    def _add_variables(self, profits: Floats, *entries: Entries) -> Ints:
        """Add non-negative variables, which `entries` number from 0."""
        columns = np.concatenate([part[0] for part in entries])
        rows = np.concatenate([part[1] for part in entries])
        values = np.concatenate([np.broadcast_to(part[2], len(part[0])) for part in entries])
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(len(profits) + 1))
        matrix = SparseVectors(starts, rows[order], values[order])
        return self.lp.add_columns(profits, 0.0, np.inf, matrix)
