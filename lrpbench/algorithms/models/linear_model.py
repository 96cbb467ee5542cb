"""Writing a mixed-integer model as arrays, a whole family of variables or rows at a time."""

import copy
import math
from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.scaling import Money, row_units
from lrpbench.problems.problem import Sense

ABSENT = -1
"""In an array of variables, one that does not exist. It drops out of every row."""

Term = tuple[ArrayLike, Ints]
"""Coefficients and variables, which broadcast together."""


class Columns(NamedTuple):
    cost: Floats
    """To be minimised, whatever the model's sense."""
    low: Floats
    high: Floats
    integer: Flags


class Matrix(NamedTuple):
    """By row, each in a unit that suits HiGHS."""

    low: Floats
    high: Floats
    starts: Ints
    variables: Ints
    coefficients: Floats


class Model:
    def __init__(self, sense: Sense) -> None:
        self.sense = sense
        self.sign = 1 if sense == "min" else -1
        self.variable_count = 0
        self.options: dict[str, bool | int | float | str] = {}
        """Of HiGHS."""
        self.guards: list[Callable[[Model, Floats], bool]] = []
        """Each says whether a solution breaks a rule that the rows only approximate, and if so
        adds rows that cut it off."""
        self._banned: Ints = np.empty(0, np.int64)
        self._start: tuple[Ints, Floats] | None = None
        self._columns: list[Floats] = [np.empty((4, 0))]
        self._limits: list[Floats] = [np.empty((2, 0))]
        self._lengths: list[Ints] = []
        self._variables: list[Ints] = [np.empty(0, np.int64)]
        self._coefficients: list[Floats] = [np.empty(0)]

    def variables(
        self,
        shape: tuple[int, ...],
        objective: ArrayLike = 0.0,
        low: ArrayLike = 0.0,
        high: ArrayLike = 1.0,
        integer: bool = True,
        where: ArrayLike = True,
    ) -> Ints:
        """An array of new variables, binary by default, and `ABSENT` outside `where`."""
        present = np.broadcast_to(where, shape)
        traits = [np.broadcast_to(t, shape)[present] for t in (objective, low, high, integer)]
        numbers = np.full(shape, ABSENT)
        numbers[present] = self.variable_count + np.arange(len(traits[0]))
        self.variable_count += len(traits[0])
        self._columns.append(np.array(traits, float))
        return numbers

    def rows(
        self,
        shape: tuple[int, ...],
        *terms: Term,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        where: ArrayLike = True,
    ) -> None:
        """An array of rows `low <= sum of terms <= high`. No variable may be in a row twice.

        The leading axes of a term are those of `shape`, and it is summed over the others.
        """
        wanted = np.broadcast_to(where, shape).ravel()
        parts = [np.broadcast_arrays(np.asarray(c, float), v) for c, v in terms]
        coefficients, variables = (
            np.hstack([_by_row(part[side], shape) for part in parts])[wanted] for side in (0, 1)
        )
        present = (variables != ABSENT) & (coefficients != 0)
        self._lengths.append(present.sum(axis=1))
        self._variables.append(variables[present])
        self._coefficients.append(coefficients[present])
        limits = [np.broadcast_to(limit, shape).ravel()[wanted] for limit in (low, high)]
        self._limits.append(np.array(limits, float))

    def start_from(self, variables: Ints, values: Floats) -> None:
        """A warm start. The solver works out the variables that are not given."""
        self._start = variables[variables != ABSENT], values[variables != ABSENT]

    def without(self, variables: Ints) -> "Model":
        """This model with some variables fixed at 0."""
        smaller = copy.copy(self)
        smaller._banned = variables
        return smaller

    @property
    def row_count(self) -> int:
        return sum(map(len, self._lengths))

    def columns(self) -> Columns:
        objective, low, high, integer = np.hstack(self._columns)
        high[self._banned] = 0.0
        return Columns(self.sign * objective, low, high, integer > 0)

    def matrix(self) -> Matrix:
        lengths = np.concatenate([np.empty(0, np.int64), *self._lengths])
        starts, coefficients = np.append(0, lengths.cumsum()), np.concatenate(self._coefficients)
        largest = np.zeros(len(lengths))
        largest[lengths > 0] = np.maximum.reduceat(np.abs(coefficients), starts[:-1][lengths > 0])
        units = row_units(largest)
        low, high = np.hstack(self._limits) / units
        scaled = coefficients / np.repeat(units, lengths)
        return Matrix(low, high, starts, np.concatenate(self._variables), scaled)

    def money(self) -> Money:
        return Money.for_costs(self.columns().cost)

    def load(self, seed: int, relaxed: bool = False, money: Money | None = None) -> highspy.Highs:
        """A solver that holds the model or, if `relaxed`, its LP relaxation, in `money`'s unit."""
        (cost, low, high, integer), rows = self.columns(), self.matrix()
        unit, _, dearest = money or self.money()
        objective = self.sign * np.where(integer, np.minimum(cost, dearest), cost) / unit
        sense = highspy.ObjSense.kMaximize if self.sense == "max" else highspy.ObjSense.kMinimize
        solver = highs.new_solver(seed)
        for name, value in self.options.items():
            solver.setOptionValue(name, value)
        status = solver.passModel(
            len(objective), len(rows.low), len(rows.variables),
            int(highspy.MatrixFormat.kRowwise), int(sense), 0.0,
            objective, low, high, rows.low, rows.high,
            rows.starts.astype(np.int32), rows.variables.astype(np.int32),
            rows.coefficients, (integer * (not relaxed)).astype(np.int32),
        )  # fmt: skip
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the model: its numbers span too wide a range")
        if self._start is not None and not relaxed:
            variables, values = self._start
            solver.setSolution(len(values), variables.astype(np.int32), values)
        return solver


def values_of(variables: Ints, solution: Floats) -> Floats:
    """The variables' values in a solution, with 0 for those that are absent."""
    return np.where(variables == ABSENT, 0.0, solution[variables])


def _by_row(term: Floats, shape: tuple[int, ...]) -> Floats:
    summed = term.shape[len(shape) :]
    return np.broadcast_to(term, shape + summed).reshape(math.prod(shape), math.prod(summed))
