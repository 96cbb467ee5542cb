"""Section 5.3: how the cost depends on r, the step between a depot's sizes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.paper_tables.base import Claim, Column, Finding, Table
from lrpbench.paper_tables.frames import best_of_seeds, side_by_side
from lrpbench.paper_tables.tordecilla_2022.runs import PAPER, heuristic_runs

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_STEPS = ["0.00", "0.01", "0.05", "0.10", "0.15", "0.20", "0.25"]
_FIGURE_7 = ["Das-150x10", "Gas-21x5", "Coord20-5-2b"]
_INSTANCES = {
    "akca-sizing": "Cr30x5a-1 Cr30x5b-2 Cr40x5a-1 Cr40x5b-2",
    "barreto-sizing": "Gas-21x5 Gas-22x5 Min-27x5 Gas-29x5 Gas-32x5 Gas-36x5 Chr-50x5ba"
    " Perl-55x15 Chr-75x10ba Das-150x10",
    "prodhon-sizing": "Coord20-5-1 Coord20-5-2b Coord50-5-1 Coord50-5-2b Coord100-5-2"
    " Coord100-10-1",
}


def _layout(results: DataFrame) -> DataFrame:
    return side_by_side(best_of_seeds(results, "instance", "r"), by="r")


def _relative_costs(table: DataFrame) -> DataFrame:
    """In percent of the cost at r = 0, for the instances that have run at every r."""
    costs = table.set_index("instance")[[f"{r}_objective" for r in _STEPS]].dropna()
    return 100 * costs.div(costs.iloc[:, 0], axis=0).set_axis(list(map(float, _STEPS)), axis=1)


def _falls_on_average(table: DataFrame) -> Finding | None:
    costs = _relative_costs(table)
    if costs.empty:
        return None
    mean, steady = costs.mean(), int((costs.diff(axis=1).iloc[:, 1:] <= 1e-9).all(axis=1).sum())
    return Finding(
        bool(mean.is_monotonic_decreasing),
        f"the mean of {len(costs)} instances is {', '.join(f'{m:.2f}%' for m in mean)} of the cost"
        f" at r = 0; {steady} never rise, where the paper has 12 of 20 that fall steadily",
    )


def _one_size_is_dearest(table: DataFrame) -> Finding | None:
    costs = _relative_costs(table)
    if costs.empty:
        return None
    dearest = int((costs.max(axis=1) <= 100 + 1e-9).sum())
    return Finding(dearest == len(costs), f"it is on {dearest} of {len(costs)} instances")


def _plot(table: DataFrame, axes: Axes) -> None:
    costs = _relative_costs(table)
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
        for r in _STEPS
        # The last step is the sets' default, so its runs are those of Tables 4 and 5.
        for run in heuristic_runs(f"{collection}/{name}{f':r={r}' * (r != _STEPS[-1])}", r=r)
    ],
    columns=[
        *(Column(f"{r}_objective", f"r = {r}") for r in _STEPS),
        Column("0.25_seeds", "Seeds", decimals=0),
    ],
    layout=_layout,
    claims=[
        Claim("On average, the cost falls as r grows", _falls_on_average),
        Claim("The cost is always highest at r = 0", _one_size_is_dearest),
    ],
    plot=_plot,
    remarks=["The paper names only the three instances of its Figure 7. We chose the other 17."],
)
