"""Ahmadi-Javid, Amiri and Meskar (2018): location, routing and pricing for profit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.instance_sets.catalogue import all_sets
from lrpbench.paper_tables.base import Column, Run, Table, TimeLimits, with_columns

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER = "ahmadi-javid-2018"
SETTINGS = {"MV": "bp-mv", "BV": "bp-bv", "M": "bp-m"}
FIRST_SET = all_sets()["barreto-pricing"].names

# The paper sets no limit on branch-and-price; its longest run took 32 hours.
_PAPER_SECONDS = 48 * 3600
_SMALL = ("Pe-12x", "G-21x", "G-22x", "M-27x")


def branch_and_price_runs(instance: str, quick: bool) -> list[Run]:
    limits = TimeLimits(quick=60 if quick else None, full=600, paper=_PAPER_SECONDS)
    return [
        Run(instance, algorithm, limits, labels={"setting": setting})
        for setting, algorithm in SETTINGS.items()
    ]


def branch_and_price_layout(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "root_objective", "column_generation_seconds")
    optimum = runs.objective.where((runs.status == "optimal") & (runs.objective > 0))
    return runs.assign(
        optimum=runs.objective,
        root_error=100 * (optimum - runs.root_objective).clip(lower=0) / optimum,
        generation_share=100 * runs.column_generation_seconds / runs.seconds,
    )


SEARCH_COLUMNS = [
    Column("root_objective", "LB root"),
    Column("root_error", "LB error %"),
    Column("root_seconds", "Root s"),
    Column("seconds", "Total s"),
    Column("generation_share", "CG %"),
    Column("nodes", "Nodes", decimals=0),
]

TABLES = [
    Table(
        PAPER,
        "table-1",
        "The first set of instances",
        sense="max",
        runs=[Run(f"barreto-pricing/{name}") for name in FIRST_SET],
        keys=["instance"],
        columns=[
            Column("original", "Original"),
            Column("customers", "Customers", decimals=0),
            Column("depots", "Depots", decimals=0),
            Column("offers", "Markups", decimals=0),
            Column("depot_capacity", "Depot capacity", decimals=0),
            Column("opening_cost", "Opening cost", decimals=0),
            Column("vehicle_capacity", "Vehicle capacity", decimals=0),
        ],
        remarks=["The files hold no vehicle capacity, so the instances take it from this table."],
    ),
    Table(
        PAPER,
        "table-3",
        "Branch-and-price on the first set",
        sense="max",
        runs=[
            run
            for name in FIRST_SET
            for run in branch_and_price_runs(f"barreto-pricing/{name}", name.startswith(_SMALL))
        ],
        keys=["instance", "setting"],
        columns=[Column("optimum", "Optimum"), Column("root_bound", "UB root"), *SEARCH_COLUMNS],
        layout=branch_and_price_layout,
    ),
]
