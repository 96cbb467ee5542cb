"""Many routes as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.sizing.data import Tour

Stops = NDArray[np.int16]
HOME = -1
"""A route's depot, among its stops. Arrays by place have it last."""


class Routes(NamedTuple):
    depot: Ints
    stops: Stops
    """By route: its customers, and then `HOME` to the end of the row, at least once."""

    @classmethod
    def of(cls, tours: Sequence[Tour]) -> "Routes":
        width = 1 + max((len(tour.customers) for tour in tours), default=0)
        stops = np.full((len(tours), width), HOME, np.int16)
        for row, tour in zip(stops, tours, strict=True):
            row[: len(tour.customers)] = tour.customers
        return cls(np.array([tour.depot for tour in tours], np.int64), stops)

    @classmethod
    def joined(cls, parts: Sequence["Routes"]) -> "Routes":
        width = max((part.stops.shape[1] for part in parts), default=1)
        stops, at = np.full((sum(part.size for part in parts), width), HOME, np.int16), 0
        for part in parts:
            stops[at : at + part.size, : part.stops.shape[1]] = part.stops
            at += part.size
        depots = np.concatenate([np.empty(0, np.int64), *(part.depot for part in parts)])
        return cls(depots, np.ascontiguousarray(stops[:, : 1 + (stops != HOME).any(axis=0).sum()]))

    @property
    def size(self) -> int:
        return len(self.depot)

    def chosen(self, which: Ints | Flags) -> "Routes":
        return Routes(self.depot[which], self.stops[which])

    def arcs(self) -> tuple[Ints, Ints, Ints]:
        """The route, the start and the end of every arc."""
        before = np.roll(self.stops, 1, axis=1)
        used = (self.stops != HOME) | (before != HOME)
        return used.nonzero()[0], before[used].astype(np.int64), self.stops[used].astype(np.int64)

    def total(self, by_arc: Floats | Flags) -> Floats:
        """Each route's sum of an array by depot, start and end."""
        route, start, end = self.arcs()
        return np.bincount(route, by_arc[self.depot[route], start, end], self.size).astype(float)

    def keys(self) -> list[tuple[int, bytes]]:
        rows = (row.tobytes().rstrip(b"\xff") for row in self.stops)
        return list(zip(self.depot.tolist(), rows, strict=True))
