"""A search on Gurobi."""

from typing import Any

from lrpbench.algorithms.interface.solver_choice import SolverFaultError, SolverUnavailableError
from lrpbench.algorithms.models.solvers.search import ABSOLUTE_GAP, INTEGRALITY, Ending, Search

_FAULTS = {10012, 10013, 10022, 10023, 10028, 10030, 10032}
"""These errors do not come from the model: FILE_READ, FILE_WRITE, NETWORK, JOB_REJECTED, CLOUD,
CSWORKER and SECURITY. gurobipy has no name for the last."""


def run(search: Search) -> None:
    import gurobipy

    errors = gurobipy.GRB.Error
    try:
        with gurobipy.Env(params={"OutputFlag": 0}) as environment:
            with search.file() as path:
                solver = gurobipy.read(path, environment)
            with solver:
                _solve(solver, gurobipy.GRB, search)
    except gurobipy.GurobiError as error:
        if error.errno in (errors.NO_LICENSE, errors.SIZE_LIMIT_EXCEEDED):
            raise SolverUnavailableError(
                f"Gurobi's licence does not allow the run: {error}"
            ) from None
        if error.errno in _FAULTS:
            raise SolverFaultError(
                f"Gurobi failed: {error}. Repeat the command to try again"
            ) from None
        if error.errno == errors.OUT_OF_MEMORY:
            raise MemoryError from None
        search.ended(Ending.FAILED, error, float("nan"), 0, None)


def _solve(solver: Any, grb: Any, search: Search) -> None:
    variables, at = list(map(solver.getVarByName, search.names())), grb.Callback

    def listen(_: Any, where: int) -> None:
        if where == at.MIPSOL:
            search.improved(solver.cbGetSolution(variables), solver.cbGet(at.MIPSOL_NODCNT))
        elif where == at.MIP and search.news_is_due():
            search.progressed(solver.cbGet(at.MIP_OBJBND), solver.cbGet(at.MIP_NODCNT))

    for number, value in search.start():
        variables[number].Start = value
    settings = {
        "Threads": 1,
        "MIPGap": 0.0,
        "MIPGapAbs": ABSOLUTE_GAP,
        "IntFeasTol": INTEGRALITY,
        "Seed": search.seed,
        "Presolve": -1 if search.presolve else 0,
        "TimeLimit": search.budget.remaining,
    }
    for name, setting in settings.items():
        solver.setParam(name, setting)
    solver.optimize(listen)
    if solver.Status == grb.INTERRUPTED:
        raise SolverFaultError("Gurobi was interrupted, as when a server ends a job")
    endings = {
        grb.OPTIMAL: Ending.SOLVED,
        grb.INFEASIBLE: Ending.INFEASIBLE,
        grb.INF_OR_UNBD: Ending.INFEASIBLE,
        grb.TIME_LIMIT: Ending.TIME_LIMIT,
    }
    values = solver.getAttr("X", variables) if solver.SolCount else None
    ending, bound = (
        endings.get(solver.Status, Ending.FAILED),
        getattr(solver, "ObjBound", float("nan")),
    )
    search.ended(ending, solver.Status, bound, solver.NodeCount, values)
