"""A search on CPLEX."""

import math
from typing import Any

from lrpbench.algorithms.interface.solver_choice import SolverUnavailableError
from lrpbench.algorithms.models.solvers.search import ABSOLUTE_GAP, INTEGRALITY, Ending, Search

_ENDINGS = {
    "MIP_optimal": Ending.SOLVED,
    "optimal_tolerance": Ending.SOLVED,
    "MIP_infeasible": Ending.INFEASIBLE,
    "MIP_infeasible_or_unbounded": Ending.INFEASIBLE,
    "MIP_time_limit_feasible": Ending.TIME_LIMIT,
    "MIP_time_limit_infeasible": Ending.TIME_LIMIT,
}
_RESTRICTED_VERSION = 1016


def run(search: Search) -> None:
    import cplex

    try:
        with cplex.Cplex() as solver:
            for stream in ("log", "error", "warning", "results"):
                getattr(solver, f"set_{stream}_stream")(None)
            with search.file() as path:
                solver.read(path)
            _solve(solver, cplex.callbacks.MIPInfoCallback, search)
    except cplex.exceptions.CplexSolverError as error:
        if error.args[-1] == _RESTRICTED_VERSION:
            raise SolverUnavailableError(
                f"CPLEX's licence does not allow the run: {error}"
            ) from None
        search.ended(Ending.FAILED, error, math.nan, 0, None)


def _solve(solver: Any, informed: Any, search: Search) -> None:
    variables, best = solver.variables.get_indices(search.names()), math.nan

    class Listener(informed):  # type: ignore[misc]
        """An informational callback, the one kind that leaves the search as it is."""

        def __call__(self) -> None:
            nonlocal best
            if self.has_incumbent() and self.get_incumbent_objective_value() != best:
                best = self.get_incumbent_objective_value()
                search.improved(self.get_incumbent_values(variables), self.get_num_nodes())
            if search.news_is_due():
                search.progressed(self.get_best_objective_value(), self.get_num_nodes())

    solver.register_callback(Listener)
    if start := search.start():
        given = [[variables[number] for number, _ in start], [value for _, value in start]]
        solver.MIP_starts.add(given, solver.MIP_starts.effort_level.solve_MIP)
    settings = solver.parameters
    settings.threads.set(1)
    settings.mip.tolerances.mipgap.set(0.0)
    settings.mip.tolerances.absmipgap.set(ABSOLUTE_GAP)
    settings.mip.tolerances.integrality.set(INTEGRALITY)
    settings.randomseed.set(search.seed)
    settings.preprocessing.presolve.set(int(search.presolve))
    settings.timelimit.set(min(search.budget.remaining, 1e75))
    solver.solve()
    found = solver.solution
    status = found.status[found.get_status()]
    ending, bound = _ENDINGS.get(status, Ending.FAILED), found.MIP.get_best_objective()
    if status == "MIP_optimal":  # Where the last node is cut off, the best bound stays behind.
        bound = found.get_objective_value()
    values = found.get_values(variables) if found.is_primal_feasible() else None
    search.ended(ending, status, bound, found.progress.get_num_nodes_processed(), values)
