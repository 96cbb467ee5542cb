"""Where a command's instance comes from: a name, a file, or two spreadsheets."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from lrpbench.harness import api
from lrpbench.instance_sets.formats.spreadsheet_pair import Settings, read_pair
from lrpbench.problems.problem import Instance
from lrpbench.support.errors import InputError

Name = Annotated[
    str | None,
    Argument(metavar="[INSTANCE]", help="A file, SET/NAME, or a NAME that is unique."),
]
Customers = Annotated[
    Path | None, Option(metavar="FILE.csv", help="id,x,y,demand; for pricing also margin.")
]
Depots = Annotated[Path | None, Option(metavar="FILE.csv", help="id,x,y,capacity,opening_cost.")]
VehicleCapacity = Annotated[float | None, Option(metavar="Q", help="With spreadsheets.")]
Problem = Annotated[
    str | None, Option(metavar="NAME", help="With spreadsheets: sizing, the default, or pricing.")
]
Vehicles = Annotated[int | None, Option(metavar="N", help="With spreadsheets, for pricing.")]
VehicleCost = Annotated[
    float | None, Option(metavar="COST", help="With spreadsheets: of a route. Default: 0.")
]
CostPerDistance = Annotated[
    float | None, Option(metavar="COST", help="With spreadsheets. Default: 1.")
]
Scale = Annotated[
    float | None, Option(metavar="FACTOR", help="With spreadsheets: of distances, before rounding.")
]
Rounding = Annotated[
    str | None, Option(metavar="RULE", help="With spreadsheets: none, ceil, floor or nearest.")
]


def instance_of(
    name: str | None,
    customers: Path | None,
    depots: Path | None,
    settings: Settings,
    data: Path | None,
) -> Instance:
    if name is None and customers and depots:
        return read_pair(customers, depots, settings)
    if name is None or customers or depots:
        raise InputError("give either an INSTANCE, or both --customers and --depots")
    for option, value in vars(settings).items():
        if value is not None:
            raise InputError(f"--{option.replace('_', '-')} is for spreadsheets, not for {name}")
    return api.load_instance(name, data=data)
