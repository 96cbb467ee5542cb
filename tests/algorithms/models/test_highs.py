"""What the installed HiGHS does with its clock and its thread pool."""

import highspy
import numpy as np

from lrpbench import Budget
from lrpbench.algorithms.models import highs


def add_packing_problem(solver, rows=120):
    rng = np.random.default_rng(0)
    solver.addVars(2 * rows, np.zeros(2 * rows), np.ones(2 * rows))
    solver.changeColsCost(2 * rows, np.arange(2 * rows, dtype=np.int32), -rng.random(2 * rows))
    for _ in range(rows):
        members = rng.choice(2 * rows, 8, replace=False).astype(np.int32)
        solver.addRow(-np.inf, 1, 8, members, np.ones(8))
    return solver


class FixedBudget:
    def __init__(self, remaining):
        self.remaining = remaining


def test_time_spent_in_earlier_runs_does_not_count_against_a_later_one():
    solver = add_packing_problem(highs.new_solver(seed=0))
    while solver.getRunTime() < 1.0:
        solver.clearSolver()
        solver.run()
    solver.clearSolver()
    assert highs.run(solver, FixedBudget(0.9)) == highs.Status.kOptimal


def test_a_thread_pool_of_another_size_does_not_stop_a_solve():
    highspy.Highs.resetGlobalScheduler(True)
    other = highs.new_solver(seed=0)
    other.setOptionValue("threads", 2)
    add_packing_problem(other).run()
    assert highs.run(add_packing_problem(highs.new_solver(0)), Budget()) == highs.Status.kOptimal
