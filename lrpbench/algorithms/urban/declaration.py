"""What the declarations of all urban algorithms share."""

from functools import partial

from lrpbench.algorithms.interface.registry import Algorithm
from lrpbench.problems.sizing import Customer
from lrpbench.problems.urban import Site, UrbanInstance, Vehicle

_TINY = UrbanInstance(
    vehicles=(Vehicle(2),),
    depots=(Site("S", 0, 0),),
    customers=tuple(Customer(str(y), 5, y, 1) for y in range(2)),
)

urban_algorithm = partial(Algorithm, problem="urban", warm_up=_TINY)
