"""Places and distances, as the checkers compute them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, Protocol

from msgspec import UNSET, UnsetType

from lrpbench.problems.problem import (
    MAX_MATRIX_PLACES,
    Amount,
    Instance,
    Number,
    Part,
    require_distinct_ids,
)
from lrpbench.problems.solution import Route

Coordinate = Number | None
"""None only in an instance that has a matrix."""


class Place(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def x(self) -> float | None: ...
    @property
    def y(self) -> float | None: ...


class Places(NamedTuple):
    """All places in the order of a matrix, and the position of each depot and customer by id."""

    rows: Sequence[Place]
    depots: dict[str, int]
    customers: dict[str, int]

    @classmethod
    def of(cls, depots: Sequence[Place], customers: Sequence[Place]) -> "Places":
        return cls(
            (*depots, *customers),
            require_distinct_ids("depots", (depot.id for depot in depots)),
            require_distinct_ids("customers", (c.id for c in customers), first=len(depots)),
        )

    def visited_by(self, route: Route) -> list[int]:
        home = self.depots[route.depot]
        return [home, *(self.customers[stop.customer] for stop in route.stops), home]


class Distance(Part, frozen=True):
    """The length of an arc is `rounding(scale x distance)`; `nearest` rounds .5 up."""

    scale: Amount = 1.0
    rounding: Literal["none", "ceil", "floor", "nearest"] = "none"
    matrix: tuple[tuple[Amount, ...], ...] | UnsetType = UNSET
    """The distance from each place to each other. Without it, distances are Euclidean."""


class Located(Instance, kw_only=True, frozen=True):
    """An instance whose vehicles travel between places."""

    distance: Distance = Distance()
    cost_per_distance: Amount = 1.0

    def places(self) -> Places:
        raise NotImplementedError

    def __post_init__(self) -> None:
        rows, matrix = self.places().rows, self.distance.matrix
        if matrix is UNSET:
            for place in rows:
                if place.x is None or place.y is None:
                    raise ValueError(f"{place.id!r} needs x and y, unless `distance` has a matrix")
            return
        if len(rows) > MAX_MATRIX_PLACES:
            raise ValueError(
                f"{len(rows):,} places, but the limit with a matrix is {MAX_MATRIX_PLACES:,}"
                " - at `$.distance.matrix`"
            )
        for index, line in [("", matrix), *((f"[{n}]", row) for n, row in enumerate(matrix))]:
            if len(line) != len(rows):
                raise ValueError(
                    f"expected {len(rows)} entries, one for each place, found {len(line)}"
                    f" - at `$.distance.matrix{index}`"
                )

    def asymmetric_pair(self) -> tuple[str, str] | None:
        """The ids of two places whose distance depends on the direction, if there are any."""
        rows, matrix = self.places().rows, self.distance.matrix or ()
        for start, (out, back) in enumerate(zip(matrix, zip(*matrix, strict=True), strict=True)):
            if out != back:
                end = next(end for end, length in enumerate(out) if length != back[end])
                return rows[start].id, rows[end].id
        return None


def arc_length(rule: Distance, rows: Sequence[Place], start: int, end: int) -> float:
    if rule.matrix is not UNSET:
        distance = 0.0 if start == end else rule.matrix[start][end]
    else:
        a, b = rows[start], rows[end]
        dx, dy = a.x - b.x, a.y - b.y  # type: ignore[operator]
        # Not hypot: its last bit differs between libraries, and rounding would magnify that.
        distance = math.sqrt(dx * dx + dy * dy)
    length = rule.scale * distance
    match rule.rounding:
        case "none":
            return length
        case "ceil":
            return math.ceil(length)
        case "floor":
            return math.floor(length)
        case "nearest":
            return math.floor(length + 0.5)


def travel_cost(instance: Located, routes: Iterable[Route]) -> float:
    places = instance.places()
    return instance.cost_per_distance * math.fsum(
        arc_length(instance.distance, places.rows, start, end)
        for route in routes
        for start, end in pairwise(places.visited_by(route))
    )
