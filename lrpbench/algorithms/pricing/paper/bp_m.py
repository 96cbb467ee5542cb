"""`bp-m`: the setting M of `branch_and_price`."""

from lrpbench.algorithms.pricing.declaration import pricing_algorithm
from lrpbench.algorithms.pricing.paper.branch_and_price import run_with
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import M

ALGORITHM = pricing_algorithm("bp-m", run_with(M), "Branch-and-price, mono-directional labelling")
