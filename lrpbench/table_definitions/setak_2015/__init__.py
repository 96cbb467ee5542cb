"""Setak, Sadeghi-Dastaki and Karimi (2015): location and routing with zone pricing."""

from lrpbench.papers import add_table
from lrpbench.table_definitions.setak_2015 import hypotheses, methods, zone_draws

add_table(methods.TABLE_2, methods.TABLE_3, hypotheses.TABLE_4, zone_draws.ZONE_DRAWS)
