"""Our own tables, on generated instances. They need no files, and are judged by pinned values."""

from lrpbench.expected.values import Kind
from lrpbench.instance_sets.catalogue import all_sets
from lrpbench.paper_tables import ahmadi_javid_2018 as pricing
from lrpbench.paper_tables.base import Column, Table

_RANDOM_PRICING = all_sets()["random-pricing"].names

TABLES = [
    Table(
        "generated",
        "branch-and-price",
        "Branch-and-price on generated instances",
        sense="max",
        runs=[
            run
            for size, name in enumerate(_RANDOM_PRICING)
            for run in pricing.branch_and_price_runs(f"random-pricing/{name}", quick=size < 3)
        ],
        keys=["instance", "setting"],
        columns=[
            Column("optimum", "Optimum", pinned_as=Kind.OPTIMUM),
            Column("root_bound", "UB root", pinned_as=Kind.BOUND),
            *pricing.SEARCH_COLUMNS,
        ],
        layout=pricing.branch_and_price_layout,
    )
]
