"""The set prodhon, with five sizes a depot."""

from lrpbench.instance_sets.adaptations.five_sizes import sized_set
from lrpbench.instance_sets.public import prodhon

SETS = [sized_set(original) for original in prodhon.SETS]
