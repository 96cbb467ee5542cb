"""A checked solution on the Earth as GeoJSON, by RFC 7946."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from lrpbench.harness.drawing.maps import has_coordinates
from lrpbench.harness.results.accounts import Account, Accounts
from lrpbench.problems.geometry import Located, Place
from lrpbench.problems.problem import Check, Instance
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError

Position = list[float]


def require_on_earth(instance: Instance, name: object = "GeoJSON") -> Located:
    if isinstance(instance, Located) and instance.on_earth and has_coordinates(instance):
        return instance
    raise InputError(
        f"{name}: cannot be written, because the instance has no latitudes and longitudes"
    )


def feature_collection(instance: Instance, solution: Solution, finding: Check) -> dict[str, Any]:
    """List routes, then customers, then depots, so that a viewer draws the depots on top."""
    places, accounts = require_on_earth(instance).places(), Accounts.of(instance, solution, finding)
    features = []
    visits: dict[str, dict[str, object]] = {}
    for number, (route, account) in enumerate(zip(solution.routes, accounts.routes, strict=True)):
        stops = [stop.customer for stop in route.stops]
        lines = _cut_at_the_date_line([_position(places.rows[r]) for r in places.visited_by(route)])
        shape = ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
        where = {"route": number, "depot": route.depot}
        features.append(_feature(*shape, kind="route", **where, stops=stops, **_known(account)))
        visits |= {name: where | {"stop": rank} for rank, name in enumerate(stops, start=1)}
    for name, row in places.customers.items():
        spot = _position(places.rows[row])
        features.append(_feature("Point", spot, kind="customer", id=name, **visits.get(name, {})))
    for name, row in places.depots.items():
        facts = _known(accounts.depots[name]) if name in accounts.depots else {}
        spot, is_open = _position(places.rows[row]), name in accounts.depots
        features.append(_feature("Point", spot, kind="depot", id=name, open=is_open, **facts))
    return {"type": "FeatureCollection", "features": features}


def _feature(shape: str, coordinates: Sequence[Any], /, **properties: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _known(account: Account) -> dict[str, float]:
    return {name: value for name, value in account._asdict().items() if value is not None}


def _position(place: Place) -> Position:
    return [place.x or 0.0, place.y or 0.0]


def _cut_at_the_date_line(path: Sequence[Position]) -> list[list[Position]]:
    """Cut a line where it crosses the date line, as section 3.1.9 of RFC 7946 asks."""
    lines = [[path[0]]]
    for (west, south), (east, north) in pairwise(path):
        if abs(east - west) > 180:
            edge, span = math.copysign(180.0, west), 360 - abs(east - west)
            latitude = south + (north - south) * (abs(edge - west) / span if span else 0.0)
            lines[-1].append([edge, latitude])
            lines.append([[-edge, latitude]])
        lines[-1].append([east, north])
    return lines
