"""Sections 4.4 and 4.5: what is gained by choosing prices, and by integrating the routing.

A gain is relative to the integrated optimum, since the paper counts 100% where the other method
earns nothing. Its figures give no values for single instances.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Kind,
    Run,
    Table,
    averages,
    by_name,
    decide,
    on_every,
    proven,
    side_by_side,
    where_run,
)
from lrpbench.papers.claims import CANNOT_FAIL, Outcome, on_each_reading
from lrpbench.papers.frames import finished, shortfall
from lrpbench.papers.replication import MARGIN, margin_around
from lrpbench.table_definitions.ahmadi_javid_2018.runs import FIRST_SET, MILP_LIMITS, PAPER, run_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame, Series


_READINGS: dict[str, tuple[str, dict[str, float]]] = {
    "round": ("a round trip", {"trip_factor": 2.0}),
    "half": ("half a trip", {"trip_factor": 0.5}),
    "nearest": ("the nearest depot", {"nearest": True}),
    "free": ("the nearest depot and free trips", {"nearest": True, "trip_factor": 0.0}),
}
"""Other readings of the first phase, in which a customer by default costs its direct trip."""
_RECONSTRUCTED = "the first phase is ours, since the paper only sketches it"
_UNPROFITABLE = ["Pe-85x7x11", "M-134x8x6"]


def _run_of_reading(instance: str, method: str) -> Run:
    """With free trips, the first phase is a packing that the solver may take hours to prove."""
    run = run_of(instance, "sequential", _READINGS[method][1], method=method)
    return (replace(run, limits=MILP_LIMITS) if method == "free" else run).only_in_full()


def _layout(results: DataFrame) -> DataFrame:
    table = side_by_side(results)
    gains = {
        f"{method}_gain": shortfall(finished(table, method), proven(table, "bp"))
        for method in results.method.unique()
    }
    return table.assign(**gains, gain=gains["other_gain"])


def _on_each_reading(table: DataFrame, test: Callable[[Series[float]], Finding]) -> Finding:
    names = {"other": "the direct trip"} | {method: name for method, (name, _) in _READINGS.items()}
    rows = by_name(table)
    return on_each_reading({f"with {name}": test(rows[f"{m}_gain"]) for m, name in names.items()})


def _gain_of_integration(table: DataFrame) -> Finding:
    near = margin_around("51.23")

    def test(gain: Series[float]) -> Finding:
        return decide(near.low <= gain.mean() <= near.high, f"we measure {gain.mean():.2f}%", gain)

    gains = table[[f"{method}_gain" for method in ("other", *_READINGS)]]
    # A row that has not run counts as whatever would keep the readings' means together.
    lowest, highest = gains.fillna(100).mean().min(), gains.fillna(0).mean().max()
    finding = _on_each_reading(table, test)
    if not finding.outcome.supported and lowest < near.value < highest:
        evidence = f"{finding.evidence}. A reading between these could give the paper's figure"
        return Finding(Outcome.INCONCLUSIVE, evidence, "only the authors' own code")
    return finding


def _two_earn_nothing(table: DataFrame) -> Finding:
    def test(gain: Series[float]) -> Finding:
        return on_every(where_run((gain > 100 - 1e-6) == gain.index.isin(_UNPROFITABLE), gain))

    return _on_each_reading(table, test)


def _never_behind(table: DataFrame) -> Finding:
    gain = by_name(table).gain
    return on_every(where_run(gain >= 0, gain))


def _bars(over: str) -> Callable[[DataFrame, Axes], None]:
    def draw(table: DataFrame, axes: Axes) -> None:
        gains = table.set_index("instance").gain.dropna()
        axes.bar_label(axes.bar(gains.index, gains), fmt="%.0f", fontsize="small")
        if not gains.empty:
            label = f"Average of {len(gains)}: {gains.mean():.2f}%"
            axes.axhline(gains.mean(), color="0.3", linestyle="--", linewidth=1, label=label)
            axes.margins(y=0.15)  # Room for the legend.
            axes.legend(frameon=False, loc="upper left", borderaxespad=0)
        axes.set_ylabel(f"Gain over {over} (%)")
        axes.tick_params("x", labelrotation=90)

    return draw


def _columns(other: str, kind: Kind | None) -> list[Column]:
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
    claims=[
        Claim(
            "Section 4.4",
            "Choosing prices gains 43.03% on average",
            lambda table: averages(table.gain, "43.03"),
        ),
    ],
    plot=_bars("a fixed markup"),
)

FIGURE_4 = Table(
    PAPER,
    "figure-4",
    "The integrated method against the sequential one",
    sense="max",
    runs=[
        run
        for instance in FIRST_SET
        for run in (
            run_of(instance, "bp-mv", method="bp"),
            run_of(instance, "sequential", method="other"),
            *(_run_of_reading(instance, method) for method in _READINGS),
        )
    ],
    columns=[
        *_columns("Sequential", None),
        *(
            Column(f"{method}_gain", f"Gain % with {name}")
            for method, (name, _) in _READINGS.items()
        ),
    ],
    layout=_layout,
    claims=[
        Claim(
            "Section 4.5",
            "Integration gains 51.23% on average",
            _gain_of_integration,
            doubt=_RECONSTRUCTED,
        ),
        Claim(
            "Section 4.5",
            f"Only on {' and '.join(_UNPROFITABLE)} does the sequential method open no depot",
            _two_earn_nothing,
            doubt=_RECONSTRUCTED,
        ),
        Claim(
            CANNOT_FAIL, "The integrated optimum is at least the sequential profit", _never_behind
        ),
    ],
    plot=_bars("the sequential method"),
    remarks=[
        "The paper only sketches the sequential method's first phase. In our model a customer costs"
        " its direct trip. The other readings charge a round trip or half a trip. Two more allow"
        " only the nearest open depot, and charge the direct trip or nothing. A mean gain may"
        f" differ from the paper's by {MARGIN:.0%} of it.",
        "The first phase often has several optima, which route differently. The solver picks one,"
        " so these values are not pinned.",
    ],
)
