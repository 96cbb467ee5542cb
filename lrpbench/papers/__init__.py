"""The public API for a paper's tables and claims. docs/papers.md explains it."""

from lrpbench.expected.values import Kind
from lrpbench.papers.claims import (
    Claim,
    Finding,
    all_of,
    averages,
    decide,
    faster,
    on_every,
    on_most,
    unless,
    where_run,
)
from lrpbench.papers.frames import best_of_seeds, by_name, excess, printed, proven, side_by_side
from lrpbench.papers.paper_folder import add_paper
from lrpbench.papers.replication import in_most_draws, within_spread
from lrpbench.papers.table import Column, Run, Table, TimeLimits
from lrpbench.papers.table_catalogue import add_table

__all__ = [
    "Claim",
    "Column",
    "Finding",
    "Kind",
    "Run",
    "Table",
    "TimeLimits",
    "add_paper",
    "add_table",
    "all_of",
    "averages",
    "best_of_seeds",
    "by_name",
    "decide",
    "excess",
    "faster",
    "in_most_draws",
    "on_every",
    "on_most",
    "printed",
    "proven",
    "side_by_side",
    "unless",
    "where_run",
    "within_spread",
]
