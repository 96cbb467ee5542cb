"""The set barreto, with five sizes a depot."""

from lrpbench.instance_sets.adaptations.five_sizes import sized_set
from lrpbench.instance_sets.public import barreto

SETS = [sized_set(original) for original in barreto.SETS]
