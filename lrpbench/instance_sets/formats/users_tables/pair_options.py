"""What spreadsheets do not hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from lrpbench.support.errors import InputError, unknown_name
from lrpbench.support.numerals import parse_number
from lrpbench.support.sheets import Source


@dataclass(frozen=True)
class Settings:
    """The settings of a pair of spreadsheets. Each is an option of the same name."""

    vehicle_capacity: float | None = None
    problem: str | None = None
    vehicles: int | None = None
    vehicle_cost: float | None = None
    cost_per_distance: float | None = None
    scale: float | None = None
    rounding: str | None = None
    cost_per_km: float | None = None
    detour: float | None = None
    matrix: "Source | None" = None
    two_way: bool = False
    columns: Mapping[str, str] | None = None

    def amount(self, name: str, default: float) -> float:
        value = getattr(self, name)
        return default if value is None else parse_number(str(value), "its value", option(name))

    def fleet(self) -> dict[str, float]:
        if self.problem not in (None, *(known := ("sizing", "pricing"))):
            raise unknown_name("problem for spreadsheets", str(self.problem), known)
        if self.vehicle_capacity is None:
            raise InputError("spreadsheets need --vehicle-capacity too")
        capacity = self.amount("vehicle_capacity", 0)
        if self.problem != "pricing":
            if self.vehicles is not None:
                raise InputError(
                    "--vehicles is for --problem pricing; otherwise the fleet is unlimited"
                )
            return {"capacity": capacity, "fixed_cost": self.amount("vehicle_cost", 0)}
        if self.vehicles is None or self.vehicle_cost is not None:
            raise InputError("--problem pricing needs --vehicles, and has no --vehicle-cost")
        return {"capacity": capacity, "count": int(self.amount("vehicles", 0))}

    def distance(self) -> dict[str, Any]:
        if self.rounding not in (None, *(rules := ("none", "ceil", "floor", "nearest"))):
            raise unknown_name("rounding", str(self.rounding), rules)
        if self.two_way and self.matrix is None:
            raise InputError("--two-way is for a --matrix")
        if (detour := self.amount("detour", 1)) < 1:
            raise InputError(f"--detour is a factor of at least 1, such as 1.3, not {detour:g}")
        return {"scale": detour * self.amount("scale", 1), "rounding": self.rounding or "none"}

    def price(self, unit: str) -> float:
        """The cost of one `unit` of distance. That unit is empty where nothing names it."""
        if self.cost_per_km is None:
            return self.amount("cost_per_distance", 1)
        if self.cost_per_distance is not None:
            raise InputError("give --cost-per-km or --cost-per-distance, not both")
        if unit not in ("", "km"):
            raise InputError(f"--cost-per-km: the matrix is in {unit}; give --cost-per-distance")
        return self.amount("cost_per_km", 1)


def option(name: str) -> str:
    return "--column" if name == "columns" else f"--{name.replace('_', '-')}"
