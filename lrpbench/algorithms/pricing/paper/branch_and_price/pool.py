"""The columns generated so far, with their visits as arrays."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Ints
from lrpbench.algorithms.pricing.data import Column
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions


class Visits(NamedTuple):
    """The columns' stops, with one entry for each.

    The place before a first stop, or after a last one, is -1.
    """

    column: Ints
    depot: Ints
    customer: Ints
    offer: Ints
    before: Ints
    after: Ints


def visits_of(columns: list[Column]) -> Visits:
    rows = [
        (number, depot, *stop)
        for number, (depot, customers, offers) in enumerate(columns)
        for stop in zip(customers, offers, (-1, *customers[:-1]), (*customers[1:], -1), strict=True)
    ]
    return Visits(*np.array(rows, np.int64).reshape(-1, len(Visits._fields)).T)


class Pool:
    """The set R* of the paper. It holds no column twice."""

    def __init__(self) -> None:
        self.columns: list[Column] = []
        self._seen: set[Column] = set()
        self._visits = [visits_of([])]

    def add(self, columns: Iterable[Column]) -> tuple[list[Column], Visits]:
        """Returns the columns that are new, and their visits, numbered from 0."""
        new = [column for column in dict.fromkeys(columns) if column not in self._seen]
        visits = visits_of(new)
        self._visits.append(visits._replace(column=visits.column + len(self.columns)))
        self._seen.update(new)
        self.columns += new
        return new, visits

    def allowed(self, restrictions: Restrictions) -> Flags:
        """For each column, whether it obeys `restrictions`."""
        visits = Visits(*map(np.concatenate, zip(*self._visits, strict=True)))
        self._visits = [visits]
        obeys = (
            restrictions.assignable[visits.depot, visits.customer]
            & restrictions.offers[visits.customer, visits.offer]
            & restrictions.arcs[visits.before, visits.customer]
            & restrictions.arcs[visits.customer, visits.after]
        )
        allowed = np.ones(len(self.columns), bool)
        allowed[visits.column[~obeys]] = False
        return allowed
