"""Section 5.3: how the cost depends on r, the step between a depot's sizes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Run,
    Table,
    all_of,
    best_of_seeds,
    by_name,
    decide,
    on_every,
    printed,
    side_by_side,
    unless,
    where_run,
)
from lrpbench.papers.claims import on_each_reading
from lrpbench.papers.frames import NOT_RUN
from lrpbench.papers.intervals import DEVIATIONS, Interval
from lrpbench.table_definitions.tordecilla_2022.runs import (
    BENCHMARK_SETS,
    OUR_HEURISTIC,
    PAPER,
    PAPERS_SEEDS,
    heuristic_runs,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame, Series

_STEPS = ["0.00", "0.01", "0.05", "0.10", "0.15", "0.20", "0.25"]
_FIGURE_7 = {"Das-150x10": "falls", "Gas-21x5": "fluctuates", "Coord20-5-2b": "rises"}
_SEEDS_OF_FIGURE_7 = 3
"""The other instances have one seed in the full profile. Ten for all would add six hours."""
_LEVEL_STEP = 0.01
"""A change in cost of less than this percentage counts as none."""
_SIZE = r"(\d+)[x-](\d+)"
"""An instance's name has its numbers of customers and of depots."""


def _runs_of(instance: str, r: str) -> list[Run]:
    if r == _STEPS[-1]:  # That is the sets' default, so these are the runs of Tables 4 and 5.
        return heuristic_runs(instance, r=r)
    seeds = _SEEDS_OF_FIGURE_7 if instance.partition("/")[2] in _FIGURE_7 else 1
    return [run.only_in_full() for run in heuristic_runs(f"{instance}:r={r}", seeds, r=r)]


def _layout(results: DataFrame) -> DataFrame:
    """As in the paper, the cost at r = 0 is that of Quintero-Araujo et al."""
    ran = (results.status != NOT_RUN).groupby([results.instance, results.seed]).transform("all")
    same_seeds = results[ran | (results.seed == 0)]
    table = side_by_side(best_of_seeds(same_seeds, "instance", "r"), by="r")
    in_4, in_5 = (printed(table, PAPER, name, "earlier_total") for name in ("table-4", "table-5"))
    base = in_4.fillna(in_5)
    deviation = results[results.r == _STEPS[-1]].groupby("instance").objective.std()
    return table.assign(
        **dict.fromkeys(("0.00_objective", "0.00_settled"), base),
        deviation=100 * table.instance.map(deviation) / base,
    )


def _relative_costs(table: DataFrame, value: str = "settled") -> DataFrame:
    """The costs in percent of the cost at r = 0. An instance that lacks one r has no values."""
    costs = by_name(table)[[f"{r}_{value}" for r in _STEPS]].set_axis(
        list(map(float, _STEPS)), axis=1
    )
    return 100 * costs.div(costs[0.0].where(costs.notna().all(axis=1)), axis=0)


def _steps(table: DataFrame) -> DataFrame:
    """The changes in cost from each r above 0 to the next."""
    return _relative_costs(table).diff(axis=1).iloc[:, 2:]


def _noise_of_a_step(table: DataFrame) -> Series[float]:
    """How far other seeds could move the difference between two of an instance's costs."""
    noise: Series[float] = DEVIATIONS * 2**0.5 * by_name(table).deviation.fillna(0)
    return noise


def _shapes(table: DataFrame) -> Series[Any]:
    """The shape of each instance's cost curve."""
    steps = _steps(table)
    up, down = (steps > _LEVEL_STEP).any(axis=1), (steps < -_LEVEL_STEP).any(axis=1)
    names = {0: "is level", 1: "falls", 2: "rises", 3: "fluctuates"}
    return (2 * up + down).map(names).where(steps.notna().all(axis=1))


def _on_each_choice(test: Callable[[Callable[[Series[float]], Series[float]]], Finding]) -> Finding:
    """`test` gets a function that keeps 20 of a series, in which lower is better for the claim."""

    def chosen(is_best: bool, values: Series[float]) -> Series[float]:
        sizes = values.index.to_series().str.extract(_SIZE).agg("x".join, axis=1)
        is_named = values.index.isin(list(_FIGURE_7))
        allowed = values[is_named | ~sizes.isin(sizes[is_named])]
        ranked = allowed.sort_values(ascending=is_best, na_position="first", kind="stable")
        return ranked[~sizes[ranked.index].duplicated()]

    choices = {"with the best choice of 20": True, "with the worst": False}
    readings = {name: test(partial(chosen, is_best)) for name, is_best in choices.items()}
    return on_each_reading(readings, "only the paper's list of its 20 instances")


def _falls_on_average(table: DataFrame) -> Finding:
    steps, noise = _steps(table), _noise_of_a_step(table)

    def step(changes: Series[float]) -> Finding:
        reach = (noise[changes.index] ** 2).sum() ** 0.5 / len(changes)
        fall = Interval(*(-changes.mean() + side * reach for side in (0, -1, 1)))
        return decide(fall.is_above(0), f"it falls by {fall.text(2, '%')}", changes)

    return _on_each_choice(
        lambda keep: all_of(**{f"r = {r:.2f}": step(keep(each)) for r, each in steps.items()})
    )


def _one_size_costs_most(table: DataFrame) -> Finding:
    """More seeds only lower our costs, so too few of them cannot count against the claim."""
    highest = _relative_costs(table).iloc[:, 1:].max(axis=1)
    has_few = by_name(table)["0.25_seeds"] < PAPERS_SEEDS

    def test(kept: Series[float]) -> Finding:
        finding = on_every(where_run(kept <= 100, kept), f"the highest is {kept.max():.2f}%")
        above = kept.index[kept > 100]
        reason = "we run fewer seeds" if len(above) and has_few[above].all() else ""
        return unless(reason, finding, "only the paper's ten seeds")

    return _on_each_choice(lambda keep: test(keep(highest)))


def _most_fall_steadily(table: DataFrame) -> Finding:
    """A curve whose rises are all within the noise of the seeds might fall with more of them."""
    shapes, steps = _shapes(table), _steps(table)
    noise = _noise_of_a_step(table).where(by_name(table)["0.25_seeds"] < PAPERS_SEEDS, 0)
    might = (shapes == "fluctuates") & (steps.max(axis=1) <= noise)
    ranks = (2.0 - 2 * (shapes == "falls") - might).where(shapes.notna())

    def test(kept: Series[float]) -> Finding:
        fall, more = (kept == 0).sum(), (kept == 1).sum()
        evidence = f"{fall} fall, and {more} more might with ten seeds; the paper has 12"
        return decide(Interval(fall, fall, fall + more).is_above(len(kept) / 2), evidence, kept)

    return _on_each_choice(lambda keep: test(keep(ranks)))


def _shapes_of_figure_7(table: DataFrame) -> Finding:
    shapes = _shapes(table)[list(_FIGURE_7)]
    as_claimed = (1.0 * (shapes == list(_FIGURE_7.values()))).where(shapes.notna())
    return on_every(as_claimed)


def _plot(table: DataFrame, axes: Axes) -> None:
    costs = _relative_costs(table, "objective").dropna()
    for name, line in costs.iterrows():
        if name in _FIGURE_7:
            axes.plot(line, marker=".", linewidth=1.2, label=name)
        else:
            axes.plot(line, color="0.85", linewidth=0.8, zorder=1)
    if not costs.empty:
        axes.plot(costs.mean(), color="black", marker="o", label=f"Mean of {len(costs)}")
        axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    axes.set(xlabel="r", ylabel="Total cost (% of that at r = 0)")


FIGURE_6 = Table(
    PAPER,
    "figure-6",
    "The cost of br-ils as the sizes spread",
    sense="min",
    runs=[
        run
        for collection in BENCHMARK_SETS
        for instance in all_sets()[collection].references()
        for r in _STEPS[1:]
        for run in _runs_of(instance, r)
    ],
    columns=[
        Column("0.00_objective", "r = 0.00", side="quoted"),
        *(Column(f"{r}_objective", f"r = {r}") for r in _STEPS[1:]),
        Column("0.25_seeds", "Seeds", decimals=0),
        Column("deviation", "Deviation of a run %"),
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 5.3",
            "The mean cost falls at each step of r, from 1% on",
            _falls_on_average,
            doubt=OUR_HEURISTIC,
        ),
        Claim(
            "Section 5.3",
            "On most instances it falls steadily",
            _most_fall_steadily,
            doubt=OUR_HEURISTIC,
        ),
        Claim(
            "Section 5.3",
            "Das-150x10 falls steadily, Gas-21x5 fluctuates, and Coord20-5-2b rises",
            _shapes_of_figure_7,
            doubt=OUR_HEURISTIC,
        ),
        Claim(
            "Section 5.3",
            "Every instance costs most at r = 0",
            _one_size_costs_most,
            doubt=OUR_HEURISTIC,
        ),
    ],
    plot=_plot,
    remarks=[
        "The paper has 20 instances of different sizes, and names only the three of its Figure 7."
        " The 59 have exactly 20 sizes, so we run them all. A claim is then tested on the best and"
        " on the worst choice, for that claim, of one instance of each size.",
        "Each cost is the best of as many runs as the column Seeds states. The deviation is that of"
        " the ten seeds at r = 0.25.",
        "As in the paper, the cost at r = 0 is not ours, but that of Quintero-Araujo et al.",
    ],
)
