"""`bp-bv`: the setting BV of `branch_and_price`."""

from lrpbench.algorithms.pricing.declaration import pricing_algorithm
from lrpbench.algorithms.pricing.paper.branch_and_price import run_with
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import BV

ALGORITHM = pricing_algorithm("bp-bv", run_with(BV), "As bp-mv, with bidirectional labelling")
