"""The set akca, with five sizes for each depot."""

from lrpbench.instance_sets.adaptations.five_sizes import add_sized_set
from lrpbench.instance_sets.public import akca

add_sized_set("akca", akca.NAMES, akca.build)
