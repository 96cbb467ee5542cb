"""A surrogate model of a layout's routing cost: a Bayesian linear regression on the trials so far.

The cost is a constant, plus a multiple of the allocation cost, plus an amount for each open depot.
Proposing the best layout under a random draw of these weights is Thompson sampling (1933).
"""

from random import Random
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.engines.location_search.layouts.facility_location import CLOSED
from lrpbench.algorithms.kernels.arrays import Floats, Ints

_ALLOCATION_DEVIATION = 0.2
"""The prior standard deviation of the weight of the allocation cost, whose prior mean is 1."""
_DEPOT_DEVIATION = 0.25
"""The prior standard deviation of a depot's amount, as a share of the mean cost of a route."""
_TRIAL_NOISE, _DEPOT_NOISE = 0.003, 0.3
"""A trial's noise is this share of its routing cost, plus this share of a depot's deviation."""
_OUTLIER_DEVIATIONS = 4.0
"""A trial counts as at most this many standard deviations above its expected cost."""
_MIN_ALLOCATION_WEIGHT = 0.1
"""Opening costs are divided by the weight of the allocation cost, so that must stay positive."""


class Weights(NamedTuple):
    constant: float
    allocation: float
    depots: Floats

    def routing_cost(self, layout: Ints, allocation_cost: float) -> float:
        of_depots = float(self.depots[layout != CLOSED].sum())
        return self.constant + self.allocation * allocation_cost + of_depots


class Surrogate:
    def __init__(self, depots: int, vehicle_cost: float, seed: int) -> None:
        self._random = Random(seed)
        self._features = np.empty((0, 3 + depots))
        """A row for each trial: 1, its allocation cost, its count of depots, and those open."""
        self._costs: list[float] = []
        # Each depot adds half a vehicle, since its last one is half empty on average.
        self._prior_mean = np.array([0.0, 1.0, vehicle_cost / 2, *[0.0] * depots])
        self._prior_deviation = np.zeros(3 + depots)
        self.noise = 0.0
        """The standard deviation of a trial's cost. It is 0 until the first trial."""

    def learn(self, layout: Ints, allocation_cost: float, cost: float, routes: int) -> None:
        """Add a trial, which found `routes` routes for `cost`."""
        if cost == np.inf:  # A user's rule forbids one of its routes, so it has no cost to learn.
            return
        opened = layout != CLOSED
        row = np.array([1.0, allocation_cost, opened.sum(), *opened])
        if self._costs:
            # A layout that is hard to pack, or needs a missing road, says little about its depots.
            expected = self.draw(0.0).routing_cost(layout, allocation_cost)
            spread = np.linalg.norm((row - self._features[0]) * self._prior_deviation) + self.noise
            cost = min(cost, expected + _OUTLIER_DEVIATIONS * float(spread))
        if not self._costs or cost < min(self._costs) / 2:
            self._restart_from(row, cost, routes)
        self._features, self._costs = np.vstack([self._features, row]), [*self._costs, cost]

    def _restart_from(self, row: Floats, cost: float, routes: int) -> None:
        """Scale the prior to a trial, and forget any earlier ones, which were far too costly."""
        self._features, self._costs = self._features[:0], []
        self._prior_mean[0] += cost - row @ self._prior_mean
        self._prior_deviation[:] = _DEPOT_DEVIATION * cost / routes
        self._prior_deviation[:2] = cost, _ALLOCATION_DEVIATION
        self.noise = _TRIAL_NOISE * cost + _DEPOT_NOISE * self._prior_deviation[2]

    def draw(self, exploration: float) -> Weights:
        """Draw weights: the posterior mean if `exploration` is 0, and a sample if it is 1.

        By Matheron's rule, a sample of the prior becomes one of the posterior when it is corrected
        by its residuals on the trials.
        """
        deviation = self._prior_deviation
        weights = self._prior_mean + exploration * deviation * self._normal(len(deviation))
        if self.noise > 0:
            scaled = self._features * (deviation / self.noise)
            residuals = (self._costs - self._features @ weights) / self.noise
            residuals += exploration * self._normal(len(residuals))
            corrections = np.linalg.solve(scaled @ scaled.T + np.eye(len(residuals)), residuals)
            weights += deviation * (corrections @ scaled)
        allocation = max(_MIN_ALLOCATION_WEIGHT, weights[1])
        return Weights(weights[0], allocation, weights[2] + weights[3:])

    def _normal(self, count: int) -> Floats:
        return np.array([self._random.normalvariate(0.0, 1.0) for _ in range(count)])
