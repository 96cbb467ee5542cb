"""Tables 1 and 2, which describe the instances, and the evidence against Table 1's misprints."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Run,
    Table,
    by_name,
    on_every,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.claims import OURS
from lrpbench.table_definitions.ahmadi_javid_2018.runs import FIRST_SET, PAPER, SECOND_SET, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

COLUMNS = [
    Column("original", "Original"),
    Column("customers", "Customers", decimals=0),
    Column("depots", "Depots", decimals=0),
    Column("offers", "Markups", decimals=0),
    Column("depot_capacity", "Depot capacity", decimals=0),
    Column("opening_cost", "Opening cost", decimals=0),
    Column("vehicle_capacity", "Vehicle capacity", decimals=0),
]
VEHICLE_REMARK = "The files hold no vehicle capacity, so the instances take it from the paper."

TABLE_1 = Table(
    PAPER,
    "table-1",
    "The first set of instances",
    sense="max",
    runs=[Run(instance) for instance in FIRST_SET],
    columns=COLUMNS,
    remarks=[VEHICLE_REMARK],
)

TABLE_2 = Table(
    PAPER,
    "table-2",
    "The second set of instances",
    sense="max",
    runs=[Run(instance) for instance in SECOND_SET],
    columns=COLUMNS,
    remarks=["Only the customers come from the files. The rest is built from this table."],
)

_AS_PRINTED = {
    "Pe-85x7x6": "opening_cost=373",
    "Pe-85x7x11": "opening_cost=373",
    "M-27x5x6": "depot_capacity=3000",
    "M-27x5x11": "depot_capacity=3000",
}


def _printed_values_change_the_optimum(table: DataFrame) -> Finding:
    rows = by_name(table)
    change = (proven(rows, "files") - proven(rows, "printed")).abs()
    return on_every(where_run(change > 0.01, change))


ERRATA = Table(
    PAPER,
    "errata",
    "The optima with the files' values, and with those of Table 1",
    sense="max",
    runs=[
        run_of(f"barreto-pricing/{name}{options}", "bp-mv", method=method)
        for name, printed in _AS_PRINTED.items()
        for method, options in (("files", ""), ("printed", f":{printed}"))
    ],
    columns=[
        Column("files_objective", "With the files", run="files"),
        Column("printed_objective", "With Table 1", run="printed", pinned_as=Kind.OPTIMUM),
    ],
    layout=side_by_side,
    claims=[
        Claim(
            OURS,
            "Table 1's opening cost and depot capacity do not give the optimum of Table 3",
            _printed_values_change_the_optimum,
        )
    ],
    remarks=["Not a table of the paper. The paper's values in it are the optima of Table 3."],
)
