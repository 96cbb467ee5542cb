"""The distance, measured by the cost of the arcs. Its segment is their sum."""

from typing import Any

from lrpbench.algorithms.kernels.jit import inlined


@inlined
def merge(first: float, arc_cost: float, second: float) -> float:
    return first + arc_cost + second


@inlined
def excess(distance: float, vehicle: Any) -> float:
    return float(max(distance - vehicle["max_distance"], 0.0))
