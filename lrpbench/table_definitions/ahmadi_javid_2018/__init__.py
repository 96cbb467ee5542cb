"""Ahmadi-Javid, Amiri and Meskar (2018): location, routing and pricing for profit."""

from lrpbench.papers import add_table
from lrpbench.table_definitions.ahmadi_javid_2018 import (
    compact,
    depot_draws,
    instances,
    root_heuristic,
    search,
    studies,
    timings,
)

add_table(
    instances.TABLE_1,
    instances.TABLE_2,
    search.TABLE_3,
    search.TABLE_4,
    timings.TIMINGS,
    depot_draws.DEPOT_DRAWS,
    compact.TABLE_5,
    compact.SMALLEST_MODELS,
    studies.FIGURE_3,
    studies.FIGURE_4,
    root_heuristic.ROOT_HEURISTIC,
    instances.ERRATA,
)
