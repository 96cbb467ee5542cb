"""Section 4.2: branch-and-price under its settings, and its root as a heuristic."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpbench.expected.loader import published_values
from lrpbench.expected.values import Printed
from lrpbench.papers import Column, Kind, Run, Table, proven
from lrpbench.papers.frames import shortfall, with_columns
from lrpbench.table_definitions.ahmadi_javid_2018.runs import FIRST_SET, PAPER, SECOND_SET, run_of
from lrpbench.table_definitions.ahmadi_javid_2018.search_claims import CLAIMS

if TYPE_CHECKING:
    from pandas import DataFrame


def runs(instances: Iterable[str], *settings: str) -> list[Run]:
    """List the table's runs, with those of our own `bp`, which `layout` sets beside them."""
    algorithms = {setting: f"bp-{setting.lower()}" for setting in settings} | {"": "bp"}
    return [run_of(name, a, setting=s) for name in instances for s, a in algorithms.items()]


def layout(results: DataFrame) -> DataFrame:
    """An instance's run of `bp` stands in its row of MV."""
    figures = "root_objective", "root_seconds", "column_generation_seconds", "nodes"
    table = with_columns(results, *figures)
    tuned = table[table.algorithm == "bp"].assign(setting="MV").set_index(["instance", "setting"])
    beside = tuned[["objective", "status", "bound", "stopped", "seconds"]].add_prefix("tuned_")
    table = table[table.algorithm != "bp"].join(beside, on=["instance", "setting"])
    return table.assign(
        tuned_optimum=table.tuned_objective,
        optimum=table.objective,
        root_error=shortfall(table.root_objective, proven(table)),
        generation_share=100 * table.column_generation_seconds / table.seconds,
    )


def columns(pinned: bool) -> list[Column]:
    return [
        Column("optimum", "Optimum", pinned_as=Kind.OPTIMUM if pinned else None),
        Column(
            "tuned_optimum", "Optimum by our bp", run="tuned", versus="" if pinned else "optimum"
        ),
        Column("root_bound", "UB root", pinned_as=Kind.BOUND if pinned else None),
        Column("root_objective", "LB root"),
        Column("root_error", "LB error %"),
        Column("root_seconds", "Root s"),
        Column("seconds", "Total s"),
        Column("generation_share", "CG %"),
        Column("nodes", "Nodes", decimals=0),
        Column("tuned_seconds", "Our bp s"),
    ]


def _headline(table: DataFrame) -> str | None:
    rows, values = table[table.setting == "MV"], published_values(PAPER, "table-3")
    optima = [values[(name, "MV"), "optimum"].printed for name in rows.instance]
    same = sum(map(Printed.matches, optima, proven(rows, "tuned")))
    return (
        f"Our own algorithm, bp, proves {same} of the {len(rows)} optima that Ahmadi-Javid et al."
        f" print for Barreto's instances, in {rows.tuned_seconds.sum():.1f} s."
        if rows.tuned_seconds.count()
        else None
    )


TABLE_3 = Table(
    PAPER,
    "table-3",
    "Branch-and-price on the first set",
    sense="max",
    runs=runs(FIRST_SET, "MV", "BV", "M"),
    keys=["instance", "setting"],
    columns=columns(pinned=False),
    layout=layout,
    claims=CLAIMS,
    headline=_headline,
    remarks=[
        "bp is our own algorithm, and no setting of the paper's. It stands in the rows of MV."
    ],
)

TABLE_4 = Table(
    PAPER,
    "table-4",
    "Branch-and-price on the second set",
    sense="max",
    runs=runs(SECOND_SET, "MV", "M"),
    keys=["instance", "setting"],
    columns=columns(pinned=True),
    layout=layout,
    remarks=[
        "The paper's depots were random, and we could not follow its link to them. Ours are drawn"
        " anew. The claims about this table stand with Table 3."
    ],
)
