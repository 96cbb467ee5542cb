"""`milp-sp`: model (A5)-(A9) of Tordecilla et al. (2022), on the cheapest tour of each subset."""

import math

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TooLargeError
from lrpbench.algorithms.kernels.arrays import LOAD_SLACK, Floats, Ints
from lrpbench.algorithms.models.capacities import add_capacities
from lrpbench.algorithms.models.column_cores import minimise_by_cores
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.model_files import Export
from lrpbench.algorithms.sizing.data import Incumbent, SizingData
from lrpbench.algorithms.sizing.openings import add_openings, ids_of, read_sizes, weightless
from lrpbench.algorithms.sizing.paper.milp_sp.subsets import (
    Level,
    all_levels,
    cheapest_tour,
    count_subsets,
    tour_costs,
)
from lrpbench.problems.sizing import SizingInstance


def solve_set_partitioning(
    data: SizingData, incumbent: Incumbent, budget: Budget, most_routes: int, linked: bool
) -> None:
    model, levels, x, y = build(data, budget, most_routes, linked)
    budget.record(variables=model.variable_count, rows=model.row_count)
    budget.record(build_seconds=budget.elapsed)

    def consider(values: Floats) -> float:
        tours = [
            cheapest_tour(data, levels[:size], subset, depot)
            for size, each in enumerate(x, start=1)
            for subset, depot in np.argwhere(values[each] > 0.5).tolist()
        ]
        incumbent.consider(read_sizes(y, values), tours)
        return incumbent.cost

    minimise_by_cores(model, np.concatenate(x, axis=None), budget, consider)


def exported(instance: SizingInstance, most_routes: int, linked: bool) -> Export:
    data = SizingData(instance)
    return Export(build(data, Budget(), most_routes, linked)[0], forbidden=data.ceiling)


def build(
    data: SizingData, budget: Budget, most_routes: int, linked: bool
) -> tuple[Model, list[Level], list[Ints], Ints]:
    """Build the model, and return it with the variables x of each level, and y."""
    subsets, counted_all = count_subsets(data, most_routes // data.depots)
    if counted_all:
        budget.record(subsets=subsets)
    if subsets * data.depots > most_routes:
        count = f"{subsets:,.0f}" if subsets < 1e15 else f"{subsets:.2e}"
        raise TooLargeError(
            f"{'' if counted_all else 'over '}{count} subsets of customers fit a vehicle, for each"
            f" of {data.depots} depots; most_routes is {most_routes:,}"
        )

    levels = all_levels(data, budget)
    model = Model("min")
    y, (depots, ids) = add_openings(model, data), ids_of(data)
    x = [
        model.variables(
            (len(level.load), data.depots),
            tour_costs(data, level) + data.vehicle_cost,
            name=(f"x{stops}", (), depots),
        )
        for stops, level in enumerate(levels, start=1)
    ]
    routes = np.vstack([np.empty((0, data.depots), int), *x])
    load = np.concatenate([[], *(level.load for level in levels)])
    add_capacities(
        model, load, routes.T[:, :, None], data.capacity, y, ("depot_load", depots)
    )  # (A7)
    for customer, needs_link in enumerate(weightless(data) | linked):
        serving = np.vstack(
            [
                each[(level.members == customer).any(axis=1)]
                for each, level in zip(x, levels, strict=True)
            ]
        )
        once = "once", [ids[customer]]
        model.rows((1,), (1, serving[None]), low=1, high=1, name=once)  # (A6)
        # Not in the paper: a customer is served from a depot only as far as that is open.
        model.rows(
            (data.depots,),
            (1, serving.T),
            (-1, y),
            high=0,
            where=needs_link,
            name=("opens", depots),
        )
    if linked:
        add_covers(model, data, y, routes)
    return model, levels, x, y


def add_covers(model: Model, data: SizingData, y: Ints, routes: Ints) -> None:
    """Not in the paper: the demand needs a least number of vehicles, and of depots."""
    total = data.demand.sum() / LOAD_SLACK**2
    if total > 0:
        model.rows(
            (), (1, routes), low=math.ceil(total / data.vehicle_capacity), name="fewest_routes"
        )
        model.rows((), (1, y), low=math.ceil(total / data.capacity.max()), name="fewest_depots")
        # In thousandths of the demand, rounded up, so that no tolerance decides it.
        model.rows(
            (), (np.ceil(1000 * np.minimum(data.capacity / total, 1.0)), y), low=1000, name="room"
        )
