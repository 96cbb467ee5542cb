"""The six branching rules of section 3.2."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lrpbench.algorithms.kernels.arrays import Flags, Floats
from lrpbench.algorithms.pricing.paper.branch_and_price.master import Relaxation
from lrpbench.algorithms.pricing.paper.branch_and_price.pool import visits_of
from lrpbench.algorithms.pricing.paper.branch_and_price.restrictions import Restrictions

_FRACTIONAL = 1e-6


class Decision(NamedTuple):
    """The quantity of a rule at `where` is at least `value` (`up`), or at most `value`."""

    rule: int
    where: tuple[int, ...]
    up: bool
    value: int


def _open_depot(node: Restrictions, decision: Decision) -> None:
    """Rule BR-1: branch on whether a depot is open."""
    node.opened[decision.where] = decision.value
    if not decision.up:
        node.assignable[decision.where] = False


def _count_vehicles(node: Restrictions, decision: Decision) -> None:
    """Rule BR-2: branch on a depot's number of vehicles."""
    node.vehicles[decision.where][0 if decision.up else 1] = decision.value


def _serve_customer(node: Restrictions, decision: Decision) -> None:
    """Rule BR-3: branch on whether a customer is served."""
    if decision.up:
        node.required[decision.where] = True
    else:
        node.offers[decision.where] = False


def _assign_customer(node: Restrictions, decision: Decision) -> None:
    """Rule BR-4: branch on whether a depot serves a customer."""
    depot, customer = decision.where
    if decision.up:
        node.required[customer] = True
        node.assignable[:, customer] = False
    node.assignable[depot, customer] = decision.up


def _choose_offer(node: Restrictions, decision: Decision) -> None:
    """Rule BR-5: branch on whether a customer gets an offer."""
    customer, offer = decision.where
    if decision.up:
        node.required[customer] = True
        node.offers[customer] = False
    node.offers[customer, offer] = decision.up


def _use_arc(node: Restrictions, decision: Decision) -> None:
    """Rule BR-6: branch on whether an arc is used."""
    tail, head = decision.where
    if decision.up:
        node.required[[tail, head]] = True
        node.arcs[tail, :] = node.arcs[:, head] = False
    node.arcs[tail, head] = decision.up


RULES: dict[int, Callable[[Restrictions, Decision], None]] = {
    1: _open_depot,
    2: _count_vehicles,
    3: _serve_customer,
    4: _assign_customer,
    5: _choose_offer,
    6: _use_arc,
}


def choose_branch(node: Restrictions, relaxation: Relaxation) -> list[Decision]:
    """The two children of a node that its bound does not close, or none if nothing is left open.

    The first rule with a fractional quantity applies, to the one closest to a half.
    """
    quantities = _quantities(node, relaxation)
    for rule, (values, undecided) in quantities.items():
        fractionality = np.where(undecided, np.abs(values - np.round(values)), 0.0)
        if fractionality.max(initial=0.0) > _FRACTIONAL:
            index = np.unravel_index(fractionality.argmax(), values.shape)
            return _children(rule, index, int(values[index]))
    # The LP is integer only within its tolerances: its plan is worth less than the bound, or
    # passes a capacity by a hair. Fixing what the plan uses, piece by piece, settles that.
    del quantities[2]
    for rule, (values, undecided) in quantities.items():
        for place in np.argwhere(undecided & (values > 0)):
            return _children(rule, tuple(place), 0)
    return []


def _children(rule: int, index: tuple[np.intp, ...], floor: int) -> list[Decision]:
    place = tuple(map(int, index))
    return [Decision(rule, place, False, floor), Decision(rule, place, True, floor + 1)]


def _quantities(node: Restrictions, relaxation: Relaxation) -> dict[int, tuple[Floats, Flags]]:
    """For each rule, the values that must be integer, and which of them are not fixed yet."""
    visits = visits_of(relaxation.columns)
    weights = relaxation.weights[visits.column]

    def total(like: Flags, *index: object) -> Floats:
        sums = np.zeros(like.shape)
        np.add.at(sums, index, weights)  # type: ignore[arg-type]
        return sums

    def not_forced(allowed: Flags, axis: int) -> Flags:
        forced: Flags = node.required & (allowed.sum(axis) == 1)
        return np.logical_and(allowed, ~np.expand_dims(forced, axis))

    depots = [column.depot for column in relaxation.columns]
    vehicles = np.bincount(depots, relaxation.weights, len(node.opened))
    # Without (20), routes that carry next to nothing leave t next to 0. Such a t is fractional.
    opened = np.maximum(relaxation.opened, np.minimum(vehicles, 1e-3))
    assigned = total(node.assignable, visits.depot, visits.customer)
    flow = total(node.arcs, visits.customer, visits.after)
    return {
        1: (opened, node.opened[:, 0] < node.opened[:, 1]),
        2: (vehicles, (node.vehicles[:, 0] < vehicles) & (vehicles < node.vehicles[:, 1])),
        3: (assigned.sum(axis=0), ~node.required & node.offers.any(axis=1)),
        4: (assigned, not_forced(node.assignable, axis=0)),
        5: (total(node.offers, visits.customer, visits.offer), not_forced(node.offers, axis=1)),
        6: (flow[:-1, :-1], not_forced(node.arcs[:-1], axis=1)[:, :-1]),
    }
