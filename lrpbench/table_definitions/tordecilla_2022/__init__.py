"""Tordecilla et al. (2022): location and routing with facility sizes."""

from lrpbench.papers import add_table
from lrpbench.table_definitions.tordecilla_2022 import (
    appendix,
    benchmarks,
    route_figures,
    sensitivity,
    small,
    tor_draws,
)

add_table(
    small.TABLE_2,
    small.TABLE_3,
    small.OPENING_COSTS,
    tor_draws.TOR_DRAWS,
    route_figures.FIGURE_3,
    route_figures.FIGURE_4,
    benchmarks.TABLE_4,
    benchmarks.TABLE_5,
    route_figures.FIGURE_5,
    sensitivity.FIGURE_6,
    appendix.TABLE_A3,
    appendix.ARC_MODEL_DRAWS,
    appendix.TABLE_A4,
    appendix.TABLE_A5,
)
