"""Section 5.2: the three orders of the search, on many sets of instances."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Claim, Column, Finding, Table, all_of, decide
from lrpbench.papers.claims import NOISE_RATIO, lower, on_each_reading
from lrpbench.papers.frames import by_draw, shortfall, with_columns
from lrpbench.papers.intervals import ratio_of, spread_of
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.setak_2015.runs import PAPER, SEARCHES, TRIES, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

DRAWS = 30
DRAWS_WITH_TRIES = 6
"""These runs take many times as long."""
_TYPES = dict(zip(("I", "II", "III"), SEARCHES, strict=True))
_INSTANCES = [name for name in all_sets()["zones"].references() if "Z49" in name]
_WITH_TRIES = [f"{search}-tries" for search in SEARCHES]
_PAPERS_WORST_GAP = 0.02628
_OURS = "the instances, the seeds and the code are ours"


def _layout(results: DataFrame) -> DataFrame:
    """A gap is the paper's RG: a share of the linearised optimum."""
    runs = with_columns(results, "model_bound")
    optimum = runs.model_bound.where(runs.method == "linear")
    optimum = optimum.groupby([runs.draw, runs.instance]).transform("max")
    figures = {
        "gap": (shortfall(runs.objective.mask(runs.stopped), optimum) / 100, "mean"),
        "seconds": (runs.seconds, "sum"),
    }
    return by_draw(
        runs,
        **{
            f"{method}_{name}": (values[runs.method == method], how)
            for method in (*SEARCHES, *_WITH_TRIES)
            for name, (values, how) in figures.items()
        },
    )


def _claim(source: str, text: str, test: Callable[[DataFrame], Finding]) -> Claim:
    """The test takes the draws, with the columns `I_gap`, `I_seconds` and so on."""

    def with_types(table: DataFrame, variant: str) -> DataFrame:
        return table.assign(
            **{
                f"{name}_{figure}": table[f"{search}{variant}_{figure}"]
                for name, search in _TYPES.items()
                for figure in ("gap", "seconds")
            }
        )

    def on_both_readings(table: DataFrame) -> Finding:
        readings = {
            "with one try of each operator": with_types(table, ""),
            f"with {TRIES} tries": with_types(table.head(DRAWS_WITH_TRIES), "-tries"),
        }
        return on_each_reading({name: test(draws) for name, draws in readings.items()})

    return Claim(source, text, on_both_readings, doubt=_OURS)


def _smaller_gap(first: str, second: str, draws: DataFrame) -> Finding:
    return lower(draws[f"{first}_gap"], draws[f"{second}_gap"], noisy=False)


def _ranking(draws: DataFrame) -> Finding:
    pairs = ("II", "III"), ("III", "I")
    return all_of(**{f"{a} against {b}": _smaller_gap(a, b, draws) for a, b in pairs})


def _gaps_are_slight(draws: DataFrame) -> Finding:
    worst = draws[[f"{name}_gap" for name in _TYPES]].max(axis=1, skipna=False)
    spread = spread_of(worst)
    evidence = f"the worst type's mean gap is {spread.text(5)} in the median draw"
    return decide(spread.low <= _PAPERS_WORST_GAP, evidence, worst)


def _equal_times(draws: DataFrame) -> Finding:
    """Times are the same if they differ by less than the factor that counts as noise."""
    ratio = ratio_of(draws.II_seconds, draws.I_seconds)
    sides = ratio.is_above(1 / NOISE_RATIO), ratio.is_above(NOISE_RATIO)
    same = None if None in sides else sides == (True, False)
    evidence = f"type II takes {ratio.text(2)} times as long as I"
    return decide(same, evidence, draws.I_seconds + draws.II_seconds)


def _faster_than_the_third(draws: DataFrame) -> Finding:
    return all_of(
        **{name: lower(draws[f"{name}_seconds"], draws.III_seconds, True) for name in ("I", "II")}
    )


ZONE_DRAWS = Table(
    PAPER,
    "draws",
    f"The three orders of the search, on {DRAWS} sets of instances (section 5.2)",
    sense="max",
    runs=[
        replace(
            run_of(drawn(instance, draw), method).only_in_full(),
            seed=0 if method == "linear" else draw,
            labels={"method": method, "draw": str(draw)},
        )
        for draw in range(DRAWS)
        for instance in _INSTANCES
        for method in ("linear", *SEARCHES, *(_WITH_TRIES if draw < DRAWS_WITH_TRIES else ()))
    ],
    keys=["draw"],
    columns=[
        Column(f"{search}{variant}_{figure}", f"{search} {header}{suffix}", decimals)
        for variant, suffix in (("", ""), ("-tries", f", {TRIES} tries"))
        for figure, header, decimals in (("gap", "RG", 5), ("seconds", "s", 2))
        for search in SEARCHES
    ],
    layout=_layout,
    claims=[
        _claim("Section 5.2", "By mean gap, type II is best, then III, then I", _ranking),
        _claim("Section 5.2", "The mean gaps are slight, at most 0.02628", _gaps_are_slight),
        _claim("Table 4", "Types I and II take the same time", _equal_times),
        _claim("Section 6", "Types I and II take less time than III", _faster_than_the_third),
        *(
            _claim(
                "Section 5.2",
                f"By the t-test, type {first} has a smaller gap than {second}",
                partial(_smaller_gap, first, second),
            )
            for first, second in (("II", "I"), ("II", "III"), ("III", "I"))
        ),
    ],
    remarks=[
        f"Not a table of the paper. Each row has the mean gap and the total time over"
        f" {len(_INSTANCES)} instances, with the draw's number as the seed. Draw 0 is that of"
        " Table 3.",
        "The paper does not say how often an operator selects its nodes. With one try, the gaps are"
        " about as large as the paper's 0.02628, 0.01681 and 0.01935, so that reading gives the"
        " verdict.",
    ],
)
