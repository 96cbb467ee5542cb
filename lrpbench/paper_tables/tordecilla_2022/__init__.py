"""Tordecilla et al. (2022): location and routing with facility sizes."""

from lrpbench.paper_tables.tordecilla_2022 import benchmarks, maps, models, sensitivity, small

TABLES = [
    small.TABLE_2,
    small.TABLE_3,
    small.OPENING_COSTS,
    maps.FIGURE_3,
    maps.FIGURE_4,
    benchmarks.TABLE_4,
    benchmarks.TABLE_5,
    maps.FIGURE_5,
    sensitivity.FIGURE_6,
    models.TABLE_A3,
    models.TABLE_A4,
    models.TABLE_A5,
]
