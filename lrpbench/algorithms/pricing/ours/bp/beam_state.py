"""The arrays of one beam search. Kernels fill them; only Python allocates."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrpbench.algorithms.kernels.arrays import Floats, Ints

Records = NDArray[Any]

BEST, SETS, LOADS = range(3)

PATH = np.dtype(
    [
        ("key", np.uint64),
        ("travel", np.float64),
        ("spare", np.float64),
        ("place", np.int64),
        ("first", np.int64),
        ("last", np.int64),
    ]
)
"""Customers in order, without their offers. `key` hashes the set; `first:last` are its labels."""

LABEL = np.dtype(
    [
        ("load", np.float64),
        ("prize", np.float64),
        ("worth", np.float64),
        ("bound", np.float64),
        ("vertex", np.int32),
        ("parent", np.int32),
    ]
)
"""One choice of offers for a path. A path's labels rise in both load and worth."""

STEP = np.dtype([("bound", np.float64), ("path", np.int32), ("place", np.int32)])
"""A path's next customer."""

FOUND = np.dtype([("profit", np.float64), ("key", np.uint64), ("label", np.int64)])

TALLY = np.dtype(
    [
        ("threshold", np.float64),
        ("lost", np.float64),
        ("labels", np.int64),
        ("steps", np.int64),
        ("found", np.int64),
        ("stamp", np.int64),
    ]
)
"""Only routes above `threshold` are of interest. None that was cut off earns more than `lost`."""


class Beam(NamedTuple):
    tally: Records
    paths: Records
    """Those of this length, and those of the next."""
    labels: Records
    steps: Records
    """A heap of the most promising, with the least first."""
    found: Records
    slots: Ints
    """A hash table of the next length's paths."""
    seen: Ints
    """By place: equal to the tally's stamp if it is on the path at hand."""
    reach: Floats
    most_labels: int
    """Of one path."""
    listing: int
    """`BEST`, or how to list all routes above the threshold: by `SETS`, or with all `LOADS`."""

    @classmethod
    def empty(
        cls, places: int, width: int, most_labels: int, most_found: int, listing: int
    ) -> "Beam":
        return cls(
            tally=np.zeros(1, TALLY),
            paths=np.zeros((2, width), PATH),
            labels=np.zeros(20_000 + 100 * width, LABEL),
            steps=np.zeros(width, STEP),
            found=np.zeros(most_found, FOUND),
            slots=np.zeros(4 << (width - 1).bit_length(), np.int64),
            seen=np.zeros(places, np.int64),
            reach=np.zeros(places),
            most_labels=most_labels,
            listing=listing,
        )
