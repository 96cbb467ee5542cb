"""A layout gives each depot a size, or closes it. Its neighbours, and a guess at its cost."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import below, uniform
from lrpbench.algorithms.sizing.data import SizingData

CLOSED = -1
_SAMPLE = 200
_PRICE_ROUNDS = 12


class Sites(NamedTuple):
    """A depot's sizes are numbered from the smallest, without those that a larger one undercuts."""

    capacity: Floats
    cost: Floats
    sizes: Ints
    """How many each depot has."""
    trip: Floats
    """By depot and customer of a sample: the customer's share of a full vehicle's round trip."""
    demand: Floats
    count_is_fixed: bool
    prices: Floats
    """By depot: the price of a unit of its capacity, in the layout last guessed at."""
    scratch: Floats

    @classmethod
    def of(cls, data: SizingData) -> "Sites":
        capacity, cost = np.zeros((2, *data.capacity.shape))
        sizes = np.zeros(data.depots, np.int64)
        for j, depot in enumerate(data.instance.depots):
            useful: list[tuple[float, float]] = []
            for size in sorted(depot.sizes, key=lambda size: (-size.capacity, size.opening_cost)):
                if not useful or size.opening_cost < useful[0][1]:
                    useful.insert(0, (size.capacity * LOAD_SLACK, size.opening_cost))
            sizes[j] = len(useful)
            capacity[j, : sizes[j]], cost[j, : sizes[j]] = np.transpose(useful)

        n = data.customers
        sample = np.unique(np.linspace(0, n - 1, _SAMPLE).astype(int))
        demand = data.demand[sample] + 1e-9 * data.demand.mean()
        demand *= data.demand.sum() / (demand.sum() or 1)
        loads = np.maximum(demand / (data.vehicle_capacity or 1), 1 / len(sample))
        trip = (data.travel[n:, sample] + data.travel[sample, n:].T) * loads
        fixed = data.instance.open_depots is not None
        prices, scratch = np.zeros(data.depots), np.zeros((3, max(len(sample), data.depots)))
        return cls(
            capacity, cost, sizes, np.ascontiguousarray(trip), demand, fixed, prices, scratch
        )

    def largest(self, count: int | None) -> Ints:
        layout = self.sizes - 1
        layout[np.argsort(-self.capacity.max(axis=1), kind="stable")[count or len(layout) :]] = (
            CLOSED
        )
        return layout


@kernel
def guess(sites: Sites, layout: Ints) -> float:
    """The opening costs, and a Lagrangian bound on sharing out the trips within the capacities."""
    cheapest, chosen, excess = sites.scratch[0], sites.scratch[1], sites.scratch[2]
    n, best, step = len(sites.demand), -np.inf, 0.0
    sites.prices[:] = 0.0
    for _ in range(_PRICE_ROUNDS):
        cheapest[:n], value = np.inf, 0.0
        for depot in range(len(layout)):
            if layout[depot] != CLOSED:
                excess[depot], price = -sites.capacity[depot, layout[depot]], sites.prices[depot]
                value += sites.cost[depot, layout[depot]] + price * excess[depot]
                for i in range(n):
                    cost = sites.trip[depot, i] + price * sites.demand[i]
                    chosen[i] = depot if cost < cheapest[i] else chosen[i]
                    cheapest[i] = cost if cost < cheapest[i] else cheapest[i]
        trips, total = 0.0, 1e-300
        for i in range(n):
            trips, total = trips + cheapest[i], total + sites.demand[i]
            excess[int(chosen[i])] += sites.demand[i]
        step = step or 1.5 * trips / total
        step *= 1.0 if value + trips > best else 0.5
        best, moved = max(best, value + trips), False
        for depot in range(len(layout)):
            if layout[depot] != CLOSED:
                share = excess[depot] / max(sites.capacity[depot, layout[depot]], 1e-9 * total)
                price = max(0.0, sites.prices[depot] + step * min(max(share, -0.5), 0.5))
                moved |= price != sites.prices[depot]
                sites.prices[depot] = price
        if not moved:
            break
    return best


@kernel
def neighbours_of(
    sites: Sites, base: Ints, demand: float, stream: Bits, layouts: Ints, guesses: Floats
) -> None:
    """Fill `layouts` at random. One that cannot hold the demand is guessed at infinity."""
    for number in range(len(layouts)):
        layout = layouts[number]
        for depot in range(len(base)):
            layout[depot] = base[depot]
        for _ in range(1 + int(3 * uniform(stream) ** 2)):
            _change(sites, layout, stream)
        holds = _fit(sites, layout, demand, stream)
        guesses[number] = guess(sites, layout) if holds else np.inf


@inlined
def _pick(layout: Ints, is_open: bool, stream: Bits) -> int:
    """A depot that is open, or one that is closed. `CLOSED` if there is none."""
    count = 0
    for size in layout:
        count += (size != CLOSED) == is_open
    skip = below(stream, count)
    for depot in range(len(layout)):
        if (layout[depot] != CLOSED) == is_open:
            if skip == 0:
                return depot
            skip -= 1
    return CLOSED


@inlined
def _change(sites: Sites, layout: Ints, stream: Bits) -> None:
    """Resize a depot, swap two, close one or open one."""
    old, new = _pick(layout, True, stream), _pick(layout, False, stream)
    kind = below(stream, 3 if sites.count_is_fixed else 5)
    if kind == 0 and old != CLOSED:
        layout[old] = below(stream, sites.sizes[old])
    if kind in (1, 2, 4) and new != CLOSED:
        layout[new] = below(stream, sites.sizes[new])
    if old != CLOSED and (kind == 3 or (kind in (1, 2) and new != CLOSED)):
        layout[old] = CLOSED


@inlined
def _fit(sites: Sites, layout: Ints, demand: float, stream: Bits) -> bool:
    """Enlarge depots until they hold the demand; or, as often as not, shrink them while they do."""
    spare, opened = -demand, 0
    for depot in range(len(layout)):
        if layout[depot] != CLOSED:
            spare, opened = spare + sites.capacity[depot, layout[depot]], opened + 1
    shrink = uniform(stream) < 0.5
    for _ in range(8 * opened):
        depot = _pick(layout, True, stream)
        size = layout[depot] + (1 if spare < 0 else -1)
        if 0 <= size < sites.sizes[depot]:
            change = sites.capacity[depot, size] - sites.capacity[depot, layout[depot]]
            if spare < 0 or (shrink and spare + change >= 0):
                layout[depot], spare = size, spare + change
    return opened > 0 and spare >= 0
