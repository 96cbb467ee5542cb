"""A layout with its routes."""

import math

import numpy as np

from lrpbench.algorithms.kernels.arrays import Ints
from lrpbench.algorithms.sizing.ours.lns.state import State, restore_best


class Routing:
    def __init__(self, layout: Ints, state: State, opening_cost: float) -> None:
        self.layout = layout
        self.state = state
        self.opening_cost = opening_cost

    @property
    def cost(self) -> float:
        """Of its best feasible solution."""
        return self.opening_cost + float(self.state.totals[0]["best"])

    @property
    def hope(self) -> float:
        """The same, or less with a small overload. A tight layout is slow to become feasible."""
        return min(self.cost, self.opening_cost + float(self.state.totals[0]["hope"]))

    @property
    def routes(self) -> int:
        return len(self.state.routes) - int(self.state.totals[0]["free"])

    @property
    def best_routes(self) -> int:
        """Those of its best solution, or 0 with none."""
        routes = self.state.best["route"][: len(self.state.homes)]
        return len(np.unique(routes)) if self.cost < math.inf else 0

    def restored(self, strictness: float = 1.0) -> "Routing":
        """Back at its best solution, with the penalties multiplied by `strictness`."""
        if self.cost < math.inf:
            restore_best(self.state)
            self.state.totals["penalty"] *= strictness
            self.state.depots["penalty"] *= strictness
        return self
