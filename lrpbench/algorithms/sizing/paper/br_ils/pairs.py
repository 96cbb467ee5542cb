"""The savings list of a depot's customers: the pairs that gain by being joined, best first.

A pair is one number, `first << 32 | second`.
"""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Ints
from lrpbench.algorithms.kernels.jit import kernel
from lrpbench.algorithms.sizing.paper.br_ils.linked_routes import Network

_MOST_PRESORTED = 300
"""Up to so many customers, picking from a depot's list of them all is quicker than sorting."""


def pair_lister(net: Network) -> Callable[[int, Flags], Ints]:
    """Make a function that takes a depot's place and its customers, and lists their pairs."""
    everyone = np.ones(len(net.demand), bool)
    if len(everyone) > _MOST_PRESORTED:
        return partial(sorted_pairs, net)
    of_everyone = lru_cache(maxsize=64)(lambda home: sorted_pairs(net, home, everyone))

    def picked(home: int, own: Flags) -> Ints:
        kept = np.empty_like(pairs := of_everyone(home))
        return kept[: _pick_pairs(pairs, own, kept)]

    return picked


def sorted_pairs(net: Network, home: int, own: Flags) -> Ints:
    members = np.flatnonzero(own)
    first, second = (members[side] for side in np.triu_indices(len(members), 1))
    loss = net.travel[first, second] - net.travel[home, first] - net.travel[home, second]
    order = np.argsort(loss, kind="stable")[: np.count_nonzero(loss <= net.vehicle_cost)]
    return np.asarray((first << 32 | second)[order])


@kernel
def _pick_pairs(pairs: Ints, own: Flags, kept: Ints) -> int:
    count = np.uint64(0)
    for pair in pairs:
        kept[count] = pair
        count += np.uint64(own[np.uint32(pair >> 32)] & own[np.uint32(pair)])
    return int(count)
