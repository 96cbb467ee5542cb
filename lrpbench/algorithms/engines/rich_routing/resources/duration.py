"""The time, with windows (Vidal, Crainic, Gendreau and Prins, 2013).

A vehicle that comes too late is taken back in time to the end of the window. The sum of this *time
warp* measures the lateness, and one late stop does not make all the next ones late too.
"""

from typing import Any, NamedTuple

from lrpbench.algorithms.kernels.jit import inlined


class Duration(NamedTuple):
    duration: float
    """The least time for travel, service and waiting."""
    warp: float
    earliest: float
    latest: float
    """The first visit must start between these for that duration and that warp."""


@inlined
def of_visit(visit: Any) -> Duration:
    return Duration(visit["service"], 0.0, visit["earliest"], visit["latest"])


@inlined
def merge(first: Duration, travel: float, second: Duration) -> Duration:
    elapsed = first.duration - first.warp + travel
    wait = max(second.earliest - elapsed - first.latest, 0.0)
    warp = max(first.earliest + elapsed - second.latest, 0.0)
    return Duration(
        first.duration + travel + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - elapsed, first.earliest) - wait,
        min(second.latest - elapsed, first.latest) + warp,
    )


@inlined
def excess(time: Duration, vehicle: Any) -> float:
    return float(time.warp + max(time.duration - time.warp - vehicle["max_duration"], 0.0))
