"""The set prodhon, with five sizes for each depot."""

from lrpbench.instance_sets.adaptations.five_sizes import add_sized_set
from lrpbench.instance_sets.public import prodhon

add_sized_set("prodhon", prodhon.NAMES, prodhon.build)
