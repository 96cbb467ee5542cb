"""The transcriptions of the other four papers, checked by their own redundancy."""

from statistics import fmean

import pandas as pd
import pytest

from lrpbench.expected.loader import published_values
from lrpbench.table_definitions.setak_2015.hypotheses import HYPOTHESES, paired_test


def printed(paper, table):
    cells = {cell: value.printed.number for cell, value in published_values(paper, table).items()}
    rows = {}
    for (row, column), number in cells.items():
        rows.setdefault(" ".join(row), {})[column] = number
    return pd.DataFrame.from_dict(rows, orient="index", dtype=float)


def test_ibarra_delgados_errors_follow_from_the_profits():
    table = printed("ibarra-delgado-2019", "table-2")
    best = table[["cplex_objective", "bp_objective", "lingo_objective"]].max(axis=1)
    errors = 100 * (best - table.heuristic_objective) / best
    assert list(errors) == pytest.approx(list(table.error), abs=0.01)


@pytest.mark.parametrize(("name", "rows", "unit"), [("table-4", 29, 0.01), ("table-5", 30, 1)])
def test_tordecillas_totals_and_gaps_follow_from_their_parts(name, rows, unit):
    table = printed("tordecilla-2022", name)
    parts = table.filter(regex="heuristic_(opening|routing|vehicles)").sum(axis=1)
    assert len(table) == rows
    assert list(parts) == pytest.approx(list(table.heuristic_objective), abs=1.01 * unit)
    for base, gap in (("classic", "classic_gap"), ("earlier_total", "total_gap")):
        gaps = 100 * (table.heuristic_objective / table[base] - 1)
        assert list(gaps) == pytest.approx(list(table[gap]), abs=0.011)


def test_tordecillas_small_instances_have_one_optimum_in_three_tables():
    optima = printed("tordecilla-2022", "table-2").exact_objective
    for name, rows in (("table-a3", "SP|index"), ("table-3", "optimal")):
        repeated = printed("tordecilla-2022", name).objective.filter(regex=rows)
        assert len(repeated) >= 5
        assert all(value == optima[row.split()[0]] for row, value in repeated.items())


def test_setaks_mean_gaps_are_those_of_the_text():
    table = printed("setak-2015", "table-3")
    means = [fmean(table[f"vns-{k}_gap"]) for k in (1, 2, 3)]
    assert means == pytest.approx([0.02628, 0.01681, 0.01935], abs=0.0002)


@pytest.mark.parametrize("hypothesis", HYPOTHESES)
def test_our_t_tests_give_setaks_p_values_from_setaks_tables(hypothesis):
    table = printed("setak-2015", "table-2").join(printed("setak-2015", "table-3"))
    p = printed("setak-2015", "table-4").p[hypothesis]
    if " = " in hypothesis:  # For this two-sided test, the paper prints a one-sided value.
        p *= 2
    # The gaps are printed to three decimals, which moves a p-value a little.
    assert paired_test(hypothesis, table)["p"] == pytest.approx(p, abs=0.015)


def test_munoz_villamizars_gains_follow_from_the_costs():
    table = printed("munoz-villamizar-2014", "table-1")
    assert list(table.routed_objective - table.integrated_objective) == list(table.gain)
    shares = 100 * table.gain / table.routed_objective
    assert list(shares) == pytest.approx(list(table.relative_gain), abs=0.01)
