"""Section 5.2: the three orders of the search, on many sets of instances."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers import Claim, Column, Finding, Table, all_of, decide, in_most_draws, where_run
from lrpbench.papers.claims import NOISE_RATIO, lower, on_each_reading, paired_p
from lrpbench.papers.frames import by_draw, shortfall, with_columns
from lrpbench.papers.intervals import LEVEL, Interval, mean_of, ratio_of
from lrpbench.papers.replication import drawn, margin_around
from lrpbench.table_definitions.setak_2015.runs import PAPER, READINGS, SEARCHES, run_of

if TYPE_CHECKING:
    from pandas import DataFrame

DRAWS = 30
_TYPES = dict(zip(("I", "II", "III"), SEARCHES, strict=True))
_INSTANCES = [name for name in all_sets()["zones"].references() if "Z49" in name]
_READINGS = {
    suffix: f"{tries} tries" if tries > 1 else "one try" for suffix, tries in READINGS.items()
}
_PAPERS_WORST_GAP = "0.02628"
_OURS = "the instances, the seeds and the code are ours"


def _layout(results: DataFrame) -> DataFrame:
    """A gap is the paper's RG: a share of the linearised optimum."""
    runs = with_columns(results, "model_bound")
    optimum = runs.model_bound.where(runs.method == "linear")
    optimum = optimum.groupby([runs.draw, runs.instance]).transform("max")
    gaps = shortfall(runs.objective.mask(runs.stopped), optimum) / 100
    figures = {}
    for reading, (name, search) in product(_READINGS, _TYPES.items()):
        own = runs.method == search + reading
        figures[f"{name}_gap{reading}"] = gaps[own], "mean"
        figures[f"{name}_seconds{reading}"] = runs.seconds[own], "sum"
    return by_draw(runs, **figures).assign(**_time_tests(runs))


def _time_tests(runs: DataFrame) -> dict[str, list[float]]:
    """The p-values of the paper's paired t-tests that a type is faster than III, in each draw."""
    seconds = runs.pivot(index=["draw", "instance"], columns="method", values="seconds")
    draws = [seconds.loc[[str(draw)]] for draw in range(DRAWS)]
    return {
        f"{name}_p{reading}": [
            paired_p(times[_TYPES[name] + reading], times[_TYPES["III"] + reading], "less")
            for times in draws
        ]
        for reading, name in product(_READINGS, ("I", "II"))
    }


def _claim(source: str, text: str, test: Callable[[DataFrame], Finding]) -> Claim:
    """The test takes the columns of one reading, without the reading's suffix."""

    def with_reading(table: DataFrame, suffix: str) -> Finding:
        own = table.filter(regex=f"{suffix}$")
        return test(own.rename(columns=lambda name: name.removesuffix(suffix)))

    def on_all(table: DataFrame) -> Finding:
        return on_each_reading({f"with {n}": with_reading(table, s) for s, n in _READINGS.items()})

    return Claim(source, text, on_all, doubt=_OURS)


def _smaller_gap(first: str, second: str, draws: DataFrame) -> Finding:
    gaps = draws[f"{first}_gap"], draws[f"{second}_gap"]
    detail = f"the paper's one-sided test gives p = {paired_p(*gaps, 'less'):.3f}"
    return lower(*gaps, noisy=False, detail=detail)


def _gaps_are_slight(draws: DataFrame) -> Finding:
    worst = draws[[f"{name}_gap" for name in _TYPES]].max(axis=1, skipna=False)
    is_above = mean_of(worst).is_above(margin_around(_PAPERS_WORST_GAP).high)
    evidence = f"the worst type's mean gap is {mean_of(worst).text(5)}"
    return decide(None if is_above is None else not is_above, evidence, worst)


def _equal_times(draws: DataFrame) -> Finding:
    ratio = ratio_of(draws.I_seconds, draws.II_seconds)
    evidence = f"type I takes {ratio.text(2)} times as long as II"
    is_equal = ratio.is_within(Interval(1.0, 1 / NOISE_RATIO, NOISE_RATIO))
    return decide(is_equal, evidence, draws.I_seconds + draws.II_seconds)


def _faster_than_the_third(draws: DataFrame) -> Finding:
    def by_the_t_test(name: str) -> Finding:
        times = draws[f"{name}_seconds"], draws.III_seconds
        detail = f"it takes {ratio_of(*times).text(2)} times as long"
        return in_most_draws(where_run(draws[f"{name}_p"] < LEVEL, *times), detail)

    return all_of(**{name: by_the_t_test(name) for name in ("I", "II")})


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
        for method in (
            "linear",
            *(search + reading for reading in _READINGS for search in SEARCHES),
        )
    ],
    keys=["draw"],
    columns=[
        Column(f"{name}_{figure}{reading}", f"{search} {header}, {tries}", decimals)
        for reading, tries in _READINGS.items()
        for figure, header, decimals in (("gap", "RG", 5), ("seconds", "s", 2))
        for name, search in _TYPES.items()
    ],
    layout=_layout,
    claims=[
        _claim("Section 5.2", "The mean gaps are slight, at most 0.02628", _gaps_are_slight),
        _claim("Table 4", "Types I and II take the same time", _equal_times),
        _claim("Section 6", "Types I and II take less time than III", _faster_than_the_third),
        *(
            _claim(
                "Section 5.2",
                f"Type {first} has a smaller gap than {second}",
                partial(_smaller_gap, first, second),
            )
            for first, second in (("II", "I"), ("II", "III"), ("III", "I"))
        ),
    ],
    remarks=[
        f"Not a table of the paper. Each row has the mean gap and the total time over"
        f" {len(_INSTANCES)} instances, with the draw's number as the seed. Draw 0 is that of"
        " Table 3.",
        "The paper does not say how often an operator selects its nodes, so each claim is tested"
        " with one try, two and 20. Its own mean gaps are 0.02628, 0.01681 and 0.01935.",
        f"Two times are the same if they differ by a factor of less than {NOISE_RATIO}. A type is"
        " faster in a draw if the paper's paired t-test says so there.",
    ],
)
