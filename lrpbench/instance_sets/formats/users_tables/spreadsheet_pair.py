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
from lrpbench.instance_sets.formats.users_tables.wanted_columns import (
    Wanted,
    fleet_keys,
    spreadsheet_problems,
    wanted_columns,
)
from lrpbench.problems.geometry import Located
from lrpbench.problems.problem import MAX_CUSTOMERS, MAX_DEPOTS, Instance, Problem
from lrpbench.problems.roads import cut_off
from lrpbench.support.errors import InputError, listed, note, warn
from lrpbench.support.json_files import convert
from lrpbench.support.sheets import Source, file_of


def read_pair(customers: Source, depots: Source, settings: Settings) -> Instance:
    problem, fleet, distance = settings.chosen_problem(), settings.fleet(), settings.distance()
    of_buyers, of_sites = (wanted_columns(problem, table) for table in ("customers", "depots"))
    choices = Choices(settings.columns or {}, [*of_buyers.others, *of_sites.others])
    matrix, most = settings.matrix, min(40, of_buyers.most_choices) * MAX_CUSTOMERS
    buyers = read_places(customers, "customers", of_buyers, choices, matrix is not None, most)
    if settings.problem is None:
        _refuse_another_problems_columns(buyers, problem)
    most = MAX_DEPOTS * max(200, of_sites.most_choices)
    sites = read_places(depots, "depots", of_sites, choices, matrix is not None, most)
    places = {
        "depots": _places(sites.entries, MAX_DEPOTS, of_sites),
        "customers": _places(buyers.entries, MAX_CUSTOMERS, of_buyers),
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
        "problem": problem.name,
        "name": path.stem if path else "customers",
        "distance": distance,
        "cost_per_distance": settings.price(unit),
        **({"vehicles": fleet} if fleet_keys(problem) else {}),
        **places,
        **_units(buyers, sites, unit if settings.scale is None else ""),
    }
    settings.add_fields(document)
    names = f"{buyers.header.sheet.name} and {sites.header.sheet.name}"
    for field in msgspec.structs.fields(problem.instance_type):
        if field.required and field.name not in document:
            raise InputError(f"--problem {problem.name} needs --field {field.name}=VALUE")
    instance = convert(document, problem.instance_type, names)
    # Where every customer must be served, the result says that there is no solution.
    optional = isinstance(instance, Located) and cut_off(instance)
    if optional and problem.obstacle(instance) is None:
        note(optional)
    return instance


def _refuse_another_problems_columns(buyers: PlaceTable, default: Problem) -> None:
    usual = wanted_columns(default, "customers").roles
    for other in (each for each in spreadsheet_problems().values() if each.origin is None):
        for role in wanted_columns(other, "customers").roles:
            if role not in usual and role in buyers.header.names:
                raise InputError(
                    f"{buyers.header.sheet.name}: it has a column {role!r}; give --problem"
                    f" {other.name} to use it, or --problem {default.name} to leave it out"
                )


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
    wanted, held = buyers.units.get("demand", ""), sites.units.get("capacity", "")
    if wanted and held and not same_unit(wanted, held):
        warn(f"the demand is in {wanted!r} and the capacity in {held!r}, but nothing is converted")
    units = {
        "distance": distance,
        "load": wanted or held,
        "money": sites.units.get("opening_cost", ""),
    }
    return {"units": units} if any(units.values()) else {}


def _places(entries: Sequence[Entry], most: int, wanted: Wanted) -> list[dict[str, Any]]:
    """The rows of one id are its choices, such as its sizes. Without those, an id has one row."""
    choices, most_choices = wanted.choices, wanted.most_choices
    places: dict[str, dict[str, Any]] = {}
    first_line: dict[str, int] = {}
    for row, point, values in entries:
        name, keys = point["id"], [key for key in values if key not in wanted.of_a_choice]
        own = {key: values.pop(key) for key in keys if choices or key == "must_open"}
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
        for key, value in own.items():
            given = value is not None or key != "must_open"
            if given and places[name].setdefault(key, value) != value:
                what = "whether it must open" if key == "must_open" else f"its {key}"
                raise InputError(f"{row.where}: the rows of {name!r} disagree on {what}")
    return list(places.values())
