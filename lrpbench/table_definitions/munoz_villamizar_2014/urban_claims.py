"""The claims of section 4 and of the conclusions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Finding,
    all_of,
    averages,
    by_name,
    on_every,
    proven,
    unless,
    where_run,
)
from lrpbench.papers.claims import CANNOT_FAIL, untested
from lrpbench.papers.frames import finished, shortfall

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_OUR_CITY = "the city is ours, and so is the hierarchy's choice of a site"
_OUR_MODEL = "ours is a stronger model, on a newer solver, in a city of our own"


def _gains(table: DataFrame, better: str, worse: str) -> Series[float]:
    """The gains in the paper's case of 20 customers, by the number of routes."""
    rows = by_name(table[table.instance.str.startswith("U-20x")])
    return shortfall(finished(rows, better), finished(rows, worse))


def _all_gain(gains: Series[float]) -> Finding:
    detail = f"by {', '.join(f'{gain:.2f}%' for gain in gains.dropna())}"
    return on_every(where_run(gains > 0, gains), detail, _OUR_CITY)


def _sizes_of_the_gains(table: DataFrame) -> Finding:
    gains = _gains(table, "integrated", "routed")
    two, three = averages(gains[1:2], "22.13"), averages(gains[2:], "30.57")
    return unless(_OUR_CITY, all_of(**{"two routes": two, "three": three}))


def _never_worse(table: DataFrame) -> Finding:
    gains = _gains(table, "integrated", "routed")
    return on_every(where_run(gains >= 0, gains))


def _small_cases_are_solved(table: DataFrame) -> Finding:
    rows = by_name(table[table.instance.str.startswith("U-20x")])
    solved = where_run(proven(rows, "integrated").notna(), rows.integrated_seconds)
    return unless(_OUR_MODEL, on_every(solved, f"in {rows.integrated_seconds.max():.0f} s at most"))


def _large_cases_stay_open(table: DataFrame) -> Finding:
    rows = by_name(table[~table.instance.str.startswith("U-12x")])
    as_claimed = proven(rows).notna() == rows.instance.isin(["U-50x5x1", "U-50x5x2"])
    return unless(_OUR_MODEL, on_every(where_run(as_claimed, rows.seconds)))


def _one_route_is_cheapest(table: DataFrame) -> Finding:
    rows = by_name(table).loc[["U-50x5x2", "U-50x5x3"]]
    more = 100 * (rows.objective / proven(by_name(table))["U-50x5x1"] - 1)
    detail = f"two cost {more.iloc[0]:.2f}% more, where the paper has 0.99%"
    return on_every(where_run(more >= -1e-6, more), detail)


OF_TABLE_1 = [
    Claim(
        "Section 4.1",
        "Exact routing improves on nearest neighbours",
        lambda table: _all_gain(_gains(table, "routed", "nn")),
    ),
    Claim(
        "Section 4.1",
        "With two and with three routes, integration improves on exact routing",
        lambda table: _all_gain(_gains(table, "integrated", "routed")[1:]),
    ),
    Claim("Section 4.1", "It does so by 22.13% and 30.57%", _sizes_of_the_gains),
    Claim(
        "Section 4.1",
        "The model solves 20 customers within 15 minutes",
        _small_cases_are_solved,
        by_solver=True,
    ),
    Claim(
        "Section 4.1",
        "The model places the centre centrally among the customers",
        untested("the paper gives no measure of that; the maps show our sites"),
    ),
    Claim(CANNOT_FAIL, "Integration is never worse than the hierarchy", _never_worse),
]
OF_TABLE_2 = [
    Claim(
        "Section 4.2",
        "In 15 minutes it solves 50 customers with one or two routes, but not with three, nor 100",
        _large_cases_stay_open,
        by_solver=True,
    ),
    Claim(
        CANNOT_FAIL,
        "One route is cheapest, as the triangle inequality implies where no capacity binds",
        _one_route_is_cheapest,
    ),
]
