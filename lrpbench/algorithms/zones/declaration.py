"""What the declarations of all zone algorithms share."""

from functools import partial
from typing import Annotated

from msgspec import Meta

from lrpbench.algorithms.interface.registry import Algorithm
from lrpbench.problems.zones import Demand, Firm, Node, Zone, ZonesInstance

Pieces = Annotated[int, Meta(ge=1, le=10_000)]
PIECES = 10


_TINY = ZonesInstance(
    firm=Firm(0, 0), zones=(Zone("Z", Demand("linear", 9, 1), (Node("1", 1, 1, 1),)),)
)

zones_algorithm = partial(Algorithm, problem="zones", warm_up=_TINY)
