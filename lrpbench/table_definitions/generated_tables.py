"""Our own tables, on generated instances. They need no files, and are judged by pinned values."""

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Column, Kind, Table, add_table, side_by_side
from lrpbench.table_definitions.ahmadi_javid_2018 import search
from lrpbench.table_definitions.ahmadi_javid_2018.runs import run_of

_RANDOM_PRICING = all_sets()["random-pricing"].references()

add_table(
    Table(
        "generated",
        "branch-and-price",
        "Branch-and-price on generated instances",
        sense="max",
        runs=search.runs(_RANDOM_PRICING, "MV", "BV", "M"),
        keys=["instance", "setting"],
        columns=search.columns(pinned=True),
        layout=search.layout,
    ),
    Table(
        "generated",
        "pricing-methods",
        "The other pricing methods on generated instances",
        sense="max",
        runs=[
            run_of(instance, algorithm, method=algorithm)
            for instance in _RANDOM_PRICING[:5]
            for algorithm in ("milp", "bp-root", "sequential", "two-phase", "bp")
        ],
        columns=[
            Column("bp_objective", "bp", pinned_as=Kind.OPTIMUM, run="bp"),
            Column("milp_root_bound", "milp LP bound", pinned_as=Kind.BOUND, run="milp"),
            Column("bp-root_root_bound", "bp-root bound", pinned_as=Kind.BOUND, run="bp-root"),
            Column("sequential_objective", "sequential", 2, Kind.HEURISTIC, run="sequential"),
            Column("two-phase_objective", "two-phase", 2, Kind.HEURISTIC, run="two-phase"),
            Column("milp_objective", "milp"),
            Column("bp-root_objective", "bp-root"),
        ],
        layout=side_by_side,
    ),
)
