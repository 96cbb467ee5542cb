"""Solving a mixed-integer model on HiGHS, with news as it arrives, and ending on time."""

import queue
import threading
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lrpbench.algorithms.interface.budget import Budget, TimeUpError, TooLargeError
from lrpbench.algorithms.kernels.arrays import Floats
from lrpbench.algorithms.models import highs
from lrpbench.algorithms.models.linear_model import Model
from lrpbench.algorithms.models.scaling import Money

MOST_VARIABLES = 3_000_000

_PATIENCE_SECONDS = 0.2
"""How long past the deadline we wait for HiGHS's last word."""
_SECONDS_BETWEEN_NEWS = 0.5

_SOLVED = (highs.Status.kOptimal, highs.Status.kModelEmpty)
_INFEASIBLE = (highs.Status.kInfeasible, highs.Status.kUnboundedOrInfeasible)
"""Every model here is bounded."""


class News(NamedTuple):
    bound: float
    nodes: int
    solution: Floats | None = None
    status: highs.Status | None = None
    """Set on the last news."""


def require_size(count: int, what: str) -> None:
    """Decline, before anything is allocated, a model that would not fit in memory."""
    if count > MOST_VARIABLES:
        raise TooLargeError(f"the model needs {count:,} {what}; the limit is {MOST_VARIABLES:,}")


def solve_mip(
    model: Model,
    budget: Budget,
    on_solution: Callable[[Floats], object],
    exact: bool = True,
) -> float | None:
    """Solve to optimality, and report the bound, the nodes or infeasibility to `budget`.

    Each solution goes to `on_solution`, the optimum last. Returns the final bound, or None if
    the model is infeasible or its own limit on the nodes is reached. Raises `TimeUpError` if the
    time limit comes first, and `TooLargeError` if HiGHS fails with presolve and without.

    If the model is not `exact`, but a restriction or an approximation of the problem, its bound
    says nothing about the problem, and is only recorded as `model_bound`.
    """
    money, presolve, nodes, feasible = model.money(), True, 0, False

    def tell(bound: float) -> float:
        if exact:
            budget.report(bound=bound)
        else:
            budget.record(model_bound=bound)
        return bound

    while True:
        for news in _news_of(model, budget, money, presolve):
            sound = news.solution is not None and _passes(model, news.solution)
            if sound and news.solution is not None:
                feasible = True
                on_solution(news.solution)
            budget.record(nodes=nodes + news.nodes)
            cautious = news.bound - model.sign * money.margin
            if news.status in (None, highs.Status.kTimeLimit):
                tell(cautious)
        nodes += news.nodes
        if news.status == highs.Status.kTimeLimit:
            raise TimeUpError
        if news.status == highs.Status.kSolutionLimit:
            return None
        if news.status in _SOLVED:
            finer = _finer(model, money, news.bound) if sound else None
            if sound and finer is None:
                return tell(news.bound if money.resolves(news.bound) else cautious)
            tell(cautious)
            money = finer or money
        elif presolve:  # Presolve is behind most of HiGHS's failures and false infeasibilities.
            presolve = False
        elif news.status in _INFEASIBLE and not feasible:
            if exact:
                budget.report_infeasible()
            return None
        else:
            assert news.status is not None
            raise TooLargeError(
                f"HiGHS could not solve the model: its status is {news.status.name}"
            )


def best_solution(model: Model, budget: Budget) -> Floats | None:
    """The optimum of a model that is one step of a method. None if it is infeasible."""
    found: list[Floats] = []
    solve_mip(model, budget.for_a_step(), found.append)
    return found[-1] if found else None


def _passes(model: Model, solution: Floats) -> bool:
    return not any(guard(model, solution) for guard in model.guards)


def _finer(model: Model, money: Money, value: float) -> Money | None:
    cost, _, high, _ = model.columns()
    return money.finer(value, cost, total_gain=-float(cost[cost < 0] @ high[cost < 0]))


def _news_of(model: Model, budget: Budget, money: Money, presolve: bool) -> Iterator[News]:
    """Of one search, up to the news that has its status.

    HiGHS looks at no clock for long stretches of a large model, so it runs in a thread that we
    can leave behind. It stops by its own time limit soon after, or with the process.
    """
    budget.check()
    inbox: queue.SimpleQueue[News | Exception] = queue.SimpleQueue()
    arguments = model, budget, money, presolve, inbox.put
    threading.Thread(target=_search, args=arguments, daemon=True).start()
    while True:
        try:
            news = inbox.get(timeout=min(budget.remaining, 1.0) + _PATIENCE_SECONDS)
        except queue.Empty:
            budget.check()
            continue
        if isinstance(news, Exception):
            raise news
        yield news._replace(bound=news.bound * money.unit)
        if news.status is not None:
            return


def _search(
    model: Model,
    budget: Budget,
    money: Money,
    presolve: bool,
    send: Callable[[News | Exception], None],
) -> None:
    last_news = budget.elapsed

    def improved(event: Any) -> None:
        state = event.data_out
        # A solution can come from a heuristic's smaller model, whose bound is none of ours.
        send(News(np.nan, max(0, state.mip_node_count), np.array(state.mip_solution)))

    def progressed(event: Any) -> None:
        nonlocal last_news
        if budget.elapsed > last_news + _SECONDS_BETWEEN_NEWS:
            last_news = budget.elapsed
            send(News(event.data_out.mip_dual_bound, event.data_out.mip_node_count))

    try:
        solver = model.load(budget.seed, money=money)
        solver.setOptionValue("mip_rel_gap", 0.0)
        solver.setOptionValue("mip_abs_gap", 1e-7)
        if not presolve:
            solver.setOptionValue("presolve", "off")
        solver.cbMipImprovingSolution.subscribe(improved)
        solver.cbMipInterrupt.subscribe(progressed)
        status = highs.run(solver, budget)
        info, solution = solver.getInfo(), solver.getSolution()
        usable = status in _SOLVED or (status == highs.Status.kTimeLimit and solution.value_valid)
        values = np.array(solution.col_value) if usable else None
        send(News(info.mip_dual_bound, max(0, info.mip_node_count), values, status))
    except Exception as error:
        send(error)
