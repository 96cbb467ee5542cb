"""The LP behind every master. The right values follow from arithmetic on two variables."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from lrpbench import Budget
from lrpbench.algorithms.interface.budget import TimeUpError, TooLargeError
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.incremental_lp import IncrementalLp, InfeasibleLpError


def covering(unit=1.0):
    """Minimise 3x + 5y, with x + y at least 1.5 and both between 0 and 1."""
    lp = IncrementalLp(Budget(), unit)
    lp.add_columns(np.array([3.0, 5.0]), 0, 1)
    lp.add_rows(1.5, np.inf, csr_array([[1.0, 1.0]]))
    return lp


@pytest.mark.parametrize("unit", [1.0, 2.0**-10, 2.0**10])
def test_values_and_duals_are_in_the_callers_money_whatever_the_unit(unit):
    lp = covering(unit)
    value, columns, duals = lp.solve()
    assert (value, [*columns], [*duals]) == (5.5, [1.0, 0.5], [5.0])
    assert [*lp.reduced_costs()] == [-2.0, 0.0]


def test_a_cheaper_column_enters_and_a_deleted_one_leaves():
    lp = covering()
    lp.solve()
    added = lp.add_columns(np.array([1.0]), 0, 1, csr_array([[1.0]]))
    assert lp.solve().value == 1 + 3 * 0.5
    lp.delete_columns(added)
    assert lp.solve().value == 5.5


def test_strong_branching_estimates_each_change_and_leaves_the_program_as_it_was():
    lp, y = covering(), np.array([1])
    lp.solve()
    estimates = []
    with lp.strong_branching(pivots=10) as estimate:
        for value in (0, 1):
            lp.set_column_bounds(y, value, value)
            estimates.append(estimate(lambda: lp.set_column_bounds(y, 0, 1)))
    assert estimates == [np.inf, 5 + 3 * 0.5]
    assert lp.solve().value == 5.5


def test_an_infeasible_program_raises():
    lp = covering()
    lp.set_row_bounds(0, 2.5, np.inf)
    with pytest.raises(InfeasibleLpError):
        lp.solve(may_be_infeasible=True)


def test_a_program_with_no_time_left_raises():
    rng = np.random.default_rng(0)
    lp = IncrementalLp(Budget(0.0), 1.0)
    lp.add_columns(-rng.random(240), 0, 1)
    lp.add_rows(-np.inf, 1, csr_array(1.0 * (rng.random((120, 240)) < 0.03)))
    with pytest.raises(TimeUpError):
        lp.solve()


def test_a_failure_is_retried_in_other_ways_and_then_ends_the_run_without_a_crash(monkeypatch):
    lp, real_run = covering(), highs.run

    def only_interior_points(solver, budget):
        works = solver.getOptions().solver == "ipm"
        return real_run(solver, budget) if works else highs.Status.kUnbounded

    monkeypatch.setattr(highs, "run", only_interior_points)
    assert lp.solve().value == pytest.approx(5.5)
    assert lp._solver.getOptions().solver != "ipm"
    monkeypatch.setattr(highs, "run", lambda *_: highs.Status.kUnbounded)
    with pytest.raises(TooLargeError, match="its status is 'Unbounded'"):
        lp.solve()
