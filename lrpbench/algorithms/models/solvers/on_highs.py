"""A search on HiGHS."""

from typing import Any

from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.solvers.search import ABSOLUTE_GAP, Ending, Search

_ENDINGS = {
    highs.Status.kOptimal: Ending.SOLVED,
    highs.Status.kModelEmpty: Ending.SOLVED,
    highs.Status.kInfeasible: Ending.INFEASIBLE,
    highs.Status.kUnboundedOrInfeasible: Ending.INFEASIBLE,
    highs.Status.kTimeLimit: Ending.TIME_LIMIT,
    highs.Status.kSolutionLimit: Ending.NODE_LIMIT,
}


def run(search: Search) -> None:
    def improved(event: Any) -> None:
        search.improved(event.data_out.mip_solution, event.data_out.mip_node_count)

    def progressed(event: Any) -> None:
        if search.news_is_due():
            search.progressed(event.data_out.mip_dual_bound, event.data_out.mip_node_count)

    solver = search.model.load(search.budget.seed, money=search.money)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", ABSOLUTE_GAP)
    if not search.presolve:
        solver.setOptionValue("presolve", "off")
    solver.cbMipImprovingSolution.subscribe(improved)
    solver.cbMipInterrupt.subscribe(progressed)
    status = highs.run(solver, search.budget)
    ending, info, solution = (
        _ENDINGS.get(status, Ending.FAILED),
        solver.getInfo(),
        solver.getSolution(),
    )
    values = solution.col_value if solution.value_valid or ending is Ending.SOLVED else None
    search.ended(ending, status.name, info.mip_dual_bound, info.mip_node_count, values)
