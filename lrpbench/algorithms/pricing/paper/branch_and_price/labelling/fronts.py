"""The dominance rule of step LS.5.

Labels come in order of load, so every earlier label meets condition (iii), and a front need only
keep, by cost, those that are undominated in the other conditions. A label's `key` is a set of
bits: a dominating label has a subset of them.

2-cycle elimination keeps a label from going back to its predecessor, its `barred` customer. So
it dominates on its own only a label that is barred from the same one; otherwise it takes two
labels with different predecessors (Houck et al., 1980). The paper's condition (v) lets one label
do so if the other has visited that predecessor, which is unsafe while paths may have cycles.
"""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined

NONE = -1

UNDOMINATED, HALF_DOMINATED, DOMINATED = range(3)
"""A label is half dominated if all that dominate it are barred from a customer that it is not."""


class Fronts(NamedTuple):
    """Several fronts, a row for each, sorted by cost."""

    size: Ints
    cost: Floats
    key: Bits
    """Indexed by front, word and entry."""
    barred: Ints
    owner: Ints
    """The label or arrival that each entry stands for."""


def new_fronts(count: int, words: int, width: int) -> Fronts:
    return Fronts(
        size=np.zeros(count, np.int64),
        cost=np.empty((count, width)),
        key=np.empty((count, words, width), np.uint64),
        barred=np.empty((count, width), np.int64),
        owner=np.empty((count, width), np.int64),
    )


def widened(fronts: Fronts) -> Fronts:
    """Copy the fronts, with room for twice as many entries."""
    size, cost, key, barred, owner = fronts
    return Fronts(size, np.tile(cost, 2), np.tile(key, 2), np.tile(barred, 2), np.tile(owner, 2))


@inlined
def dominance(fronts: Fronts, front: int, cost: float, key: Bits, barred: int) -> int:
    """How far the front dominates a label, whose `key` includes its unreachable customers."""
    outside = ~key[0]
    rival = NONE
    for entry in range(fronts.size[front]):
        if fronts.cost[front, entry] > cost:
            break
        if fronts.key[front, 0, entry] & outside:
            continue
        within = True
        for word in range(1, len(key)):
            within &= not fronts.key[front, word, entry] & ~key[word]
        if within:
            other = fronts.barred[front, entry]
            if other in (NONE, barred) or rival not in (NONE, other):
                return DOMINATED
            rival = other
    return UNDOMINATED if rival == NONE else HALF_DOMINATED


@inlined
def insert(
    fronts: Fronts,
    front: int,
    cost: float,
    key: Bits,
    unreachable: Bits,
    barred: int,
    owner: int,
    standing: int,
    evicted: Ints,
) -> int:
    """Add a label, and evict the entries that it makes redundant from now on.

    `standing` is the label's `dominance`. Returns how many owners it wrote to `evicted`.
    """
    size = fronts.size[front]
    position = size
    while position > 0 and fronts.cost[front, position - 1] >= cost:
        position -= 1

    # With the rival that half dominates it, the label makes a pair that bars no customer.
    bars_nothing = barred == NONE or standing == HALF_DOMINATED
    kept = position
    for entry in range(position, size):
        redundant = bars_nothing or fronts.barred[front, entry] == barred
        for word in range(len(key)):
            redundant &= not key[word] & ~(fronts.key[front, word, entry] | unreachable[word])
        if redundant:
            evicted[entry - kept] = fronts.owner[front, entry]
        else:
            if kept != entry:
                _move(fronts, front, entry, kept)
            kept += 1

    for entry in range(kept, position, -1):
        _move(fronts, front, entry - 1, entry)
    fronts.cost[front, position] = cost
    fronts.barred[front, position] = barred
    fronts.owner[front, position] = owner
    for word in range(len(key)):
        fronts.key[front, word, position] = key[word]
    fronts.size[front] = kept + 1
    return int(size - kept)


@inlined
def _move(fronts: Fronts, front: int, source: int, target: int) -> None:
    fronts.cost[front, target] = fronts.cost[front, source]
    fronts.barred[front, target] = fronts.barred[front, source]
    fronts.owner[front, target] = fronts.owner[front, source]
    for word in range(fronts.key.shape[1]):
        fronts.key[front, word, target] = fronts.key[front, word, source]
