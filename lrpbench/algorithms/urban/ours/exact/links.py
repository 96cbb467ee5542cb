"""The variables: a link is an edge where costs are symmetric, and otherwise an arc."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.kernels.arrays import Flags, Floats, Ints
from lrpbench.algorithms.urban.data import UrbanData

_MOST_LINKS = 500_000


class Links:
    """A route has at least two customers, so it uses no link twice."""

    def __init__(self, data: UrbanData) -> None:
        self.customers, self.places = n, places = data.customers, len(data.travel)
        self.directed = not np.array_equal(data.travel, data.travel.T)
        edges = n * (n - 1) // 2 + n * data.sites
        if (count := 2 * edges if self.directed else edges) > _MOST_LINKS:
            raise TooLargeError(f"the model needs {count:,} links; the limit is {_MOST_LINKS:,}")
        exists = ~np.tri(places, dtype=bool) & (np.arange(places) < n)[:, None]
        self.start, self.end = (exists | exists.T if self.directed else exists).nonzero()
        self.cost: Floats = data.travel[self.start, self.end]
        self.site: Ints = np.maximum(self.start, self.end) - n
        """The site of each link. It is negative for a link between two customers."""

    def among(self, links: Ints, places: Ints | list[int]) -> Ints:
        inside = np.zeros(self.places, bool)
        inside[places] = True
        return np.asarray(links[inside[self.start[links]] & inside[self.end[links]]])


class Cut(NamedTuple):
    links: Ints
    most: int
    """The most of those links that a solution may use."""


@dataclass(frozen=True)
class Node:
    """The solutions with so many `routes` that use all the `forced` links, and none but `links`."""

    routes: int
    links: Ints
    forced: tuple[int, ...] = ()
    opened: tuple[int, ...] = ()
    """The sites that count as open."""
    cuts: tuple[Cut, ...] = ()

    def keeping(self, kept: Flags) -> "Node":
        return replace(self, links=self.links[kept])
