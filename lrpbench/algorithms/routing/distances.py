"""Travel costs, computed apart from the checkers."""

import numpy as np
from msgspec import UNSET

from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.problems.geometry import Located
from lrpbench.problems.problem import MAX_MATRIX_PLACES


class Arcs:
    """Costs on demand. The first `moved_last` places, such as the depots, come last."""

    def __init__(self, instance: Located, moved_last: int = 0) -> None:
        self.rule = instance.distance
        self.price = instance.cost_per_distance
        places = instance.places().rows
        self.places = len(places)
        self.points: Floats | None = None
        """None where the instance has a matrix."""
        if self.rule.matrix is UNSET:
            self.points = np.roll([(p.x, p.y) for p in places], -moved_last, axis=0) * 1.0
        else:
            self._lengths = np.roll(np.array(self.rule.matrix, float), -moved_last, axis=(0, 1))
            np.fill_diagonal(self._lengths, 0.0)

    def costs(self, starts: Ints, ends: Ints) -> Floats:
        """The two arrays broadcast together."""
        if self.points is None:
            lengths: Floats = self._lengths[starts, ends]
        else:
            x, y = self.points.T
            lengths = (x[starts] - x[ends]) ** 2
            lengths += (y[starts] - y[ends]) ** 2
            np.sqrt(lengths, out=lengths)
        lengths *= self.rule.scale
        if self.rule.rounding == "nearest":
            lengths += 0.5
        if self.rule.rounding != "none":
            (np.ceil if self.rule.rounding == "ceil" else np.floor)(lengths, out=lengths)
        lengths *= self.price
        return lengths

    def matrix(self) -> Floats:
        if self.places > MAX_MATRIX_PLACES:
            raise TooLargeError(
                f"a matrix of all distances is needed, and the limit for one is"
                f" {MAX_MATRIX_PLACES:,} places; the instance has {self.places:,}"
            )
        everywhere = np.arange(self.places)
        return self.costs(everywhere[:, None], everywhere)


def travel_matrix(instance: Located, moved_last: int = 0) -> Floats:
    return Arcs(instance, moved_last).matrix()


def nearest_others(travel: Floats, count: int) -> Ints:
    """For each place, up to `count` others, nearest first."""
    apart = np.where(np.eye(len(travel), dtype=bool), np.inf, travel)
    order = np.argsort(apart, axis=1, kind="stable")
    return np.ascontiguousarray(order[:, : min(count, len(travel) - 1)])
