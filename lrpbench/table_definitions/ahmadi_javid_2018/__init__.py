"""Ahmadi-Javid, Amiri and Meskar (2018): location, routing and pricing for profit."""

from lrpbench.papers import add_table
from lrpbench.table_definitions.ahmadi_javid_2018 import compact, instances, search, studies

add_table(
    instances.TABLE_1,
    instances.TABLE_2,
    search.TABLE_3,
    search.TABLE_4,
    compact.TABLE_5,
    studies.FIGURE_3,
    studies.FIGURE_4,
    search.ROOT_HEURISTIC,
    instances.ERRATA,
)
