"""The claims of the appendix."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lrpbench.papers import (
    Claim,
    Finding,
    averages,
    by_name,
    decide,
    excess,
    faster,
    on_every,
    on_most,
    printed,
    unless,
    where_run,
)
from lrpbench.papers.claims import CANNOT_FAIL, OURS
from lrpbench.papers.intervals import mean_of
from lrpbench.table_definitions.tordecilla_2022.runs import OUR_HEURISTIC, OUR_MODELS, PAPER

if TYPE_CHECKING:
    from pandas import DataFrame, Series

_OUR_SOLVER = "the solvers and the limit are ours"
_MARGIN_OF_A_SAVING = 0.5
"""The paper prints a whole percentage."""


def saves_time(
    first: Series[float], model: Series[float], cut: Series[bool], percent: float
) -> Finding:
    """Test that the saving is `percent` or more. It is too low where our limit `cut` the model."""
    saved = 100 * (1 - first.mean() / model.mean())
    # These values have the saving as their mean, and the standard error of a ratio of means.
    values = saved + ((100 - saved) * model - 100 * first) / model.mean()
    saving = mean_of(values)
    enough = saving.is_above(percent - _MARGIN_OF_A_SAVING)
    finding = decide(enough, f"we measure {saving.text(1, '%')}", values)
    reason = f"our limit ends {cut.eq(True).sum()} of the model's runs, so it truly saves more"
    short = cut.eq(True).any() and not enough
    return unless(reason if short else "", finding, "only runs to their end")


def _of(table: DataFrame, model: str) -> DataFrame:
    return by_name(table[table.model == model])


def _same_optimum(table: DataFrame) -> Finding:
    solved = table[(table.solver_gap == 0) & ~table.stopped.astype(bool)].groupby("instance")
    spread = excess(solved.objective.max(), solved.objective.min())[solved.size() > 1]
    return on_every(where_run(spread == 0, spread), "those are the ones that several models solve")


def _two_indices_are_larger(table: DataFrame) -> Finding:
    two, three = _of(table, "2-index"), _of(table, "3-index")
    larger = (two.equations > three.equations) & (two.single_variables > three.single_variables)
    return on_every(where_run(larger, two.equations, three.equations))


def _three_indices_are_faster(table: DataFrame) -> Finding:
    detail = "a run counts with its time up to the limit. The paper has a factor of 6"
    return faster("the 3-index model", table.three_seconds, table.two_seconds, detail)


def _partitioning_saves_time(table: DataFrame) -> Finding:
    detail = (
        "the paper has a saving of 14%, which ours cannot test. Its model has a variable for each"
        " order of a route's customers, and nearly all of its time goes to generating them"
    )
    return faster("milp-sp", _of(table, "SP").seconds, _of(table, "3-index").seconds, detail)


def _three_indices_leave_less(table: DataFrame) -> Finding:
    two, three = (
        rows.solver_gap.fillna(100).where(rows.seconds.notna())
        for rows in (_of(table, "2-index"), _of(table, "3-index"))
    )
    detail = (
        f"the mean gaps are {three.mean():.1f}% and {two.mean():.1f}%, with 100% for no solution"
    )
    return on_most((two - three).round(2), detail)


def _the_model_falls_short(table: DataFrame) -> Finding:
    rows = _of(table, "3-index")
    short = where_run(~(rows.best_found_gap <= 0), rows.seconds, rows.heuristic_objective)
    finding = on_most(2 * short - 1)
    # What the model finds within a short limit, it would have found within a long one too.
    unfair = rows.cut_short.any() and finding.outcome.supported
    return unless("our limit is far shorter" if unfair else "", finding, "only runs of 10,000 s")


def _the_heuristic_is_quick(table: DataFrame) -> Finding:
    rows = _of(table, "3-index")
    reached = rows.heuristic_settled < printed(rows, PAPER, "table-a4", "best_found") + 0.01
    quick = where_run(reached & (rows.heuristic_seconds < 15), rows.heuristic_settled)
    return on_every(quick, f"its best runs take up to {rows.heuristic_seconds.max():.1f} s")


def _routes_explode(table: DataFrame) -> Finding:
    routes = by_name(table).orderings
    return averages(routes[["Gas-21x5"]] / routes["Perl-12x2"] / 1e5, "3", unit=" hundred thousand")


OF_ARC_MODEL_DRAWS = [
    Claim(
        "Appendix A",
        "The 3-index model is faster than the 2-index one",
        _three_indices_are_faster,
        by_solver=True,
        doubt=OUR_MODELS,
    )
]
OF_TABLE_A3 = [
    Claim(
        OURS,
        "Set partitioning with a variable for each subset is faster than the 3-index model",
        _partitioning_saves_time,
        by_solver=True,
    ),
    Claim(CANNOT_FAIL, "The models have the same optimum", _same_optimum),
    Claim(CANNOT_FAIL, "The 2-index model is larger than the 3-index one", _two_indices_are_larger),
]
OF_TABLE_A4 = [
    Claim(
        "Appendix A",
        "The 3-index model leaves smaller gaps than the 2-index one",
        _three_indices_leave_less,
        by_solver=True,
        doubt=_OUR_SOLVER,
    ),
    Claim(
        "Appendix A",
        "In 10,000 s it misses the best found solution on most",
        _the_model_falls_short,
        by_solver=True,
        doubt=_OUR_SOLVER,
    ),
    Claim(
        "Appendix A",
        "br-ils finds those solutions in under 15 s",
        _the_heuristic_is_quick,
        doubt=OUR_HEURISTIC,
    ),
]
OF_TABLE_A5 = [
    Claim(
        CANNOT_FAIL,
        "By the paper's formula, Gas-21x5 has about 300,000 times the routes of Perl-12x2",
        _routes_explode,
    )
]
