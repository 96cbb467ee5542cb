"""How algorithms compare over many instances, and over time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from lrpbench.harness.comparing.experiment import Outcome
from lrpbench.harness.comparing.measures import gap_percent
from lrpbench.harness.comparing.statistics import mean_gaps
from lrpbench.harness.drawing.figures import new_figure, plain
from lrpbench.problems.problem_catalogue import find_problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame

_STYLES = ["-", "--", "-.", ":"]
_LEAST_SECONDS = 1e-3


def performance_profiles(runs: DataFrame) -> Figure:
    """Draw the share of instances within a gap and, after Dolan and Moré, within a time ratio."""
    figure = new_figure(10, 3.6)
    by_gap, by_time = figure.subplots(1, 2, sharey=True)
    gaps = mean_gaps(runs).dropna()
    gaps = gaps.sub(gaps.min(axis=1), axis=0)
    times = runs.pivot_table("time_to_best", ["instance", "instance_digest"], "algorithm")
    times = times.reindex_like(gaps).clip(lower=_LEAST_SECONDS).where(gaps <= 1e-6)
    _shares(by_gap, gaps, start=0.0, end=max(0.1, 1.5 * gaps.to_numpy().max(initial=0.0)))
    ratios = times.div(times.min(axis=1), axis=0)
    _shares(
        by_time, ratios, start=1.0, end=max(10.0, 1.5 * ratios.fillna(1).to_numpy().max(initial=1))
    )
    by_gap.set_xscale("symlog", linthresh=0.1)
    by_gap.set(xlabel="Gap above the best algorithm's (points of %)", ylabel="Share of instances")
    by_time.set(xlabel="Time to that best, over the fastest's", xscale="log")
    for axes in (by_gap, by_time):
        axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", labelbottom=False)
    figure.legend(*by_gap.get_legend_handles_labels(), loc="outside right center", frameon=False)
    return figure


def _shares(axes: Axes, values: DataFrame, start: float, end: float) -> None:
    for number, (name, column) in enumerate(values.items()):
        reached = np.sort(column.dropna().to_numpy())
        shares = np.append(np.arange(len(reached) + 1), len(reached)) / max(1, len(column))
        style = {"color": f"C{number}", "linestyle": _STYLES[number % 4], "label": plain(str(name))}
        axes.step([start, *reached, end], shares, where="post", **style)  # type: ignore[arg-type]
    axes.set(xlim=(start, end), ylim=(-0.02, 1.02))
    axes.spines[["top", "right"]].set_visible(False)


def convergence(outcomes: Sequence[Outcome], runs: DataFrame, instances: Sequence[str]) -> Figure:
    """Draw the gap over time of every algorithm's first seed, on each of `instances`."""
    across = 2 if len(instances) == 4 else min(3, len(instances))
    down = math.ceil(len(instances) / across)
    figure, names = new_figure(10, 2.8 * down), list(runs.algorithm.unique())
    lines = {}
    for position, instance in enumerate(instances, start=1):
        axes = figure.add_subplot(down, across, position)
        for row in (
            runs[(runs.instance == instance) & ~runs.failed].drop_duplicates("algorithm").index
        ):
            entry, result = outcomes[row]
            if result.trace:
                sense, number = find_problem(result.run.problem).sense, names.index(entry.algorithm)
                gaps = [
                    gap_percent(value, runs.best_known[row], sense) for _, value in result.trace
                ]
                times = [*(seconds for seconds, _ in result.trace), result.seconds]
                (lines[number],) = axes.step(
                    np.maximum(times, _LEAST_SECONDS), [*gaps, gaps[-1]], f"C{number % 10}o",
                    where="post", linestyle=_STYLES[number % 4], markevery=[-1], markersize=4,
                    label=plain(entry.algorithm),
                )  # fmt: skip
        axes.set_title(plain(instance), size="medium")
        axes.set(
            xscale="log",
            xlabel="Seconds",
            ylabel="Gap (%)" if position % across == 1 % across else "",
        )
        axes.set_yscale("symlog", linthresh=1)
        if axes.lines:  # At least a decade, or the axis may have no label.
            (first, least), (last, most) = axes.dataLim.get_points()
            axes.set_xlim(min(first / 1.3, last / 10), 1.3 * last)
            axes.set_ylim(min(0.0, 1.5 * least) - 0.15, max(2.0, 1.5 * most))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
        axes.tick_params(which="minor", labelbottom=False)
        axes.spines[["top", "right"]].set_visible(False)
    if lines:
        handles = [lines[number] for number in sorted(lines)]
        figure.legend(handles=handles, loc="outside right center", frameon=False)
    return figure
