"""One depot that costs 5, and two customers. Together they need 3 + 4 + 5, and apart 10 + 6."""

from lrpbench import OpenDepot, Route, Solution, Stop

TRIANGLE = {
    "vehicles": {"capacity": 10},
    "depots": [{"id": "D", "x": 0, "y": 0, "sizes": [{"capacity": 20, "opening_cost": 5}]}],
    "customers": [
        {"id": "a", "x": 3, "y": 4, "demand": 2},
        {"id": "b", "x": 3, "y": 0, "demand": 2},
    ],
}
TOGETHER = Solution([OpenDepot("D")], [Route("D", [Stop("a"), Stop("b")])])
APART = Solution([OpenDepot("D")], [Route("D", [Stop("a")]), Route("D", [Stop("b")])])
