"""Section 4.1: the hierarchical method against the integrated optimum, in many cities."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from lrpbench.instance_sets.set_catalogue import load_instance
from lrpbench.papers import (
    Claim,
    Column,
    Finding,
    Table,
    all_of,
    in_most_draws,
    side_by_side,
    where_run,
    within_spread,
)
from lrpbench.papers.claims import on_each_reading
from lrpbench.papers.frames import finished, shortfall, with_columns
from lrpbench.papers.intervals import mean_of
from lrpbench.papers.replication import drawn
from lrpbench.problems.urban import UrbanInstance
from lrpbench.table_definitions.munoz_villamizar_2014.runs import OUR_CITIES, PAPER, run_of

if TYPE_CHECKING:
    from pandas import DataFrame, Series

DRAWS = 60
_ROUTES = {1: "one route", 2: "two routes", 3: "three routes"}
_ROUTINGS = {"balanced": "with balanced routes", "free": "with routes of any length"}
_INTEGRATED = {"balanced": "even", "free": "exact"}
"""The method that chooses the site too, under the same rule on the routes."""
_FROM_ANYWHERE = {
    "balanced_anywhere": "with balanced routes and a random site for the hierarchy",
    "free_anywhere": "with routes of any length and a random site for the hierarchy",
}
_MIXED = "with only the hierarchy balanced"
_PAPERS_GAINS = {2: "22.13", 3: "30.57"}
_CENTRAL = {"a third": 7, "half": 10}
"""How many of the 20 sites count as central, under each reading."""


@cache
def _ranks(draw: str) -> dict[str, float]:
    """Each site's rank by its sum of distances to the customers. The most central has 1."""
    case = load_instance(drawn("urban/U-20x20x1", int(draw)))
    assert isinstance(case, UrbanInstance)
    shops = [(shop.x or 0.0, shop.y or 0.0) for shop in case.customers]
    sums = {
        each.id: sum(math.dist((each.x or 0.0, each.y or 0.0), shop) for shop in shops)
        for each in case.depots
    }
    return {site: 1.0 + sum(other < own for other in sums.values()) for site, own in sums.items()}


def _rank(site: object, draw: str) -> float:
    return _ranks(draw)[site] if isinstance(site, str) else math.nan


def _layout(results: DataFrame) -> DataFrame:
    runs = with_columns(results, "sites").assign(case=results.method + results.instance.str[-1])
    table = side_by_side(runs, by="case", key="draw")
    figures = {}
    for routes in _ROUTES:
        for routing in _ROUTINGS:
            routed = finished(table, f"{routing}{routes}")
            figures[f"{routing}{routes}_routing"] = shortfall(
                routed, finished(table, f"nn{routes}")
            )
            figures[f"{routing}{routes}_gain"] = shortfall(
                finished(table, f"{_INTEGRATED[routing]}{routes}"), routed
            )
    for routes in _PAPERS_GAINS:
        figures[f"mixed{routes}_gain"] = shortfall(
            finished(table, f"exact{routes}"), finished(table, f"balanced{routes}")
        )
        for routing, method in _INTEGRATED.items():
            run = f"{method}{routes}"
            figures[f"{routing}_anywhere{routes}_gain"] = shortfall(
                finished(table, run), finished(table, f"{routing}_anywhere{routes}")
            )
            sites = table[f"{run}_sites"].where(finished(table, run).notna())
            figures[f"{routing}{routes}_rank"] = sites.combine(table.draw, _rank).astype(float)
    return table.assign(**figures)


def _on_each_routing(
    test: Callable[[DataFrame, str], Finding], **further: str
) -> Callable[[DataFrame], Finding]:
    return lambda table: on_each_reading(
        {name: test(table, routing) for routing, name in (_ROUTINGS | further).items()}
    )


def _all_gain(gains: dict[str, Series[float]]) -> Finding:
    import pandas as pd

    least = pd.DataFrame(gains).min(axis=1, skipna=False)
    means = ", ".join(f"{mean_of(gain).text(1, '%')} for {name}" for name, gain in gains.items())
    return in_most_draws(where_run(least > 0, least), f"the mean gain is {means}")


def _routing_improves(table: DataFrame, routing: str) -> Finding:
    return _all_gain({name: table[f"{routing}{k}_routing"] for k, name in _ROUTES.items()})


def _integration_improves(table: DataFrame, routing: str) -> Finding:
    return _all_gain({_ROUTES[k]: table[f"{routing}{k}_gain"] for k in _PAPERS_GAINS})


def _sizes_of_the_gains(table: DataFrame, routing: str) -> Finding:
    return all_of(
        **{
            _ROUTES[routes]: within_spread(table[f"{routing}{routes}_gain"], gain)
            for routes, gain in _PAPERS_GAINS.items()
        }
    )


def _the_site_is_central(table: DataFrame) -> Finding:
    """With one route every site is as good as any other, since each is a customer."""

    def among(routing: str, count: int) -> Finding:
        ranks = {_ROUTES[routes]: table[f"{routing}{routes}_rank"] for routes in _PAPERS_GAINS}
        return all_of(
            **{name: in_most_draws(where_run(rank <= count, rank)) for name, rank in ranks.items()}
        )

    return on_each_reading(
        {
            f"{name} (if {part} of the sites count as central)": among(routing, count)
            for routing, name in _ROUTINGS.items()
            for part, count in _CENTRAL.items()
        }
    )


CITY_DRAWS = Table(
    PAPER,
    "draws",
    f"The case of 20 customers, in {DRAWS} cities (section 4.1)",
    sense="min",
    runs=[
        run_of(f"20x20x{routes}", method, draw)
        for draw in range(DRAWS)
        for routes in _ROUTES
        for method in ("nn", *_ROUTINGS, *_INTEGRATED.values(), *_FROM_ANYWHERE)
        if routes in _PAPERS_GAINS or method not in _FROM_ANYWHERE
    ],
    keys=["draw"],
    columns=[
        *(Column(f"balanced{k}_routing", f"Balanced routing {k} %") for k in _ROUTES),
        *(
            Column(f"{routing}{k}_gain", f"Gain, {routing.replace('_', ' from ')} {k} %")
            for routing in (*_ROUTINGS, *_FROM_ANYWHERE, "mixed")
            for k in _PAPERS_GAINS
        ),
        *(
            Column(f"{routing}{k}_rank", f"Site's rank, {routing} {k}", decimals=0)
            for routing in _ROUTINGS
            for k in _PAPERS_GAINS
        ),
    ],
    layout=_layout,
    claims=[
        Claim("Section 4.1", text, test, doubt=OUR_CITIES)
        for text, test in [
            ("Exact routing improves on nearest neighbours", _on_each_routing(_routing_improves)),
            (
                "With two and with three routes, integration improves on exact routing",
                _on_each_routing(_integration_improves, **_FROM_ANYWHERE),
            ),
            (
                "It does so by 22.13% and 30.57%",
                _on_each_routing(_sizes_of_the_gains, **_FROM_ANYWHERE, mixed=_MIXED),
            ),
            ("The model places the centre centrally among the customers", _the_site_is_central),
        ]
    ],
    remarks=[
        "Not a table of the paper. Each row is a generated city, and draw 0 is that of Table 1. The"
        " number in a heading is that of the routes. All optima are from exact, our own"
        " branch-and-cut.",
        "The first columns are the gain of exact routing over nearest neighbours, and the next the"
        " gain of integration over exact routing. A site's rank is its place among the 20 by its"
        " sum of distances to the customers.",
        "The paper's balance constraints are optional, and it does not say where it used them."
        " So both methods run with balanced routes, and both with free ones. A mixed gain sets a"
        " free optimum against a balanced hierarchy. It is mostly that of dropping the balance, and"
        " serves only to test whether the paper's figures could have arisen so.",
        "Nor does it say how the hierarchy chooses its site. Ours takes the most central one. In"
        " the paper, only the integrated model's site is called central, so the gains from anywhere"
        " are over a hierarchy whose site is chosen at random.",
    ],
)
