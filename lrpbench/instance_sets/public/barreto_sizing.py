"""The set barreto, with five sizes for each depot."""

from lrpbench.instance_sets.adaptations.five_sizes import add_sized_set
from lrpbench.instance_sets.public import barreto

add_sized_set("barreto", barreto.NAMES, barreto.build)
