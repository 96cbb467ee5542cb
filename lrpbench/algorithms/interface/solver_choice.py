"""Which solver a run's mixed-integer models go to. Linear relaxations always go to HiGHS."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Literal, NamedTuple

from lrpbench.support.errors import InputError, unknown_name

SolverName = Literal["highs", "scip", "gurobi", "cplex"]
DEFAULT_SOLVER: SolverName = "highs"


class Product(NamedTuple):
    title: str
    package: str


SOLVERS: dict[str, Product] = {
    "highs": Product("HiGHS", "highspy"),
    "scip": Product("SCIP", "pyscipopt"),
    "gurobi": Product("Gurobi", "gurobipy"),
    "cplex": Product("CPLEX", "cplex"),
}

chosen_solver: ContextVar[SolverName] = ContextVar("solver", default=DEFAULT_SOLVER)


class SolverUnavailableError(InputError):
    """The solver is not installed, or its licence does not cover the model.

    The run has no result.
    """


class SolverFaultError(RuntimeError):
    """Something outside the run failed, such as a solver's server or a program's output.

    The run ends as a crash with no traceback, so it is made again when its command is repeated.
    """


@contextmanager
def using(solver: SolverName) -> Iterator[None]:
    token = chosen_solver.set(solver)
    try:
        yield
    finally:
        chosen_solver.reset(token)


def second_opinion(solver: str) -> SolverName:
    """The solver on which a claim is tested again. Neither of these needs a licence."""
    return DEFAULT_SOLVER if solver == "scip" else "scip"


@cache
def solver_version(solver: str) -> str:
    """The solver's name and version, such as `SCIP 10.0.2`."""
    if solver not in SOLVERS:
        raise unknown_name("solver", solver, SOLVERS)
    title, package = SOLVERS[solver]
    if solver == DEFAULT_SOLVER:
        from importlib import metadata

        return f"{title} {metadata.version(package)}"
    try:
        module = importlib.import_module(package)
    except ImportError:
        raise SolverUnavailableError(
            f"{title} is not installed: install lrpbench with the extra `{solver}`"
        ) from None
    if solver == "scip":  # The package has a number of its own.
        model = module.Model()
        return (
            f"{title} {model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"
        )
    return f"{title} {module.__version__}"
