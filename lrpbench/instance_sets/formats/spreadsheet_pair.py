"""An instance from two spreadsheets: one of customers, and one of depots."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from lrpbench.problems.pricing import MAX_OFFERS
from lrpbench.problems.problem import MAX_CUSTOMERS, MAX_DEPOTS, Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.problems.sizing import MAX_SIZES
from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.numerals import parse_number
from lrpbench.support.spreadsheets import Row, read_rows

_SIGNED = ("x", "y", "margin")


@dataclass(frozen=True)
class Settings:
    """What the spreadsheets do not hold. Each is an option of the same name."""

    vehicle_capacity: float | None = None
    problem: str | None = None
    vehicles: int | None = None
    vehicle_cost: float | None = None
    cost_per_distance: float | None = None
    scale: float | None = None
    rounding: str | None = None


def read_pair(customers: Path, depots: Path, settings: Settings) -> Instance:
    document = _from_options(settings)
    if priced := document["problem"] == "pricing":
        offers, _ = read_rows(customers, ["id", "x", "y", "demand", "margin"], 40 * MAX_CUSTOMERS)
        document["customers"] = _places(offers, MAX_CUSTOMERS, "offers", MAX_OFFERS)
    else:
        rows, columns = read_rows(customers, ["id", "x", "y", "demand"], MAX_CUSTOMERS)
        if "margin" in columns and settings.problem is None:
            raise InputError(
                f"{customers}: it has a column 'margin'; give --problem pricing to use it,"
                " or --problem sizing to leave it out"
            )
        document["customers"] = _places(rows, MAX_CUSTOMERS)
    rows, _ = read_rows(
        depots, ["id", "x", "y", "capacity", "opening_cost"], MAX_DEPOTS * MAX_SIZES
    )
    document["depots"] = _places(rows, MAX_DEPOTS, "" if priced else "sizes", MAX_SIZES)
    try:
        kind = find_problem(document["problem"]).instance_type
        return msgspec.convert({"name": customers.stem, **document}, kind)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(f"{customers} and {depots}: {error}") from None


def _from_options(settings: Settings) -> dict[str, Any]:
    def amount(name: str, default: float) -> float:
        value = getattr(settings, name)
        option = f"--{name.replace('_', '-')}"
        return default if value is None else parse_number(repr(value), "its value", option)

    problem, rounding = settings.problem or "sizing", settings.rounding or "none"
    if problem not in (known := ("sizing", "pricing")):
        raise unknown_name("problem for spreadsheets", problem, known)
    if rounding not in (rules := ("none", "ceil", "floor", "nearest")):
        raise unknown_name("rounding", rounding, rules)
    if settings.vehicle_capacity is None:
        raise InputError("spreadsheets need --vehicle-capacity too")
    fleet: dict[str, float] = {"capacity": amount("vehicle_capacity", 0)}
    if problem == "sizing":
        if settings.vehicles is not None:
            raise InputError(
                "--vehicles is for --problem pricing; otherwise the fleet is unlimited"
            )
        fleet["fixed_cost"] = amount("vehicle_cost", 0)
    elif settings.vehicles is None or settings.vehicle_cost is not None:
        raise InputError("--problem pricing needs --vehicles, and has no --vehicle-cost")
    else:
        fleet["count"] = int(amount("vehicles", 0))
    return {
        "problem": problem,
        "distance": {"scale": amount("scale", 1), "rounding": rounding},
        "cost_per_distance": amount("cost_per_distance", 1),
        "vehicles": fleet,
    }


def _places(
    rows: Sequence[Row], most: int, choices: str = "", most_choices: int = 1
) -> list[dict[str, Any]]:
    """The rows of one id are its `choices`, such as its sizes. Without those, an id has one row."""
    places: dict[str, dict[str, Any]] = {}
    first_line: dict[str, int] = {}
    for row in rows:
        name = row.cells["id"]
        if not 0 < len(name) <= 200:
            raise InputError(f"{row.where}: the id is {'over 200 letters' if name else 'missing'}")
        values = {key: row.number(key, key in _SIGNED) for key in row.cells if key != "id"}
        point = {"id": name, "x": values.pop("x"), "y": values.pop("y")}
        if name not in places:
            if len(places) == most:
                raise InputError(f"{row.where}: more ids than the limit of {most:,}")
            places[name] = point | ({choices: [values]} if choices else values)
            first_line[name] = row.line
            continue
        repeated = f"{row.where}: duplicate id: {name!r} is also on line {first_line[name]}"
        if not choices:
            raise InputError(repeated)
        if not point.items() <= places[name].items():
            raise InputError(f"{repeated}, with other coordinates")
        if values in places[name][choices]:
            raise InputError(f"{repeated}, and one of its rows has the same values")
        if len(places[name][choices]) == most_choices:
            raise InputError(
                f"{row.where}: {name!r} has more {choices} than the limit of {most_choices}"
            )
        places[name][choices].append(values)
    return list(places.values())
