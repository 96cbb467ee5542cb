"""Splitting a node on a sum of quantities that is whole in every solution."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints
from lrpbench.algorithms.sizing.ours.bcp.master import Master, Relaxation
from lrpbench.algorithms.sizing.ours.bcp.node import Node
from lrpbench.algorithms.sizing.ours.bcp.quantities import (
    LASTING,
    ON_AN_ARC,
    Quantities,
    Row,
    row_of,
)
from lrpbench.algorithms.sizing.ours.bcp.routes import HOME

_FRACTIONAL = 1e-6
_BARELY_OPEN = 0.1
_TRIED = 5
"""Of each kind, the sums that are nearest to a half."""


class Split(NamedTuple):
    down: Row
    up: Row
    closed: tuple[int, ...] = ()
    """The depots that `down` closes."""


def is_whole(values: Floats) -> bool:
    return bool(np.abs(values - values.round()).max() <= _FRACTIONAL)


def candidates(quantities: Quantities, amounts: Floats) -> list[Split]:
    """Depots come first. There are none if the amounts are those of a solution."""
    sizes, visits, arcs = quantities.sizes, quantities.visits, quantities.arcs[:HOME, :HOME]
    if not is_whole(amounts[sizes].sum(axis=1)):
        return _of_depots(sizes, amounts)
    by_capacity = np.take_along_axis(sizes, np.argsort(quantities.capacity, axis=1), axis=1)
    pairs = np.triu_indices(len(arcs), 1)
    edges = np.column_stack([arcs[pairs], arcs.T[pairs]])
    return [
        *(s for k in range(1, sizes.shape[1]) for s in _splits(by_capacity[:, k:], amounts)),
        *_splits(visits[None, :, HOME], amounts),
        *_splits(visits[:, HOME, None], amounts),
        *_splits(visits[:, :HOME].reshape(-1, 1), amounts),
        *_splits(edges if quantities.symmetric else arcs.reshape(-1, 1), amounts, ON_AN_ARC),
    ]


def _of_depots(sizes: Ints, amounts: Floats) -> list[Split]:
    """On each, on their number, and on all that are barely open, which one by one gain little."""
    barely = sizes[amounts[sizes].sum(axis=1) < _BARELY_OPEN]
    sums = sizes, sizes.reshape(1, -1), barely.reshape(1, -1)
    splits = [split for each in sums for split in _splits(each, amounts)]
    return [
        split._replace(closed=tuple(split.down.quantities[:: sizes.shape[1]] // sizes.shape[1]))
        if split.down.high == 0
        else split
        for split in splits
    ]


def _splits(sums: Ints, amounts: Floats, kind: int = LASTING) -> list[Split]:
    values = amounts[sums].sum(axis=1)
    distance = np.abs(values - values.round())
    nearest = np.argsort(-distance, kind="stable")[:_TRIED]
    return [
        Split(
            row_of((1, sums[number]), high=math.floor(values[number]), kind=kind),
            row_of((1, sums[number]), low=math.ceil(values[number]), kind=kind),
        )
        for number in nearest[distance[nearest] > _FRACTIONAL]
    ]


def best_split(splits: list[Split], master: Master, relaxation: Relaxation, cutoff: float) -> Split:
    """The one whose two sides gain most, in a trial without new routes."""
    if len(splits) == 1:
        return splits[0]
    values = master.trials([row for split in splits for row in (split.down, split.up)])
    gap = max(cutoff - relaxation.value, master.unit)
    gains = np.clip((values - relaxation.value) / gap, 1e-4, 1.0)
    return splits[int((gains[::2] * gains[1::2]).argmax())]


def children(node: Node, split: Split) -> list[Node]:
    down, up = (replace(node, rows=[*node.rows, row]) for row in (split.down, split.up))
    if split.closed:
        down.arcs = node.arcs.copy()
        down.arcs[list(split.closed)] = False
    return [down, up]
