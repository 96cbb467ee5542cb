"""HiGHS on one thread, under a budget."""

import highspy

from lrpbench.algorithms.interface.budget import Budget, TimeUpError

Status = highspy.HighsModelStatus


def new_solver(seed: int) -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    # The thread pool outlives a solver, and refuses another size, so every solver asks for one.
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("random_seed", seed % 2**31)
    return solver


def run(solver: highspy.Highs, budget: Budget) -> Status:
    """Run until done or out of time."""
    # The clock that `time_limit` is compared with goes on from one run() to the next.
    solver.setOptionValue("time_limit", solver.getRunTime() + budget.remaining)
    if solver.run() == highspy.HighsStatus.kError and solver.getModelStatus() == Status.kNotset:
        # Other code in this process has started the pool with more threads.
        highspy.Highs.resetGlobalScheduler(True)
        solver.run()
    return solver.getModelStatus()


def solve_to_optimality(solver: highspy.Highs, budget: Budget) -> None:
    """Solve an LP that is known to be feasible and bounded, or raise `TimeUpError`."""
    status = run(solver, budget)
    if status not in (Status.kOptimal, Status.kTimeLimit):
        # A warm start can stall on an ill-conditioned basis where a cold start does not.
        solver.clearSolver()
        status = run(solver, budget)
    if status == Status.kTimeLimit:
        raise TimeUpError
    if status != Status.kOptimal:
        raise RuntimeError(f"HiGHS ended with status {solver.modelStatusToString(status)!r}")
