"""All resources together. A new one gets a line in each function here, and a unit in the router."""

from typing import Any, NamedTuple

import numpy as np

from lrpbench.algorithms.engines.rich_routing.resources import distance, duration, load
from lrpbench.algorithms.engines.rich_routing.resources.duration import Duration
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.kernels.jit import inlined
from lrpbench.algorithms.routing.route_limits import RouteLimits

RESOURCES = 3
_WIDTH = 6


class Segment(NamedTuple):
    load: float
    distance: float
    time: Duration


def table_of(rows: int) -> Floats:
    """Room for so many segments."""
    return np.zeros((rows, _WIDTH))


@inlined
def of_place(limits: RouteLimits, place: int, demand: float) -> Segment:
    return Segment(demand, 0.0, duration.of_visit(limits.visits[place]))


@inlined
def merge(
    limits: RouteLimits, first: Segment, start: int, end: int, arc_cost: float, second: Segment
) -> Segment:
    """Join two segments by the arc from the place `start` to the place `end`."""
    time = first.time
    if limits.timed:
        travel = limits.times[start, end] if len(limits.times) else arc_cost * limits.time_per_cost
        time = duration.merge(first.time, travel, second.time)
    way = distance.merge(first.distance, arc_cost, second.distance)
    return Segment(load.merge(first.load, second.load), way, time)


@inlined
def excesses(route: Segment, vehicle: Any) -> tuple[float, float, float]:
    return (
        load.excess(route.load, vehicle),
        distance.excess(route.distance, vehicle),
        duration.excess(route.time, vehicle),
    )


@inlined
def read(table: Floats, row: int) -> Segment:
    time = Duration(table[row, 2], table[row, 3], table[row, 4], table[row, 5])
    return Segment(table[row, 0], table[row, 1], time)


@inlined
def write(table: Floats, row: int, segment: Segment) -> None:
    table[row, 0], table[row, 1] = segment.load, segment.distance
    table[row, 2], table[row, 3], table[row, 4], table[row, 5] = segment.time
