"""Annealing among layouts, each valued at its opening costs and its cheapest haul."""

import math
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Bits, Floats, Ints
from lrpbench.algorithms.kernels.jit import inlined, kernel
from lrpbench.algorithms.kernels.random_numbers import scramble, uniform
from lrpbench.algorithms.sizing.ours.lns.locating.flow import (
    WORK,
    Flow,
    change_layout,
    copy_flow,
)
from lrpbench.algorithms.sizing.ours.lns.locating.layout_moves import change
from lrpbench.algorithms.sizing.ours.lns.locating.shortest_paths import Paths, settle
from lrpbench.algorithms.sizing.ours.lns.locating.sites import CLOSED, Sites

CURRENT, BEST, LEAST_HAUL = range(3)


class Walk(NamedTuple):
    flow: Flow
    trial: Flow
    paths: Paths
    neighbour: Ints
    best: Ints
    """The cheapest layout met that is not among those to avoid."""
    values: Floats
    """Of the `CURRENT` layout and the `BEST`; and the `LEAST_HAUL` that any layout has."""
    stream: Bits


@kernel
def key_of(layout: Ints) -> np.uint64:
    key = np.uint64(0)
    for size in layout:
        key = scramble(key + np.uint64(size + 2))
    return key


@kernel
def move_to(sites: Sites, walk: Walk, layout: Ints, ceiling: float) -> float:
    """Put the layout into `walk.trial`. Returns its haul, or a value past `ceiling`."""
    copy_flow(walk.flow, walk.trial)
    return settle(sites, walk.trial, walk.paths, change_layout(sites, walk.trial, layout), ceiling)


@kernel
def wander(
    sites: Sites, walk: Walk, cost: Floats, avoided: Bits, temperature: float, work: int
) -> None:
    """`cost` has the opening costs, in units of haul."""
    layout, values = walk.neighbour, walk.values
    walk.trial.counts[WORK] = 0
    while walk.trial.counts[WORK] < work:
        walk.trial.counts[WORK] += 150 + 3 * len(layout)
        if not change(sites, cost, walk.flow.layout, layout, walk.stream):
            continue
        opening, same = 0.0, True
        for depot in range(len(layout)):
            opening += 0.0 if layout[depot] == CLOSED else cost[depot, layout[depot]]
            same &= layout[depot] == walk.flow.layout[depot]
        acceptable = values[CURRENT] - temperature * math.log(1 - uniform(walk.stream))
        ceiling = max(acceptable, values[BEST]) - opening
        if same or ceiling <= values[LEAST_HAUL]:
            continue
        value = opening + move_to(sites, walk, layout, ceiling)
        if value < values[BEST] and not _among(avoided, key_of(layout)):
            values[BEST] = value
            for depot in range(len(layout)):
                walk.best[depot] = layout[depot]
        if value < acceptable:
            values[CURRENT] = value
            copy_flow(walk.trial, walk.flow)


@inlined
def _among(keys: Bits, key: np.uint64) -> bool:
    found = False
    for each in keys:
        found |= each == key
    return found
