"""Matrices of travel costs, computed apart from the checkers."""

import numpy as np
from msgspec import UNSET

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.problems.geometry import Located


def travel_matrix(instance: Located, moved_last: int = 0) -> Floats:
    """The cost of each arc. The first `moved_last` places, such as the depots, come last."""
    rule = instance.distance
    if rule.matrix is UNSET:
        x, y = np.roll([(p.x, p.y) for p in instance.places().rows], -moved_last, axis=0).T * 1.0
        lengths: Floats = np.subtract.outer(x, x) ** 2
        lengths += np.subtract.outer(y, y) ** 2
        np.sqrt(lengths, out=lengths)
    else:
        lengths = np.roll(np.array(rule.matrix, float), -moved_last, axis=(0, 1))
        np.fill_diagonal(lengths, 0.0)
    lengths *= rule.scale
    if rule.rounding == "nearest":
        lengths += 0.5
    if rule.rounding != "none":
        (np.ceil if rule.rounding == "ceil" else np.floor)(lengths, out=lengths)
    lengths *= instance.cost_per_distance
    return lengths


def nearest_others(travel: Floats, count: int) -> Ints:
    """For each place, up to `count` others, nearest first."""
    apart = np.where(np.eye(len(travel), dtype=bool), np.inf, travel)
    order = np.argsort(apart, axis=1, kind="stable")
    return np.ascontiguousarray(order[:, : min(count, len(travel) - 1)])
