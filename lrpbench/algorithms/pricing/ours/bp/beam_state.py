"""The arrays of one beam search. Kernels fill them; only Python allocates them."""

from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Floats, Ints, Records

BEST_ROUTES, ALL_SETS, ALL_LOADS = range(3)
"""What a search is for. Pricing wants only the best routes. Enumeration wants the best through
every set of customers, or the best for every set and load."""

PATH = np.dtype(
    [
        ("key", np.uint64),  # A hash of the set of its customers.
        ("travel", np.float64),
        ("light_prizes", np.float64),  # Those of the customers that it has not visited.
        ("place", np.int64),
        ("first", np.int64),  # Its labels are `first:last`.
        ("last", np.int64),
    ]
)
"""A sequence of customers from the depot, without their offers."""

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

EXTENSION = np.dtype([("bound", np.float64), ("path", np.int32), ("place", np.int32)])
"""A path and its next customer, with a bound on any route that starts like that."""

FOUND = np.dtype([("profit", np.float64), ("key", np.uint64), ("label", np.int64)])

STATUS = np.dtype(
    [
        ("threshold", np.float64),  # Only routes above this are of interest.
        ("best_dropped", np.float64),  # No route that was dropped for lack of room earns more.
        ("labels", np.int64),  # These three count the entries in use.
        ("extensions", np.int64),
        ("found", np.int64),
        ("stamp", np.int64),
    ]
)


class Beam(NamedTuple):
    status: Records
    """An array of one record, since a kernel cannot change a field of a tuple."""
    paths: Records
    """Two rows, which take turns to hold the paths of this length and those of the next."""
    labels: Records
    extensions: Records
    """A heap of the most promising extensions, with the least promising of them on top."""
    found: Records
    slots: Ints
    """A hash table of the paths of the next length."""
    seen: Ints
    """A place is on the path at hand if its entry here equals the status's `stamp`."""
    best_via: Floats
    """Scratch space: for each next place, the most that the path can earn by going there."""
    max_labels: int
    """The most labels that one path keeps."""
    goal: int
    """`BEST_ROUTES`, `ALL_SETS` or `ALL_LOADS`."""

    @classmethod
    def empty(cls, places: int, width: int, max_labels: int, max_found: int, goal: int) -> "Beam":
        return cls(
            status=np.zeros(1, STATUS),
            paths=np.zeros((2, width), PATH),
            labels=np.zeros(20_000 + 100 * width, LABEL),
            extensions=np.zeros(width, EXTENSION),
            found=np.zeros(max_found, FOUND),
            slots=np.zeros(4 << (width - 1).bit_length(), np.int64),
            seen=np.zeros(places, np.int64),
            best_via=np.zeros(places),
            max_labels=max_labels,
            goal=goal,
        )
