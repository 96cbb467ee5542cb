"""Capacity constraints that are exact, whatever the solver's tolerance.

A load that passes a capacity by a millionth is feasible to HiGHS at one step and infeasible at the
next, and such models have made it cut off the optimum. So it gets small whole numbers, rounded in
the solution's favour. An overload that this lets through is forbidden once it appears.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Flags, Floats, Ints
from lrpbench.algorithms.models.linear_model import ABSENT, Model, Name, values_of
from lrpbench.algorithms.models.scaling import LARGEST_IN_A_ROW


class _Capacities(NamedTuple):
    load: Floats
    carries: Ints
    capacity: Floats
    chosen: Ints

    def forbid_overloads(self, model: Model, values: Floats) -> bool:
        """Return whether `values` overloads a holder, and if so cut that off.

        The same items may then share no holder that is too small for them.
        """
        carried = (values_of(self.carries, values).sum(axis=2) > 0.5) & (self.load > 0)
        available = (self.chosen == ABSENT) | (values_of(self.chosen, values) > 0.5)
        room = (self.capacity * available).max(axis=1) * LOAD_SLACK
        overloaded = carried[carried @ self.load > room]
        for items in overloaded:
            holds = self.capacity * LOAD_SLACK >= self.load[items].sum()
            terms = (1, self.carries[:, items]), (-1.0 * holds, self.chosen)
            always = (holds & (self.chosen == ABSENT)).any(axis=1)
            model.rows(always.shape, *terms, high=items.sum() - 1, where=~always)
        return len(overloaded) > 0


def add_capacities(
    model: Model,
    load: Floats,
    carries: Ints,
    capacity: Floats,
    chosen: Ints | None = None,
    name: Name = "capacity",
) -> None:
    """Add a capacity row for each holder, such as a vehicle or a depot.

    `load` is by item. `carries` has binary variables by holder, item and way of carrying it, and no
    item is carried twice. `capacity` is by holder or, with the variables `chosen`, by holder and
    size. A holder with no size chosen holds nothing.
    """
    if chosen is None:
        capacity, chosen = capacity[:, None], np.full((len(capacity), 1), ABSENT)
    else:
        capacity = np.where(chosen == ABSENT, 0.0, capacity)

    def add(to: Model, loads: Floats, room: Floats, true: Callable[[Model], None] | None) -> None:
        fixed = np.where(chosen == ABSENT, room, 0.0).sum(axis=1)
        terms = (loads[:, :, None], carries), (-room, chosen)
        to.rows(fixed.shape, *terms, high=fixed, name=name, unrounded=true)

    add(model, *_in_whole_numbers(load, capacity), lambda to: add(to, load[None], capacity, None))
    model.guards.append(_Capacities(load, carries, capacity, chosen).forbid_overloads)


def may_count_as_nothing(load: Floats, capacity: Floats) -> Flags:
    """Whether each load is too small to make its row open a holder."""
    return np.asarray(load * LARGEST_IN_A_ROW <= 4 * capacity.max(initial=0.0))


def _in_whole_numbers(load: Floats, capacity: Floats) -> tuple[Floats, Floats]:
    """Round each holder's row to whole numbers.

    Numbers that are whole and small already stay as they are.
    """
    if all(((x == np.floor(x)) & (x <= LARGEST_IN_A_ROW)).all() for x in (load, capacity)):
        return load[None], capacity
    room = np.minimum(capacity, math.fsum(load)) * LOAD_SLACK
    exponent = np.frexp(room.max(axis=1, keepdims=True))[1]
    step = np.maximum(np.ldexp(2 / LARGEST_IN_A_ROW, exponent), 1e-250)
    return np.minimum(np.floor(load / step), LARGEST_IN_A_ROW), np.floor(room / step)
