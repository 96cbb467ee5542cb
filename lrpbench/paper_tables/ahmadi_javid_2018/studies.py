"""Sections 4.4 and 4.5: what is gained by choosing prices, and by integrating the routing.

A gain is relative to the integrated optimum, since the paper counts 100% where the other method
earns nothing. Its figures give no values for single instances.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from lrpbench.expected.values import Kind
from lrpbench.paper_tables.ahmadi_javid_2018.runs import FIRST_SET, PAPER, run_of
from lrpbench.paper_tables.base import Claim, Column, Finding, Table
from lrpbench.paper_tables.frames import finished, proven, shortfall, side_by_side

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def _layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    return table.assign(gain=shortfall(finished(table, "other"), proven(table, "bp")))


def _gains_on_most(table: DataFrame) -> Finding | None:
    gains = table.gain.dropna()
    if gains.empty:
        return None
    ahead, behind = int((gains > 0).sum()), int((gains < 0).sum())
    evidence = f"it earns more on {ahead} of {len(gains)} instances, and less on {behind}"
    return Finding(2 * ahead > len(gains), evidence)


def _average_gain(printed: float) -> Claim:
    def test(table: DataFrame) -> Finding | None:
        if table.gain.isna().any():
            return None
        average = float(table.gain.mean())
        return Finding(abs(average - printed) <= 0.01, f"ours is {average:.2f}%")

    return Claim(f"The average gain is {printed}%", test)


def _bars(over: str) -> Callable[[DataFrame, Axes], None]:
    def draw(table: DataFrame, axes: Axes) -> None:
        gains = table.set_index("instance").gain.dropna()
        axes.bar_label(axes.bar(gains.index, gains), fmt="%.0f", fontsize="small")
        if not gains.empty:
            label = f"Average of {len(gains)}: {gains.mean():.2f}%"
            axes.axhline(gains.mean(), color="0.3", linestyle="--", linewidth=1, label=label)
            axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), borderpad=0)
        axes.set_ylabel(f"Gain over {over} (%)")
        axes.tick_params("x", labelrotation=90)

    return draw


def _columns(other: str, kind: Kind) -> list[Column]:
    return [
        Column("bp_objective", "Integrated", run="bp"),
        Column("other_objective", other, run="other", pinned_as=kind),
        Column("gain", "Gain %"),
        Column("bp_seconds", "Integrated s"),
        Column("other_seconds", f"{other} s"),
    ]


FIGURE_3 = Table(
    PAPER,
    "figure-3",
    "Six markups against one of 15%",
    sense="max",
    runs=[
        run_of(f"{instance}{options}", "bp-mv", method=method)
        for instance in FIRST_SET
        if instance.endswith("x6")
        for method, options in (("bp", ""), ("other", ":markup=15"))
    ],
    columns=_columns("Fixed markup", Kind.OPTIMUM),
    layout=_layout,
    claims=[Claim("Choosing prices beats a fixed markup", _gains_on_most), _average_gain(43.03)],
    plot=_bars("a fixed markup"),
)

FIGURE_4 = Table(
    PAPER,
    "figure-4",
    "The integrated method against the sequential one",
    sense="max",
    runs=[
        run_of(instance, algorithm, method=method)
        for instance in FIRST_SET
        for method, algorithm in (("bp", "bp-mv"), ("other", "sequential"))
    ],
    columns=_columns("Sequential", Kind.HEURISTIC),
    layout=_layout,
    claims=[Claim("Integrated beats sequential", _gains_on_most), _average_gain(51.23)],
    plot=_bars("the sequential method"),
    remarks=["The paper only sketches the sequential method's first phase. The model is ours."],
)
