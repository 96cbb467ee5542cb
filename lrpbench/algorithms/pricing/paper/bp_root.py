"""`bp-root`: the heuristic of section 4.2, which stops `branch_and_price` at its root."""

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.pricing.declaration import pricing_algorithm
from lrpbench.algorithms.pricing.paper.branch_and_price import Columns, run_with
from lrpbench.algorithms.pricing.paper.branch_and_price.settings import MV
from lrpbench.model.solution import Solution
from lrpbench.problems.pricing import PricingInstance


def _run(
    instance: PricingInstance,
    budget: Budget,
    columns_per_call: Columns = MV.columns_per_call,
    valid_inequalities: bool = True,
) -> Solution:
    settings = MV._replace(root_only=True, valid_inequalities=valid_inequalities)
    return run_with(settings)(instance, budget, columns_per_call)


ALGORITHM = pricing_algorithm("bp-root", _run, "The root of bp-mv")
