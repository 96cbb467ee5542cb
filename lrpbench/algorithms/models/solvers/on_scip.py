"""A search on SCIP, through PySCIPOpt."""

from typing import Any

from lrpbench.algorithms.models.solvers.search import ABSOLUTE_GAP, INTEGRALITY, Ending, Search

_ENDINGS = {
    "optimal": Ending.SOLVED,
    "gaplimit": Ending.SOLVED,
    "infeasible": Ending.INFEASIBLE,
    "inforunbd": Ending.INFEASIBLE,
    "timelimit": Ending.TIME_LIMIT,
}
_WALL_CLOCK = 2


def run(search: Search) -> None:
    import pyscipopt as scip

    solver, events = scip.Model(), scip.SCIP_EVENTTYPE
    solver.hideOutput()
    with search.file() as path:
        solver.readProblem(path)
    by_name = {variable.name: variable for variable in solver.getVars()}
    variables = [by_name[name] for name in search.names()]

    def best() -> list[float]:
        solution = solver.getBestSol()
        return [solver.getSolVal(solution, variable) for variable in variables]

    def listen(_: Any, event: Any) -> None:
        if event.getType() == events.BESTSOLFOUND:
            search.improved(best(), solver.getNTotalNodes())
        elif search.news_is_due():
            search.progressed(solver.getDualbound(), solver.getNTotalNodes())

    solver.attachEventHandlerCallback(listen, [events.BESTSOLFOUND, events.LPEVENT])
    if start := search.start():
        partial = solver.createPartialSol()
        for number, value in start:
            solver.setSolVal(partial, variables[number], value)
        solver.addSol(partial)
    if not search.presolve:
        solver.setPresolve(scip.SCIP_PARAMSETTING.OFF)
    solver.setParams(
        {
            "lp/threads": 1,
            "limits/gap": 0.0,
            "limits/absgap": ABSOLUTE_GAP,
            "numerics/feastol": INTEGRALITY,
            "randomization/randomseedshift": search.seed,
            "misc/catchctrlc": False,
            "timing/clocktype": _WALL_CLOCK,
            "limits/time": min(search.budget.remaining, 1e20),
        }
    )
    try:
        solver.optimizeNogil()
    except Exception as error:  # PySCIPOpt has no class of its own, as for trouble in an LP.
        search.ended(Ending.FAILED, error, float("nan"), 0, None)
        return
    status, values = solver.getStatus(), best() if solver.getNSols() else None
    ending = _ENDINGS.get(status, Ending.FAILED)
    search.ended(ending, status, solver.getDualbound(), solver.getNTotalNodes(), values)
