"""A random change of a layout around one cluster, which leaves room for the demand."""

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites

_NONE = -1
_FAR = 0.2
"""How often a depot is picked anywhere. Where room is scarce, any depot's room will do."""
_CLOSINGS = (1, 1, 1, 1, 1, 0, 0, 0, 2, 1, 2, 3)
_OPENINGS = (1, 1, 1, 1, 0, 1, 1, 0, 1, 2, 2, 1)


@kernel
def change(sites: Sites, cost: Floats, base: Ints, layout: Ints, stream: Bits) -> bool:
    """Write a neighbour of `base` to `layout`. False if it does not hold the demand."""
    spare, opened = -sites.total_demand, 0
    for depot in range(len(base)):
        layout[depot] = base[depot]
        if base[depot] != CLOSED:
            spare, opened = spare + sites.capacity[depot, base[depot]], opened + 1
    centre, kind = below(stream, len(sites.demand)), below(stream, len(_CLOSINGS))
    closings = min(_CLOSINGS[kind], opened)
    openings = min(_OPENINGS[kind], len(base) - opened)
    if sites.count_is_fixed:
        closings = openings = min(closings, openings)
    reach = 1 + 1.5 * len(base) / opened
    for step in range(closings + openings + (closings + openings == 0)):
        if closings <= step < closings + openings:
            depot = _pick_closed(sites, cost, base, layout, centre, reach, stream)
        else:
            depot = _pick_open(sites, base, layout, centre, stream)
        if depot == _NONE:
            return False
        size = CLOSED if step < closings else below(stream, sites.sizes[depot])
        spare += _resize(sites, layout, depot, size)
    spare = _grow(sites, cost, base, layout, centre, reach, spare, stream)
    if spare >= 0 and uniform(stream) < 0.5:
        _shed(sites, base, layout, centre, spare, stream)
    return spare >= 0


@inlined
def _resize(sites: Sites, layout: Ints, depot: int, size: int) -> float:
    """Returns the gain in capacity."""
    gain = 0.0 if size == CLOSED else sites.capacity[depot, size]
    gain -= 0.0 if layout[depot] == CLOSED else sites.capacity[depot, layout[depot]]
    layout[depot] = size
    return float(gain)


@inlined
def _grow(
    sites: Sites,
    cost: Floats,
    base: Ints,
    layout: Ints,
    centre: int,
    reach: float,
    spare: float,
    stream: Bits,
) -> float:
    """Enlarge and open depots until they hold the demand. Returns the spare capacity."""
    for _ in range(30):
        if spare >= 0:
            break
        depot = _pick_open(sites, layout, layout, centre, stream)
        fully_grown = depot == _NONE or layout[depot] + 1 == sites.sizes[depot]
        if not fully_grown:
            spare += _resize(sites, layout, depot, layout[depot] + 1)
        elif not sites.count_is_fixed and (cost.shape[1] == 1 or uniform(stream) < 0.3):
            depot = _pick_closed(sites, cost, base, layout, centre, reach, stream)
            if depot != _NONE:
                spare += _resize(sites, layout, depot, 0)
    return spare


@inlined
def _shed(sites: Sites, base: Ints, layout: Ints, centre: int, spare: float, stream: Bits) -> None:
    """Shrink and close depots while the rest hold the demand: many small ones for a large one."""
    misses, patience = 0, 1 + below(stream, 8)
    while misses < patience and uniform(stream) < 0.9:
        shrinkable = layout if sites.capacity.shape[1] > 1 and uniform(stream) < 0.5 else base
        depot = _pick_open(sites, shrinkable, layout, centre, stream)
        if depot == _NONE or (layout[depot] == 0 and sites.count_is_fixed):
            misses += 1
            continue
        size = layout[depot]
        loss = -_resize(sites, layout, depot, size - 1)
        if loss > spare:
            layout[depot], misses = size, misses + 1
        else:
            spare -= loss


@inlined
def _pick_open(sites: Sites, base: Ints, layout: Ints, centre: int, stream: Bits) -> int:
    """A depot that is open in both layouts, most likely the nearest."""
    if uniform(stream) < _FAR:
        centre = below(stream, len(sites.demand))
    chosen = _NONE
    for depot in sites.nearest[centre]:
        if layout[depot] != CLOSED and base[depot] != CLOSED and not sites.casual[depot]:
            chosen = int(depot)
            if uniform(stream) < 0.5:
                break
    return chosen


@inlined
def _pick_closed(
    sites: Sites, cost: Floats, base: Ints, layout: Ints, centre: int, reach: float, stream: Bits
) -> int:
    """Of one or two depots that are closed in both layouts, that whose capacity is cheaper."""
    chosen, depots = _NONE, len(base)
    for _ in range(1 + below(stream, 2)):
        far = uniform(stream) < _FAR
        start = below(stream, depots) if far else int(reach * uniform(stream) * uniform(stream))
        for rank in range(start, start + depots):
            depot = int(sites.nearest[centre, rank % depots])
            if layout[depot] == CLOSED and base[depot] == CLOSED:
                if chosen == _NONE or (
                    cost[depot, 0] * sites.capacity[chosen, 0]
                    < cost[chosen, 0] * sites.capacity[depot, 0]
                ):
                    chosen = depot
                break
    return chosen
