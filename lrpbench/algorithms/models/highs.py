"""HiGHS on one thread, under a budget."""

import highspy

from lrpbench.algorithms.interface.budget import Budget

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
