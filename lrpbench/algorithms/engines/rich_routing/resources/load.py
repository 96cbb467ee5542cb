"""The load. Its segment is the sum of its customers' demands."""

from typing import Any

from lrpbench.algorithms.kernels.jit import inlined


@inlined
def merge(first: float, second: float) -> float:
    return first + second


@inlined
def excess(load: float, vehicle: Any) -> float:
    return float(max(load - vehicle["capacity"], 0.0))
