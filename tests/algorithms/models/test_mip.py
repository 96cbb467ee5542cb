"""MILPs on numbers that strain the solver's tolerances, and on each status that it can end with."""

import numpy as np
import pytest

import lrpbench
from lrpbench.algorithms.interface.budget import TooLargeError
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.capacities import add_capacities
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.mip import best_solution, solve_mip
from lrpbench.algorithms.models.relaxation import relax
from tests.algorithms.extremes import trial
from tests.algorithms.running import close, run
from tests.cases import CASES
from tests.sweeps import exhaustive


@pytest.mark.parametrize(
    ("case", "algorithm", "optimum", "digit"),
    [
        ("false-optimal", "milp-sp", 228.1031, 1e-4),
        ("urban-false-optimal", "milp", 83.29, 1e-2),
        ("large-costs", "milp", 13994691334.30, 1e-2),
    ],
)
def test_loads_in_the_millions_and_costs_in_the_billions(case, algorithm, optimum, digit):
    outcome = run(algorithm, lrpbench.load_instance(CASES / f"{case}.json"))
    assert outcome.objective == pytest.approx(optimum, abs=digit / 2)
    assert outcome.bound == close(outcome.objective)


@pytest.mark.parametrize("seeds", [[1, 2, 3, 2373], exhaustive([0, *range(4, 40)])])
def test_every_milp_agrees_with_brute_force_on_extreme_numbers(seeds):
    for seed in seeds:
        assert [found for found in trial(seed) if found[1] != "right"] == [], seed


def knapsack(values, loads, capacity):
    model = Model("max")
    x = model.variables((len(values),), values)
    add_capacities(model, np.array(loads), x[None, :, None], np.array([capacity]))
    return model


@pytest.mark.parametrize("unit", [1e-3, 1, 1e9])
def test_a_load_that_passes_a_capacity_by_a_hair_is_cut_off_and_one_that_meets_it_is_not(unit):
    model = knapsack([5, 4, 3], unit * np.array([0.1, 0.2 + 1e-8, 0.2]), 0.3 * unit)
    assert best_solution(model, lrpbench.Budget()).round().tolist() == [1, 0, 1]


def test_a_vast_cost_does_not_hide_the_small_ones():
    model = Model("min")
    x = model.variables((4,), [1e12, 2e-3, 1e-3, 3e-3])
    model.rows((), (1, x), low=1)
    assert solve_mip(model, lrpbench.Budget(), lambda values: None) == pytest.approx(1e-3, abs=1e-9)
    assert relax(model, lrpbench.Budget()).bound <= 1e-3


@pytest.mark.parametrize(
    "status", ["kNotset", "kSolveError", "kPostsolveError", "kUnknown", "kUnbounded", "kInfeasible"]
)
def test_after_a_failure_or_infeasibility_it_tries_without_presolve(monkeypatch, status):
    def fails_with_presolve(solver, budget, run=highs.run):
        off = solver.getOptionValue("presolve")[1] == "off"
        return run(solver, budget) if off else getattr(highs.Status, status)

    monkeypatch.setattr(highs, "run", fails_with_presolve)
    assert solve_mip(knapsack([5, 4], [1, 1], 1), lrpbench.Budget(), lambda _: None) == close(5)


@pytest.mark.parametrize("status", ["kNotset", "kMemoryLimit"])
def test_after_a_second_failure_it_declines_and_claims_nothing(monkeypatch, status):
    monkeypatch.setattr(highs, "run", lambda solver, budget: getattr(highs.Status, status))
    reports = []
    with pytest.raises(TooLargeError, match=status):
        solve_mip(knapsack([5], [1], 1), lrpbench.Budget(listener=reports.append), lambda _: None)
    assert not any(report.infeasible or report.bound is not None for report in reports)
