"""Duals near the best so far give better columns than the master's own (Wentges, 1997)."""

import math

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.sizing.ours.bcp.quantities import Row


class Centre:
    """The best duals so far. They outlast a change of the rows."""

    def __init__(self, rows: list[Row], duals: Floats) -> None:
        self._rows = rows
        self._duals = duals
        self._merit = -math.inf

    def among(self, rows: list[Row]) -> "Centre":
        known = dict(zip(map(id, self._rows), self._duals, strict=True))
        return Centre(rows, np.array([known.get(id(row), 0.0) for row in rows]))

    def towards(self, duals: Floats, weight: float) -> Floats:
        return weight * self._duals + (1 - weight) * duals

    def consider(self, duals: Floats, merit: float) -> None:
        """`merit` estimates the bound that they give."""
        if merit > self._merit:
            self._duals, self._merit = duals, merit
