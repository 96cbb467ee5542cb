"""Distance matrices, computed apart from the checkers."""

import numpy as np

from lrpbench.algorithms.arrays import Floats
from lrpbench.problems.geometry import Distance


def distance_matrix(rule: Distance, points: Floats) -> Floats:
    """The length of the arc between every two rows `(x, y)` of `points`."""
    x, y = points.T
    lengths: Floats = rule.scale * np.sqrt(
        np.subtract.outer(x, x) ** 2 + np.subtract.outer(y, y) ** 2
    )
    match rule.rounding:
        case "none":
            return lengths
        case "ceil":
            return np.ceil(lengths)
        case "floor":
            return np.floor(lengths)
        case "nearest":
            return np.floor(lengths + 0.5)
