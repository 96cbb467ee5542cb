"""The settings of `lns` for the pricing problem."""

from typing import Annotated, NamedTuple

from msgspec import Meta

from lrpbench.algorithms.interface.tunable import Count, CountOrZero, Share, Temperature


class LnsSettings(NamedTuple):
    iterations: Count | None = None
    """The number of ruin-and-recreate iterations in the whole run. The default is
    10,000 + 1,500 min(n, 25)² + 6,000 n for n customers."""
    max_string_length: Annotated[int, Meta(ge=1, le=1000)] = 10
    """The length of the longest string of consecutive customers that is removed from a route."""
    max_unserved: Annotated[int, Meta(ge=1, le=60)] = 12
    """The most unserved customers near a ruined place that are offered a visit."""
    blink_rate: Annotated[float, Meta(ge=0, le=0.2)] = 0.02
    """The probability that an insertion skips a position, so that it is not always greedy."""
    loss_rate: Share = 0.3
    """The probability that an iteration may insert customers at a loss. Customers who only pay
    together need the first of them to enter like that."""
    trial_temperature: Temperature = 1.3
    """The temperature at which a short search with other depots starts, in multiples of the cost
    of a typical arc."""
    start_temperature: Temperature = 0.8
    """The temperature at which a long search from the best plan starts, in the same unit."""
    end_temperature: Temperature = 0.03
    """The temperature at which every search ends."""
    max_packed_routes: CountOrZero = 300
    """The most routes from earlier searches that an integer model combines into a plan. With 0
    there is no such model."""
