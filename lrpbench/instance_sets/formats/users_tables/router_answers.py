"""The saved answer of OSRM's table service, or of Valhalla's matrix service."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import msgspec

from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Lengths
from lrpbench.problems.geometry import great_circle
from lrpbench.problems.problem import Amount, Number
from lrpbench.support.cell_values import folded
from lrpbench.support.errors import InputError, note
from lrpbench.support.json_files import convert, parse_object

_FARTHEST_ROAD = 2.0
"""Kilometres by which a router may have moved a place onto a road, beyond what it states."""
_SAME_SPOT = 0.002
_KINDS = {"distance": "distances", "duration": "durations", "time": "durations"}


class _Waypoint(msgspec.Struct):
    location: tuple[Number, Number] | None = None
    """OSRM's longitude and latitude, on the road, and the metres from there to the request's."""
    distance: Number = 0.0
    lon: Number | None = None
    lat: Number | None = None


class _Tables(msgspec.Struct):
    distances: list[list[Amount | None]] | None = None
    durations: list[list[Amount | None]] | None = None


class _Trip(msgspec.Struct):
    from_index: int
    to_index: int
    distance: Amount | None = None
    time: Amount | None = None


class _Verbose(msgspec.Struct):
    sources_to_targets: list[list[_Trip]]


def read_answer(
    text: str, path: Path, places: Sequence[dict[str, Any]], on_earth: bool, choices: Choices
) -> tuple[Lengths, str]:
    """Distances come in kilometres, and durations in minutes."""
    answer = parse_object(text, path)
    tables, kilometres = _tables(answer, path)
    wanted = choices.heading("", "value") or ("distance" if tables.distances else "duration")
    kind = _KINDS.get(wanted.casefold().removesuffix("s"), "")
    if not (table := getattr(tables, kind, None)):
        raise InputError(f"{path}: it has no table of {wanted!r}, as OSRM and Valhalla return one")
    choices.use("", "value")
    if {len(table), *map(len, table)} != {len(places)}:
        raise InputError(
            f"{path}: its table is {len(table)} by {max(map(len, table))}, but there are"
            f" {len(places)} places; ask for all of them, as sources and as destinations"
        )
    unit, factor = ("km", kilometres) if kind == "distances" else ("minutes", 1 / 60)
    has_both = unit == "km" and tables.durations
    other = "; --column value=duration takes the durations" if has_both else ""
    note(f"{path}: its {kind} are used, in {unit}{other}")
    if isinstance(guessed := answer.get("fallback_speed_cells"), list) and guessed:
        note(f"{path}: for {len(guessed):,} trips OSRM found no road, and gives a straight line")

    sides = [answer.get("sources"), answer.get("destinations") or answer.get("targets")]
    if on_earth and all(sides):
        starts, ends = (_matched(_waypoints(side, path), places, path) for side in sides)
    else:
        note(
            f"{path}: its places are taken to be the depots and then the customers, in their order"
        )
        starts = ends = list(range(len(places)))
    rows = ([table[start][end] for end in ends] for start in starts)
    return [[None if value is None else value * factor for value in row] for row in rows], unit


def _tables(answer: dict[str, Any], path: Path) -> tuple[_Tables, float]:
    """The answer's tables, and the kilometres in its unit of distance."""
    if folded(str(answer.get("code", "ok"))) != "ok" or "error" in answer:
        fault = answer.get("message") or answer.get("error") or answer["code"]
        raise InputError(f"{path}: the router answered with an error: {str(fault)[:200]}")
    if (trips := answer.get("sources_to_targets")) is None:
        return convert(answer, _Tables, path), 0.001
    kilometres = 1.609344 if answer.get("units") in ("mi", "miles") else 1.0
    if isinstance(trips, dict):
        return convert(trips, _Tables, path), kilometres
    rows = convert(answer, _Verbose, path).sources_to_targets
    for start, row in enumerate(rows):
        row.sort(key=lambda trip: trip.to_index)
        if any((trip.from_index, trip.to_index) != (start, end) for end, trip in enumerate(row)):
            raise InputError(
                f"{path}: not in order of from_index - at `$.sources_to_targets[{start}]`"
            )
    distances = [[trip.distance for trip in row] for row in rows]
    return _Tables(distances, [[trip.time for trip in row] for row in rows]), kilometres


def _waypoints(side: Any, path: Path) -> list[_Waypoint]:
    nested = isinstance(side, list) and all(isinstance(each, list) for each in side)
    return convert(list(chain(*side)) if nested else side, list[_Waypoint], path)


def _matched(waypoints: list[_Waypoint], places: Sequence[dict[str, Any]], path: Path) -> list[int]:
    """The waypoint of each place. Those at one address keep their order."""
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    if len(waypoints) != len(places):
        raise InputError(f"{path}: it lists {len(waypoints)} locations, for {len(places)} places")
    spots = [each.location or (each.lon or 0.0, each.lat or 0.0) for each in waypoints]

    def misfit(place: dict[str, Any], at: int) -> float:
        moved = great_circle((place["x"], place["y"]), spots[at])
        return abs(moved - waypoints[at].distance / 1000)

    order = list(range(len(places)))
    if max(map(misfit, places, order)) > _SAME_SPOT:
        ours = np.array([complex(place["x"], place["y"]) for place in places])
        gaps = np.array([complex(*spot) for spot in spots]) - ours[:, None]
        east = ((gaps.real + 180) % 360 - 180) * np.cos(np.radians(ours.imag))[:, None]
        apart = np.hypot(east, gaps.imag) * great_circle((0, 0), (0, 1))
        misfits = np.abs(apart - [each.distance / 1000 for each in waypoints])
        order = linear_sum_assignment(misfits**2 - np.eye(len(order)) * _SAME_SPOT**2)[1].tolist()
    for place, at in zip(places, order, strict=True):
        if misfit(place, at) > _FARTHEST_ROAD:
            raise InputError(
                f"{path}: none of its locations is at {place['id']!r}; was it made for other"
                " places, or with latitude and longitude swapped?"
            )
    return order
