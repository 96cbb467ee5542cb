"""Section 5.1: the claims about the small instances, on many sets of them."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Run,
    Table,
    excess,
    in_most_draws,
    proven,
    side_by_side,
    unless,
    where_run,
)
from lrpbench.papers.claims import lower, on_each_reading, paired_p
from lrpbench.papers.frames import by_draw, with_columns
from lrpbench.papers.intervals import mean_of
from lrpbench.papers.replication import drawn
from lrpbench.table_definitions.tordecilla_2022.runs import (
    OUR_INSTANCES,
    PAPER,
    PAPERS_SEEDS,
    TOR,
    heuristic_runs,
    partitioning_run,
)

if TYPE_CHECKING:
    from pandas import DataFrame

DRAWS = 30
_WITH_TWO_SITES = TOR[:5]


def _runs_of(instance: str, draw: int) -> list[Run]:
    """Each draw has seeds of its own. The full profile has one of them."""
    runs = [partitioning_run(drawn(instance, draw), method="exact")]
    for run in heuristic_runs(drawn(instance, draw), full_seeds=1):
        runs.append(replace(run, seed=PAPERS_SEEDS * draw + run.seed))
    if instance in _WITH_TWO_SITES:
        for count, method in ((1, "one"), (2, "two")):
            runs.append(
                partitioning_run(drawn(instance, draw, f"open_depots={count}"), method=method)
            )
    labels = {"draw": str(draw), "case": f"{draw} {instance}"}
    return [replace(run, labels={**run.labels, **labels}).only_in_full() for run in runs]


def _by_instance(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "opening", "routing", "vehicles")
    seeds = runs[runs.method == "heuristic"].groupby("case").objective
    table = side_by_side(runs[runs.method != "heuristic"], key="case")
    return table.assign(
        draw=table.exact_draw,
        heuristic=table.case.map(seeds.min()),
        seeds=table.case.map(seeds.count()),
    )


def _layout(results: DataFrame) -> DataFrame:
    rows = _by_instance(results)
    gap = excess(rows.heuristic, proven(rows, "exact"))
    forced = rows[rows.one_instance.notna()]
    change = proven(forced, "one") - proven(forced, "two")
    # An instance that has not run counts as both kinds, so that its draw has no figure.
    two, one = forced[~(change <= 0)], forced[~(change > 0)]
    closing = excess(proven(two, "one"), proven(two, "two"))
    opening = excess(proven(one, "two"), proven(one, "one"))
    shares = [
        forced[f"{m}_routing"] / (forced[f"{m}_opening"] + forced[f"{m}_vehicles"])
        for m in ("one", "two")
    ]
    factors = 1 + change[two.index] / (two.two_opening - two.one_opening)
    return by_draw(
        rows,
        seeds=(rows.seeds.where(rows.seeds > 0), "min"),
        reached=(where_run(gap == 0, gap), "sum"),
        with_two=(where_run(change > 0, change), "sum"),
        least_routing_rise=(excess(two.one_routing, two.two_routing), "min"),
        least_routing_share=(shares[0].clip(upper=shares[1]), "min"),
        least_closing=(closing, "min"),
        mean_closing=(closing, "mean"),
        most_opening=(opening, "max"),
        mean_opening=(opening, "mean"),
        median_factor=(factors, "median"),
    )


def _reaches_every_optimum(table: DataFrame) -> Finding:
    """More seeds can only reach more optima, so too few of them cannot count against the claim."""
    detail = f"in all it reaches {table.reached.sum():.0f} of {len(TOR) * table.reached.count()}"
    finding = in_most_draws(where_run(table.reached == len(TOR), table.reached), detail)
    few = table.seeds.min() < PAPERS_SEEDS and not finding.outcome.supported
    return unless("we run fewer seeds" if few else "", finding, "only the paper's ten seeds")


def _where_two_open(table: DataFrame, fewer_than: int = len(TOR)) -> DataFrame:
    """The draws in which some optimum opens two depots, or that have not run."""
    return table[table.with_two.isna() | table.with_two.between(1, fewer_than - 1)]


def _one_depot_routes_further(table: DataFrame) -> Finding:
    rise = _where_two_open(table).least_routing_rise
    detail = f"a draw's least rise is on average {mean_of(rise).text(1, '%')}"
    return in_most_draws(where_run(rise > 0, rise), detail)


def _routing_dominates(table: DataFrame) -> Finding:
    share = table.least_routing_share
    detail = f"routing costs at least {share.min():.1f} times as much as both together"
    return in_most_draws(where_run(share > 1, share), detail)


def _closing_costs_more(table: DataFrame) -> Finding:
    rows = _where_two_open(table, fewer_than=len(_WITH_TWO_SITES))
    lead = rows.least_closing - rows.most_opening
    means = rows.mean_opening, rows.mean_closing
    detail = f"a one-sided t-test gives p = {paired_p(*means, 'less'):.3f}"
    readings = {
        "for the mean percentages": lower(*means, noisy=False, detail=detail),
        "for every pair of instances in a draw": in_most_draws(where_run(lead > 0, lead)),
    }
    return on_each_reading(readings, "only the paper's own instances")


TOR_DRAWS = Table(
    PAPER,
    "draws",
    f"The small instances, on {DRAWS} sets of them (section 5.1)",
    sense="min",
    runs=[run for draw in range(DRAWS) for name in TOR for run in _runs_of(name, draw)],
    keys=["draw"],
    columns=[
        Column("seeds", "Seeds", decimals=0),
        Column("reached", "Optima that br-ils reaches", decimals=0),
        Column("with_two", "Optima with two depots", decimals=0),
        Column("least_routing_rise", "Least rise in routing %", 1),
        Column("least_routing_share", "Least routing to other costs", 1),
        Column("least_closing", "Least cost of closing %", 1),
        Column("most_opening", "Most cost of opening %", 1),
        Column("median_factor", "Median factor", 1),
    ],
    layout=_layout,
    claims=[
        Claim("Section 5.1", text, test, doubt=OUR_INSTANCES)
        for text, test in [
            ("br-ils reaches the optimum of every instance", _reaches_every_optimum),
            (
                "Where the optimum opens two depots, routing grows when it is forced to open one",
                _one_depot_routes_further,
            ),
            ("Routing always costs more than depots and vehicles", _routing_dominates),
            (
                "Being forced to close a depot costs more than being forced to open one",
                _closing_costs_more,
            ),
        ]
    ],
    remarks=[
        "Not a table of the paper. Each row sums up one set of ten instances, and draw 0 is that of"
        " Tables 2 and 3. The columns about depots are for its five instances with two sites.",
        "An instance's factor is the multiple of the opening costs at which its best plans with one"
        " and with two depots cost the same. For tor08x2b the paper's Table 3 gives 3.003. That is"
        " a figure of one instance that we lack, so it has no verdict.",
    ],
)
