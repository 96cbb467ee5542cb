"""Section 4.2: branch-and-price under its settings, and its root as a heuristic."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lrpbench.expected.values import Kind
from lrpbench.paper_tables.ahmadi_javid_2018.runs import FIRST_SET, PAPER, SECOND_SET, run_of
from lrpbench.paper_tables.base import Claim, Column, Finding, Run, Table
from lrpbench.paper_tables.frames import proven, shortfall, side_by_side, with_columns

if TYPE_CHECKING:
    from pandas import DataFrame


def runs(instances: Iterable[str], *settings: str) -> list[Run]:
    """With those of our own `bp`, which `layout` sets beside them."""
    algorithms = {setting: f"bp-{setting.lower()}" for setting in settings} | {"": "bp"}
    return [run_of(name, a, setting=s) for name in instances for s, a in algorithms.items()]


def layout(results: DataFrame) -> DataFrame:
    table = with_columns(results, "root_objective", "column_generation_seconds", "nodes")
    table, tuned = (
        table[table.algorithm != "bp"],
        table[table.algorithm == "bp"].set_index("instance"),
    )
    return table.assign(
        tuned_optimum=table.instance.map(proven(tuned)),
        tuned_seconds=table.instance.map(tuned.seconds),
        optimum=table.objective,
        root_error=shortfall(table.root_objective, proven(table)),
        generation_share=100 * table.column_generation_seconds / table.seconds,
    )


def columns(pinned: bool) -> list[Column]:
    return [
        Column("optimum", "Optimum", pinned_as=Kind.OPTIMUM if pinned else None),
        Column("root_bound", "UB root", pinned_as=Kind.BOUND if pinned else None),
        Column("root_objective", "LB root"),
        Column("root_error", "LB error %"),
        Column("root_seconds", "Root s"),
        Column("seconds", "Total s"),
        Column("generation_share", "CG %"),
        Column("nodes", "Nodes", decimals=0),
        Column("tuned_optimum", "Optimum by bp"),
        Column("tuned_seconds", "bp s"),
    ]


def _where_proven(table: DataFrame, column: str, *settings: str) -> DataFrame:
    """A column for each setting, on the instances that all of them solve."""
    solved = table[table.status == "optimal"]
    wide = solved.pivot(index="instance", columns="setting", values=column)
    return wide.reindex(columns=settings).dropna()


def _inequalities_cut_nodes(table: DataFrame) -> Finding | None:
    nodes = _where_proven(table, "nodes", "MV", "M")
    if nodes.empty:
        return None
    fewer, more = int((nodes.MV < nodes.M).sum()), int((nodes.MV > nodes.M).sum())
    return Finding(
        2 * fewer > len(nodes),
        f"MV needs fewer nodes than M on {fewer} of {len(nodes)} instances and more on {more};"
        f" {nodes.MV.sum():.0f} against {nodes.M.sum():.0f} in all",
    )


def _bidirectional_does_not_help(table: DataFrame) -> Finding | None:
    seconds = _where_proven(table, "seconds", "MV", "BV")
    if seconds.empty:
        return None
    faster = int((seconds.BV < seconds.MV).sum())
    return Finding(
        2 * faster <= len(seconds),
        f"BV is faster than MV on {faster} of {len(seconds)} instances;"
        f" {seconds.BV.sum():.1f} s against {seconds.MV.sum():.1f} s in all",
    )


def _root_is_usually_optimal(table: DataFrame) -> Finding | None:
    errors = (table[table.setting == "MV"] if "setting" in table else table).root_error.dropna()
    if errors.empty:
        return None
    optimal = int((errors == 0).sum())
    return Finding(
        2 * optimal > len(errors),
        f"it is on {optimal} of {len(errors)} instances, and at most {errors.max():.2f}% short",
    )


def _tuned_is_faster(table: DataFrame) -> Finding | None:
    rows = table[(table.setting == "MV") & (table.status == "optimal")]
    if rows.empty:
        return None
    same = int((shortfall(rows.tuned_optimum, rows.optimum) == 0).sum())
    ours, theirs = rows.tuned_seconds.sum(), rows.seconds.sum()
    return Finding(
        bool(same == len(rows) and ours < theirs),
        f"it does on {same} of {len(rows)} instances, in {ours:.2f} s against {theirs:.2f} s",
    )


_TUNED = Claim("Ours: bp proves the same optima as MV, and sooner", _tuned_is_faster)
_CUT_NODES = Claim(
    "The valid inequalities cut the nodes on most instances", _inequalities_cut_nodes
)
_ROOT_OPTIMAL = Claim("The root solution of MV is usually optimal", _root_is_usually_optimal)

TABLE_3 = Table(
    PAPER,
    "table-3",
    "Branch-and-price on the first set",
    sense="max",
    runs=runs(FIRST_SET, "MV", "BV", "M"),
    keys=["instance", "setting"],
    columns=columns(pinned=False),
    layout=layout,
    claims=[
        _CUT_NODES,
        Claim("Bidirectional labelling does not help on most", _bidirectional_does_not_help),
        _ROOT_OPTIMAL,
        _TUNED,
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
    claims=[_CUT_NODES, _ROOT_OPTIMAL, _TUNED],
    remarks=["The paper's depots were random and are lost. Ours are drawn anew."],
)


def _root_layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    return table.assign(
        root_error=shortfall(table.root_objective, proven(table, "bp")),
        time_saved=100 * (1 - table.root_seconds / table.bp_seconds),
    )


ROOT_HEURISTIC = Table(
    PAPER,
    "root-heuristic",
    "The root of MV as a heuristic (section 4.2)",
    sense="max",
    runs=[
        run_of(instance, algorithm, method=method)
        for instance in FIRST_SET
        for method, algorithm in (("root", "bp-root"), ("bp", "bp-mv"))
    ],
    columns=[
        Column("root_objective", "bp-root", run="root"),
        Column("bp_objective", "bp-mv", run="bp"),
        Column("root_error", "Error %"),
        Column("root_seconds", "bp-root s"),
        Column("bp_seconds", "bp-mv s"),
        Column("time_saved", "Time saved %"),
    ],
    layout=_root_layout,
    claims=[_ROOT_OPTIMAL],
    remarks=["Not a table of the paper, whose values for this are the LB root of Table 3."],
)
