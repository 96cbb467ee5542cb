"""A linear program on HiGHS that is changed and solved again, each time from its last basis.

It serves every master of column generation, and the relaxation of branch-and-cut.
"""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple, Protocol, Self

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrpbench.algorithms.interface.budget import Budget, TimeUpError, TooLargeError
from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.models import highs

_SIMPLEX_STRATEGIES = {"dual": 1, "primal": 4}
_NO_PIVOT_LIMIT = 2**31 - 1
_OTHER_WAYS: list[dict[str, Any]] = [
    {},
    {"simplex_strategy": _SIMPLEX_STRATEGIES["dual"]},
    {"simplex_strategy": _SIMPLEX_STRATEGIES["primal"], "simplex_scale_strategy": 4},
    {"solver": "ipm", "presolve": "on"},
]
"""After a failure, these options are tried in turn, each from a cold start.

None of our programs is unbounded, so that status too comes from an ill-conditioned basis.
"""


class Compressed(Protocol):
    """The entries of new rows, or of new columns, as SciPy's `csr_array` holds them."""

    @property
    def indptr(self) -> NDArray[Any]: ...
    @property
    def indices(self) -> NDArray[Any]: ...
    @property
    def data(self) -> Floats: ...


class SparseVectors(NamedTuple):
    """Such entries, for a caller that does not want to import SciPy."""

    indptr: Ints
    indices: Ints
    data: Floats

    @classmethod
    def zeros(cls, count: int) -> "SparseVectors":
        return cls(np.zeros(count + 1, np.int64), np.zeros(0, np.int64), np.zeros(0))


class LpSolution(NamedTuple):
    value: float
    columns: Floats
    duals: Floats


class LpError(TooLargeError):
    """HiGHS could not solve the program, or refused a change to it.

    Unless the algorithm has a way round that, its run ends with what it has found so far.
    """


class InfeasibleLpError(LpError):
    """The program has no solution."""


class IncrementalLp:
    """Costs, values and duals are all in the caller's money.

    HiGHS's tolerances are absolute, so it is given the costs in multiples of `unit`. That should be
    a power of two, which changes no digit. Without `scaling`, HiGHS leaves the matrix as it is.
    """

    def __init__(
        self, budget: Budget, unit: float, *, maximise: bool = False, scaling: bool = True
    ) -> None:
        self.unit = unit
        self._budget = budget
        self._solver = highs.new_solver(budget.seed)
        self._solver.setOptionValue("presolve", "off")
        if not scaling:
            self._solver.setOptionValue("simplex_scale_strategy", 0)
        if maximise:
            self._solver.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def add_columns(
        self, costs: Floats, low: ArrayLike, high: ArrayLike, entries: Compressed | None = None
    ) -> Ints:
        """Add variables between `low` and `high`, and return their numbers."""
        first, count = self._solver.getNumCol(), len(costs)
        matrix = _packed(SparseVectors.zeros(count) if entries is None else entries)
        low, high = _limits(low, high, count)
        status = self._solver.addCols(count, costs / self.unit, low, high, *matrix)
        if status == highspy.HighsStatus.kError:
            raise LpError("HiGHS refused a column: the instance's numbers span too wide a range")
        return np.arange(first, first + count)

    def add_rows(self, low: ArrayLike, high: ArrayLike, entries: Compressed) -> Ints:
        """Add constraints between `low` and `high`, and return their numbers."""
        first, count = self._solver.getNumRow(), len(entries.indptr) - 1
        low, high = _limits(low, high, count)
        status = self._solver.addRows(count, low, high, *_packed(entries))
        if status == highspy.HighsStatus.kError:
            raise LpError("HiGHS refused a row: the instance's numbers span too wide a range")
        return np.arange(first, first + count)

    def delete_columns(self, columns: Ints) -> None:
        self._solver.deleteCols(len(columns), columns.astype(np.int32))

    def delete_rows(self, rows: Ints) -> None:
        self._solver.deleteRows(len(rows), rows.astype(np.int32))

    def set_cost(self, columns: Ints, cost: float) -> None:
        costs = np.full(len(columns), cost / self.unit)
        self._solver.changeColsCost(len(columns), columns.astype(np.int32), costs)

    def set_column_bounds(self, columns: Ints, low: ArrayLike, high: ArrayLike) -> None:
        count = len(columns)
        self._solver.changeColsBounds(count, columns.astype(np.int32), *_limits(low, high, count))

    def set_row_bounds(self, row: int, low: float, high: float) -> None:
        self._solver.changeRowBounds(int(row), low, high)

    def use_simplex(self, method: Literal["primal", "dual"]) -> None:
        """New columns keep the basis primal feasible; new rows and bounds keep it dual feasible."""
        self._solver.setOptionValue("simplex_strategy", _SIMPLEX_STRATEGIES[method])

    def solve(self, may_be_infeasible: bool = False) -> LpSolution:
        """Solve the program, or raise `TimeUpError` or an `LpError`."""
        answers = [highs.Status.kOptimal, highs.Status.kTimeLimit]
        if may_be_infeasible:
            answers.append(highs.Status.kInfeasible)
        status = highs.run(self._solver, self._budget)
        for options in _OTHER_WAYS:
            if status not in answers:
                status = self._solve_afresh(options)
        if status == highs.Status.kTimeLimit:
            raise TimeUpError
        if status != highs.Status.kOptimal:
            kind = InfeasibleLpError if status == highs.Status.kInfeasible else LpError
            word = self._solver.modelStatusToString(status)
            raise kind(f"HiGHS could not solve a linear program: its status is {word!r}")
        solution = self._solver.getSolution()
        duals = np.array(solution.row_dual) * self.unit
        return LpSolution(self._value(), np.array(solution.col_value), duals)

    def _solve_afresh(self, options: dict[str, Any]) -> highs.Status:
        solver = self._solver
        usual: dict[str, Any] = {name: getattr(solver.getOptions(), name) for name in options}
        solver.clearSolver()
        try:
            for name, value in options.items():
                solver.setOptionValue(name, value)
            return highs.run(solver, self._budget)
        finally:
            for name, value in usual.items():
                solver.setOptionValue(name, value)

    def reduced_costs(self) -> Floats:
        return np.multiply(self._solver.getSolution().col_dual, self.unit, dtype=np.float64)

    def row_values(self) -> Floats:
        return np.array(self._solver.getSolution().row_value)

    def basic_rows(self) -> Flags:
        """Say which rows have a basic slack. Deleting those keeps the basis valid."""
        return np.array([each.name == "kBasic" for each in self._solver.getBasis().row_status])

    @contextmanager
    def strong_branching(self, pivots: int) -> Iterator[Callable[[Callable[[], None]], float]]:
        """Give a function that estimates the value of a minimisation after a tentative change.

        Make the change, and call that function with another that undoes it. The estimate takes at
        most `pivots`, and is infinite if the change is infeasible. The basis is then restored.
        """
        solver, basis = self._solver, self._solver.getBasis()

        def estimate(undo: Callable[[], None]) -> float:
            infeasible = highs.run(solver, self._budget) == highs.Status.kInfeasible
            value = np.inf if infeasible else self._value()
            undo()
            solver.setBasis(basis)
            return value

        solver.setOptionValue("simplex_iteration_limit", pivots)
        try:
            yield estimate
        finally:
            solver.setOptionValue("simplex_iteration_limit", _NO_PIVOT_LIMIT)

    def clone(self) -> Self:
        """Make a program with the same options and basis, which another thread may change."""
        twin = copy.copy(self)
        twin._solver = self.copy()
        twin._solver.passOptions(self._solver.getOptions())
        twin._solver.setBasis(self._solver.getBasis())
        return twin

    def copy(self) -> highspy.Highs:
        """Make a solver with this program and HiGHS's usual options, as for an integer model."""
        solver = highs.new_solver(self._budget.seed)
        solver.passModel(self._solver.getLp())
        return solver

    def _value(self) -> float:
        return float(self._solver.getObjectiveValue() * self.unit)


def _limits(low: ArrayLike, high: ArrayLike, count: int) -> tuple[Floats, Floats]:
    return np.full(count, low, float), np.full(count, high, float)


def _packed(entries: Compressed) -> tuple[int, NDArray[np.int32], NDArray[np.int32], Floats]:
    starts, indices = entries.indptr[:-1].astype(np.int32), entries.indices.astype(np.int32)
    return len(indices), starts, indices, entries.data
