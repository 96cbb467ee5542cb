"""Every subset's cheapest tour under windows and limits, by labels. This is not in the paper.

With times, a longer path through the same customers may be the only one that can go on. So each
subset and last customer keeps all paths that no other beats in distance and in every time.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TooLargeError
from lrpbench.algorithms.routing.route_limits import RouteLimits
from lrpbench.algorithms.sizing.data import SizingData

_PATHS_PER_ROUTE = 5
"""The limit on paths is this multiple of `most_routes`."""


class Path(NamedTuple):
    """A path from the depot. If it leaves at t, it is done at max(t + duration, done)."""

    distance: float
    duration: float
    done: float
    latest: float
    """The latest time at which it may leave."""
    customers: tuple[int, ...]

    def beats(self, other: "Path") -> bool:
        return (
            self.distance <= other.distance
            and self.duration <= other.duration
            and self.done <= other.done
            and self.latest >= other.latest
        )

    @property
    def shortest_duration(self) -> float:
        """Its time with waiting, if it leaves as late as it may."""
        return max(self.duration, self.done - self.latest)


class PricedTour(NamedTuple):
    cost: float
    customers: tuple[int, ...]


def shortest_tours(
    data: SizingData, limits: RouteLimits, budget: Budget, most_routes: int
) -> dict[tuple[tuple[int, ...], int, int], PricedTour]:
    """The cheapest tour, by its sorted customers, its depot and its type."""
    found: dict[tuple[tuple[int, ...], int, int], PricedTour] = {}
    walker = _Walker(data, limits, budget, most_routes)
    for depot, allowed in enumerate(limits.allowed()):
        types = {kind: limits.vehicles[kind].item() for kind in np.flatnonzero(allowed).tolist()}
        handling = float(limits.sites["unit_cost"][depot])
        for subset, load, tour in walker.tours_from(depot) if types else ():
            for kind, (capacity, fixed_cost, rate, longest, shift, *_) in types.items():
                if (
                    load <= capacity
                    and tour.distance <= longest
                    and tour.shortest_duration <= shift
                ):
                    cost = fixed_cost + rate * tour.distance + handling * load
                    if (key := (subset, depot, kind)) not in found or cost < found[key].cost:
                        found[key] = PricedTour(cost, tour.customers[:-1])
            if len(found) > most_routes:
                raise walker.too_many
    return found


class _Walker:
    def __init__(self, data: SizingData, limits: RouteLimits, budget: Budget, most: int) -> None:
        self.too_many = TooLargeError(f"there are too many routes to list; most_routes is {most:,}")
        if data.customers**2 > (paths := _PATHS_PER_ROUTE * most):
            raise self.too_many
        self._data, self._limits, self._budget, self._paths_left = data, limits, budget, paths
        times = limits.times if len(limits.times) else data.travel * limits.time_per_cost
        self._travel, self._times = data.travel.tolist(), times.tolist()
        self._visits = limits.visits.tolist() if limits.timed else [(0, np.inf, 0)] * len(times)

    def tours_from(self, depot: int) -> Iterator[tuple[tuple[int, ...], float, Path]]:
        """Each closed path that may be a subset's best, with that subset and its load."""
        home, demands = self._data.customers + depot, self._data.demand.tolist()
        vehicles = self._limits.vehicles[self._limits.allowed()[depot]]
        capacity, shift = vehicles["capacity"].max(), vehicles["max_duration"].max()
        longest = min(vehicles["max_distance"].max(), self._data.ceiling)
        opens, closes, _ = self._visits[home]
        level = {(tuple[int, ...](), home): [Path(0.0, 0.0, opens, closes, ())]}
        while level:
            longer: dict[tuple[tuple[int, ...], int], list[Path]] = {}
            for (subset, last), paths in level.items():
                self._budget.check()
                load = sum(demands[each] for each in subset)
                for path in paths if subset else ():
                    if (tour := self._extended(path, last, home)) and tour.distance <= longest:
                        yield subset, load, tour
                for end, demand in enumerate(demands):
                    if load + demand <= capacity and end not in subset:
                        for path in filter(None, (self._extended(p, last, end) for p in paths)):
                            if path.distance <= longest and path.shortest_duration <= shift:
                                key = tuple(sorted((*subset, end))), end
                                self._keep(path, longer.setdefault(key, []))
            level = longer

    def _extended(self, path: Path, start: int, end: int) -> Path | None:
        (earliest, latest, service), way = self._visits[end], self._times[start][end]
        if path.done + way > latest:
            return None
        return Path(
            path.distance + self._travel[start][end],
            path.duration + way + service,
            max(path.done + way, earliest) + service,
            min(path.latest, latest - way - path.duration),
            (*path.customers, end),
        )

    def _keep(self, path: Path, rivals: list[Path]) -> None:
        if not any(rival.beats(path) for rival in rivals):
            rivals[:] = [*(rival for rival in rivals if not path.beats(rival)), path]
            self._paths_left -= 1
            if self._paths_left < 0:
                raise self.too_many
