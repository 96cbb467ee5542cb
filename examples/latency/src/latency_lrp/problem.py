"""The problem: minimise the sum of the customers' arrival times."""

from itertools import accumulate
from math import fsum

import lrpbench


@lrpbench.problem("latency", extends="sizing", fields={"most_routes": int, "most_depots": int})
def check(instance, solution, found):
    """`sizing` has checked that each customer is served once, and that no vehicle is overloaded."""
    violations = [
        f"there are {used} {what}, but at most {limit} are allowed"
        for what, used, limit in [
            ("routes", len(solution.routes), instance.most_routes),
            ("open depots", len(solution.depots), instance.most_depots),
        ]
        if used > limit
    ]
    arrivals = [
        time
        for route in solution.routes
        # The last arc is the way home, which does not count.
        for time in accumulate(arc.length for arc in lrpbench.route_arcs(instance, route)[:-1])
    ]
    return lrpbench.Check(
        violations=violations,
        objective=fsum(arrivals),
        details={"open_depots": len(solution.depots), "routes": len(solution.routes)},
    )
