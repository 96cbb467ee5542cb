"""`bp-mv`: the setting MV of `branch_and_price`."""

from lrpbench.algorithms.pricing.declaration import pricing_algorithm
from lrpbench.algorithms.pricing.paper.branch_and_price import run_with
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import MV

ALGORITHM = pricing_algorithm("bp-mv", run_with(MV), "As bp-m, with the inequalities (20)", rank=1)
