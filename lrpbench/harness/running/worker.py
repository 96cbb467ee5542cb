"""The process in which one algorithm runs."""

import os
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import msgspec

from lrpbench.algorithms.interface.budget import Budget, TimeUpError, TooLargeError
from lrpbench.algorithms.interface.plugins import load_origin
from lrpbench.algorithms.interface.registry import Algorithm, find_algorithm
from lrpbench.harness.results.result import Ending
from lrpbench.harness.running.protocol import LOADING, Ended, Message, Order, Reported, Started
from lrpbench.problems.problem_catalogue import find_problem


def main() -> None:
    send = _take_over_standard_output()
    with os.fdopen(0, "rb", closefd=False) as orders:
        order = msgspec.json.decode(orders.read(), type=Order)
    budget: Budget | None = None
    how: Ending = "finished"
    message = ""
    try:
        if order.origin is not None:
            os.environ[LOADING] = "1"
            load_origin(order.origin, order.algorithm, order.problem)
            del os.environ[LOADING]
        algorithm = find_algorithm(order.problem, order.algorithm)
        instance_type = find_problem(order.problem).instance_type
        instance = msgspec.json.decode(order.instance, type=instance_type)
        warm_up(algorithm)
        if not order.prepare_only:
            send(Started())
            budget = Budget(order.time_limit, order.seed, lambda r: send(Reported(_encoded(r))))
            with suppress(TimeUpError):
                budget.report(algorithm.run(instance, budget, **order.parameters))
            how = "time_limit" if budget.expired else "finished"
    except TooLargeError as error:
        how, message = "declined", str(error)
    except MemoryError:
        how, message = "memory_limit", "ran out of memory"
    except BaseException as error:
        traceback.print_exc()
        how, message = "crash", f"{type(error).__name__}: {error}"
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    send(Ended(how, budget.elapsed if budget else 0.0, message.encode(errors="replace").decode()))
    # Stay until killed: a process that ends leaves its children where they cannot be traced.
    threading.Event().wait()


def warm_up(algorithm: Algorithm) -> None:
    """In a forked worker too, so that the clock does not count the pages that it has to copy."""
    if algorithm.warm_up is None:
        return
    # numba looks for SciPy's BLAS, which no kernel uses. Importing it is a third of the start-up.
    blas = "scipy.linalg.cython_blas"
    if hidden := algorithm.compiles and blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
    algorithm.run(algorithm.warm_up, Budget(), **algorithm.warm_up_parameters)
    if hidden:
        del sys.modules[blas]


def _take_over_standard_output() -> Callable[[Message], None]:
    """Keep it for our messages. Whatever the algorithm or its libraries print goes to the log."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(message: Message) -> None:
        channel.write(msgspec.json.encode(message) + b"\n")
        channel.flush()

    return send


def _encoded(value: object) -> msgspec.Raw:
    return msgspec.Raw(msgspec.json.encode(value, enc_hook=_plain))


def _plain(value: Any) -> object:
    """NumPy's scalars become Python's. Anything else fails later, as a malformed solution."""
    return value.tolist() if hasattr(value, "tolist") else [repr(value)]
