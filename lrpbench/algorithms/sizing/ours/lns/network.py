"""The instance as the kernels want it: a matrix where that is small, or else coordinates."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.sizing.data import SizingData
from lrpbench.algorithms.sizing.ours.lns.geography import MOST_TABULATED, Geography
from lrpbench.problems.geometry import EARTH_RADIUS

_ROUNDINGS = {"none": (0.0, 0.0), "floor": (1.0, 0.0), "nearest": (1.0, 0.5), "ceil": (-1.0, 0.0)}


class Network(NamedTuple):
    outward: Floats
    inward: Floats
    """The travel costs by start, and by end. Empty if there are `points`."""
    points: Floats
    scale: float
    rounding: tuple[float, float]
    """A length is rounded to `sign * floor(sign * length + offset)`, unless the sign is 0."""
    price: float
    demand: Floats
    neighbours: NDArray[np.uint32]
    vehicle_capacity: float
    vehicle_cost: float
    no_road: float
    """What a missing road costs. Infinite if none is missing."""

    @classmethod
    def of(cls, data: SizingData, geography: Geography) -> "Network":
        arcs = data.arcs
        places = np.append(geography.order, data.customers + np.arange(data.depots))
        outward = inward = points = np.empty((0, 0))
        if arcs.points is not None and len(places) > MOST_TABULATED:
            points = arcs.points[places]
        else:
            outward = inward = arcs.costs(places[:, None], places)
            if arcs.points is None and not np.array_equal(outward, outward.T):
                inward = np.ascontiguousarray(outward.T)
        return cls(
            outward, inward, points, float(arcs.rule.scale), _ROUNDINGS[arcs.rule.rounding],
            float(arcs.price), data.demand[geography.order], geography.neighbours,
            data.vehicle_capacity, data.vehicle_cost,
            arcs.no_road if arcs.lacks_roads else math.inf,
        )  # fmt: skip


@inlined
def leaving(net: Network, place: int, end: int) -> float:
    return _measured(net, place, end) if len(net.points) else float(net.outward[place, end])


@inlined
def arriving(net: Network, place: int, start: int) -> float:
    return _measured(net, place, start) if len(net.points) else float(net.inward[place, start])


@inlined
def _measured(net: Network, one: int, other: int) -> float:
    dx = net.points[one, 0] - net.points[other, 0]
    dy = net.points[one, 1] - net.points[other, 1]
    if net.points.shape[1] == 2:
        distance = math.sqrt(dx * dx + dy * dy)
    else:
        dz = net.points[one, 2] - net.points[other, 2]
        distance = (
            2 * EARTH_RADIUS * math.asin(min(math.sqrt(dx * dx + dy * dy + dz * dz) / 2, 1.0))
        )
    length, (sign, offset) = net.scale * distance, net.rounding
    return float(net.price * (sign * np.floor(sign * length + offset) if sign else length))
