"""The set akca, with five sizes a depot."""

from lrpbench.instance_sets.adaptations.five_sizes import sized_set
from lrpbench.instance_sets.public import akca

SETS = [sized_set(original) for original in akca.SETS]
