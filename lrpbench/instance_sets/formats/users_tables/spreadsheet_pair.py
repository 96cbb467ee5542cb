"""An instance from two spreadsheets, one of customers and one of depots, and perhaps a matrix."""

from collections.abc import Sequence
from typing import Any

import msgspec

from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.pair_options import Settings
from lrpbench.instance_sets.formats.users_tables.place_columns import EARTH, PLANE
from lrpbench.instance_sets.formats.users_tables.place_tables import (
    Entry,
    PlaceTable,
    read_places,
    same_unit,
)
from lrpbench.instance_sets.formats.users_tables.road_matrix import read_matrix
from lrpbench.problems.geometry import Located
from lrpbench.problems.pricing import MAX_OFFERS
from lrpbench.problems.problem import MAX_CUSTOMERS, MAX_DEPOTS, Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.problems.roads import cut_off
from lrpbench.problems.sizing import MAX_SIZES
from lrpbench.support.errors import InputError, listed, note, warn
from lrpbench.support.sheets import Source, file_of


def read_pair(customers: Source, depots: Source, settings: Settings) -> Instance:
    fleet, distance = settings.fleet(), settings.distance()
    problem, choices = settings.problem or "sizing", Choices(settings.columns or {})
    priced, matrix = problem == "pricing", settings.matrix
    wants, most = (
        (["demand", "margin"], 40 * MAX_CUSTOMERS) if priced else (["demand"], MAX_CUSTOMERS)
    )
    buyers = read_places(customers, "customers", wants, choices, matrix is not None, most)
    if settings.problem is None and "margin" in buyers.header.names:
        raise InputError(
            f"{buyers.header.sheet.name}: it has a column 'margin'; give --problem pricing to use"
            " it, or --problem sizing to leave it out"
        )
    holds = ["capacity", "opening_cost", "must_open"]
    sites = read_places(
        depots, "depots", holds, choices, matrix is not None, MAX_DEPOTS * MAX_SIZES
    )
    places = {
        "depots": _places(sites.entries, MAX_DEPOTS, "" if priced else "sizes", MAX_SIZES),
        "customers": _places(buyers.entries, MAX_CUSTOMERS, "offers" if priced else "", MAX_OFFERS),
    }
    everyone = [*places["depots"], *places["customers"]]
    axes = _common_axes(buyers, sites, everyone, matrix is not None)
    unit = "km" if axes is EARTH else ""
    if axes is EARTH:
        distance["coordinates"] = "degrees"
    if matrix is not None:
        distance["matrix"], unit = read_matrix(
            matrix, everyone, axes is EARTH, choices, settings.two_way
        )
    choices.require_all_used()
    for table in (buyers, sites):
        if table.unused:
            names = listed(table.unused, most=40)
            note(f"{table.header.sheet.name}: the plan ignores the columns {names}")

    path = file_of(customers)[0]
    document = {
        "problem": problem,
        "name": path.stem if path else "customers",
        "distance": distance,
        "cost_per_distance": settings.price(unit),
        "vehicles": fleet,
        **places,
        **_units(buyers, sites, unit * (settings.scale is None)),
    }
    try:
        instance = msgspec.convert(document, find_problem(problem).instance_type)
    except (msgspec.ValidationError, UnicodeError) as error:
        names = f"{buyers.header.sheet.name} and {sites.header.sheet.name}"
        raise InputError(f"{names}: {error}") from None
    if priced and isinstance(instance, Located) and (unserved := cut_off(instance)):
        note(unserved)
    return instance


def _common_axes(
    buyers: PlaceTable, sites: PlaceTable, places: Sequence[dict[str, Any]], has_matrix: bool
) -> tuple[str, str] | None:
    names = buyers.header.sheet.name, sites.header.sheet.name
    if buyers.axes != sites.axes:
        first, second = (" and ".join(t.axes or ["no coordinates"]) for t in (buyers, sites))
        mismatch = f"{names[0]} has {first}, but {names[1]} has {second}"
        if not has_matrix:
            raise InputError(f"{mismatch}; if x and y are degrees, say so with --column")
        note(f"{mismatch}, so the coordinates are left out")
        for place in places:
            place["x"] = place["y"] = None
        return None
    if buyers.axes is PLANE and not has_matrix and _look_like_degrees(places):
        note(
            f"{names[0]}: x and y look like degrees, but are read as a plane. If they are degrees,"
            " give --column longitude=x --column latitude=y, or the other way round"
        )
    return buyers.axes


def _look_like_degrees(places: Sequence[dict[str, Any]]) -> bool:
    """Whether x and y are in range, have decimals, and fill no square from the origin."""
    axes = [[place[axis] for place in places] for axis in PLANE]
    narrow, wide = sorted(max(map(abs, values)) for values in axes)
    fine = sum(round(value, 1) != value for values in axes for value in values)
    from_the_origin = all(0 <= min(values) <= 0.15 * max(values) for values in axes)
    return narrow <= 90 and 1 < wide <= 180 and fine >= len(places) and not from_the_origin


def _units(buyers: PlaceTable, sites: PlaceTable, distance: str) -> dict[str, dict[str, str]]:
    wanted, held = buyers.units["demand"], sites.units.get("capacity", "")
    if wanted and held and not same_unit(wanted, held):
        warn(f"the demand is in {wanted!r} and the capacity in {held!r}, but nothing is converted")
    units = {
        "distance": distance,
        "load": wanted or held,
        "money": sites.units.get("opening_cost", ""),
    }
    return {"units": units} if any(units.values()) else {}


def _places(
    entries: Sequence[Entry], most: int, choices: str, most_choices: int
) -> list[dict[str, Any]]:
    """The rows of one id are its `choices`, such as its sizes. Without those, an id has one row."""
    places: dict[str, dict[str, Any]] = {}
    first_line: dict[str, int] = {}
    for row, point, values in entries:
        name, required = point["id"], values.pop("must_open", None)
        repeated = f"{row.where}: duplicate id: {name!r} is also on line {first_line.get(name)}"
        if name not in places:
            if len(places) == most:
                raise InputError(f"{row.where}: more ids than the limit of {most:,}")
            places[name] = point | ({choices: [values]} if choices else values)
            first_line[name] = row.line
        elif not choices:
            raise InputError(repeated)
        elif not point.items() <= places[name].items():
            raise InputError(f"{repeated}, with other coordinates")
        elif values in places[name][choices]:
            raise InputError(f"{repeated}, and one of its rows has the same values")
        elif len(places[name][choices]) == most_choices:
            raise InputError(
                f"{row.where}: {name!r} has more {choices} than the limit of {most_choices}"
            )
        else:
            places[name][choices].append(values)
        if required is not None and places[name].setdefault("must_open", required) != required:
            raise InputError(f"{row.where}: the rows of {name!r} disagree on whether it must open")
    return list(places.values())
