"""Section 5.3: how the cost depends on r, the step between a depot's sizes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Table,
    best_of_seeds,
    by_name,
    decide,
    on_every,
    on_most,
    printed,
    side_by_side,
    where_run,
)
from lrpbench.table_definitions.tordecilla_2022.runs import OUR_HEURISTIC, PAPER, heuristic_runs

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame, Series

_STEPS = ["0.00", "0.01", "0.05", "0.10", "0.15", "0.20", "0.25"]
_FIGURE_7 = {"Das-150x10": "falls", "Gas-21x5": "fluctuates", "Coord20-5-2b": "rises"}
_FULL_SEEDS = 3
"""The paper's ten seeds would add an hour of runs, for a figure that prints no values."""
_OUR_CHOICE = f"17 of the 20 instances are our choice, {OUR_HEURISTIC}"
_INSTANCES = {
    "akca-sizing": "Cr30x5a-1 Cr30x5b-2 Cr40x5a-1 Cr40x5b-2",
    "barreto-sizing": "Gas-21x5 Gas-22x5 Min-27x5 Gas-29x5 Gas-32x5 Gas-36x5 Chr-50x5ba"
    " Perl-55x15 Chr-75x10ba Das-150x10",
    "prodhon-sizing": "Coord20-5-1 Coord20-5-2b Coord50-5-1 Coord50-5-2b Coord100-5-2"
    " Coord100-10-1",
}


def _layout(results: DataFrame) -> DataFrame:
    """As in the paper, the cost at r = 0 is that of Quintero-Araujo et al."""
    table = side_by_side(best_of_seeds(results, "instance", "r", enough=_FULL_SEEDS), by="r")
    in_4, in_5 = (printed(table, PAPER, name, "earlier_total") for name in ("table-4", "table-5"))
    return table.assign(**dict.fromkeys(("0.00_objective", "0.00_settled"), in_4.fillna(in_5)))


def _relative_costs(table: DataFrame, value: str = "settled") -> DataFrame:
    """The costs in percent of the cost at r = 0. An instance that lacks one r has no values."""
    costs = by_name(table)[[f"{r}_{value}" for r in _STEPS]].set_axis(
        list(map(float, _STEPS)), axis=1
    )
    return 100 * costs.div(costs[0.0].where(costs.notna().all(axis=1)), axis=0)


def _shapes(table: DataFrame) -> Series[Any]:
    """The shape of each instance's cost curve, for r above 0.

    Steps of under 0.01% count as level.
    """
    steps = _relative_costs(table).diff(axis=1).iloc[:, 2:]
    up, down = (steps > 0.01).any(axis=1), (steps < -0.01).any(axis=1)
    names = {0: "is level", 1: "falls", 2: "rises", 3: "fluctuates"}
    return (2 * up + down).map(names).where(steps.notna().all(axis=1))


def _falls_on_average(table: DataFrame) -> Finding:
    costs = _relative_costs(table)
    mean = costs.mean()
    evidence = f"the mean cost is {', '.join(f'{m:.2f}%' for m in mean)} of that at r = 0"
    return decide(bool((mean.diff().iloc[1:] < 0).all()), evidence, costs[0.0], _OUR_CHOICE)


def _one_size_costs_most(table: DataFrame) -> Finding:
    highest = _relative_costs(table).iloc[:, 1:].max(axis=1)
    doubt = "a solution for r = 0 is feasible for every r, so only the heuristic can have missed"
    return on_every(where_run(highest <= 100, highest), doubt=doubt)


def _most_fall_steadily(table: DataFrame) -> Finding:
    shapes = _shapes(table)
    fluctuate, rise = (int((shapes == shape).sum()) for shape in ("fluctuates", "rises"))
    detail = f"{fluctuate} fluctuate and {rise} rise, where the paper has 12, 7 and 1"
    lead = (2.0 * (shapes == "falls") - 1).where(shapes.notna())
    return on_most(lead, detail, _OUR_CHOICE)


def _shapes_of_figure_7(table: DataFrame) -> Finding:
    shapes = _shapes(table)[list(_FIGURE_7)]
    as_claimed = (1.0 * (shapes == list(_FIGURE_7.values()))).where(shapes.notna())
    return on_every(as_claimed, doubt=OUR_HEURISTIC)


def _plot(table: DataFrame, axes: Axes) -> None:
    costs = _relative_costs(table, "objective").dropna()
    for name, line in costs.iterrows():
        if name in _FIGURE_7:
            axes.plot(line, marker=".", linewidth=1.2, label=name)
        else:
            axes.plot(line, color="0.85", linewidth=0.8, zorder=1)
    if not costs.empty:
        axes.plot(costs.mean(), color="black", marker="o", label=f"Mean of {len(costs)}")
        axes.legend(frameon=False)
    axes.set(xlabel="r", ylabel="Total cost (% of that at r = 0)")


FIGURE_6 = Table(
    PAPER,
    "figure-6",
    "The cost of br-ils as the sizes spread",
    sense="min",
    runs=[
        run
        for collection, names in _INSTANCES.items()
        for name in names.split()
        for r in _STEPS[1:]
        # The last step is the sets' default, so its runs are those of Tables 4 and 5.
        for run in heuristic_runs(
            f"{collection}/{name}" + ("" if r == _STEPS[-1] else f":r={r}"), _FULL_SEEDS, r=r
        )
    ],
    columns=[
        *(Column(f"{r}_objective", f"r = {r}") for r in _STEPS),
        Column("0.25_seeds", "Seeds", decimals=0),
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 5.3", "The mean cost falls at each step of r, from 1% on", _falls_on_average
        ),
        Claim("Section 5.3", "The cost is always highest at r = 0", _one_size_costs_most),
        Claim("Section 5.3", "On most instances it falls steadily", _most_fall_steadily),
        Claim(
            "Section 5.3",
            "Das-150x10 falls steadily, Gas-21x5 fluctuates, and Coord20-5-2b rises",
            _shapes_of_figure_7,
        ),
    ],
    plot=_plot,
    remarks=[
        "The paper names only the three instances of its Figure 7. We chose the other 17.",
        "Each cost is the best of as many runs as the column Seeds states.",
        "As in the paper, the cost at r = 0 is not ours, but that of Quintero-Araujo et al.",
    ],
)
