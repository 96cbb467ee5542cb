"""What a layout's routes will cost: a Bayesian linear regression on the trials so far.

The cost is a constant, plus a multiple of the haul, plus an amount for each open depot.
"""

from random import Random
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED

_HAUL_DOUBT = 0.2
_DEPOT_DOUBT = 0.25
"""As a share of what a route costs."""
_NOISE = 0.003
"""Of a trial, as a share of what all its routes cost."""
_OUTLIER = 4.0


class Weights(NamedTuple):
    constant: float
    haul: float
    depots: Floats

    def routing_cost(self, layout: Ints, haul: float) -> float:
        return self.constant + self.haul * haul + float(self.depots[layout != CLOSED].sum())


class Belief:
    def __init__(self, depots: int, vehicle_cost: float, seed: int) -> None:
        self._chance = Random(seed)
        self._rows = np.empty((0, 3 + depots))
        """By trial: 1, its haul, its number of depots, and 1 for each of those."""
        self._costs: list[float] = []
        # A depot's last vehicle is half empty, on average.
        self._mean = np.array([0.0, 1.0, vehicle_cost / 2, *[0.0] * depots])
        self._doubt = np.zeros(3 + depots)
        self.noise = 0.0

    def learn(self, layout: Ints, haul: float, cost: float, routes: int) -> None:
        opened = layout != CLOSED
        row = np.array([1.0, haul, opened.sum(), *opened])
        if self._costs:
            # A layout that is hard to pack, or needs a closed road, says little about its depots.
            expected = self.draw(0.0).routing_cost(layout, haul)
            spread = np.linalg.norm((row - self._rows[0]) * self._doubt) + self.noise
            cost = min(cost, expected + _OUTLIER * float(spread))
        if not self._costs or cost < min(self._costs) / 2:
            self._start_from(row, cost, routes)
        self._rows, self._costs = np.vstack([self._rows, row]), [*self._costs, cost]

    def _start_from(self, row: Floats, cost: float, routes: int) -> None:
        self._rows, self._costs = self._rows[:0], []
        self._mean[0] += cost - row @ self._mean
        self._doubt[:] = _DEPOT_DOUBT * cost / routes
        self._doubt[:2] = cost, _HAUL_DOUBT
        self.noise = _NOISE * cost + 0.3 * self._doubt[2]

    def draw(self, daring: float) -> Weights:
        """The posterior mean, plus `daring` times a random deviation from it (Matheron's rule)."""
        weights = self._mean + daring * self._doubt * self._normal(len(self._mean))
        if self.noise > 0:
            scaled = self._rows * (self._doubt / self.noise)
            misses = (self._costs - self._rows @ weights) / self.noise
            misses += daring * self._normal(len(misses))
            pulls = np.linalg.solve(scaled @ scaled.T + np.eye(len(misses)), misses)
            weights += self._doubt * (pulls @ scaled)
        return Weights(weights[0], max(0.1, weights[1]), weights[2] + weights[3:])

    def _normal(self, count: int) -> Floats:
        return np.array([self._chance.normalvariate(0.0, 1.0) for _ in range(count)])
