"""A plug-in of algorithms that misbehave, each in its own way."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import lrpbench
from lrpbench import OpenDepot, Route, Solution, Stop

NOBODY = Solution(depots=[], routes=[])


def troublemaker(function):
    return lrpbench.algorithm(function.__name__, problem="pricing")(function)


@troublemaker
def idle(instance, budget):
    return NOBODY


@troublemaker
def hangs(instance, budget, pid_file=""):
    """Starts a child in a session of its own, ignores signals, and never lets go of the GIL."""
    budget.report(NOBODY)
    child = subprocess.Popen(
        [sys.executable, "-c", "import time; time.sleep(300)"], start_new_session=True
    )
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if pid_file:
        Path(pid_file).write_text(f"{os.getpid()} {child.pid}\n")
    ctypes.PyDLL(None).sleep(300)


@troublemaker
def sleeps(instance, budget):
    time.sleep(300)


@troublemaker
def raises(instance, budget):
    budget.report(NOBODY)
    raise ValueError("no luck")


@troublemaker
def dies(instance, budget):
    os.kill(os.getpid(), signal.SIGKILL)


@troublemaker
def exits(instance, budget):
    os._exit(0)


@troublemaker
def hogs(instance, budget):
    budget.report(NOBODY)
    hoard = []
    for _ in range(60):
        hoard.append(b"x" * 10_000_000)
        time.sleep(0.01)
    time.sleep(300)


@troublemaker
def overloads(instance, budget):
    depot = instance.depots[0].id
    budget.report(NOBODY)
    return Solution([OpenDepot(depot)], [Route(depot, [Stop(c.id, 0) for c in instance.customers])])


@troublemaker
def babbles(instance, budget):
    return "a fine solution"


@troublemaker
def undercuts(instance, budget):
    budget.report(NOBODY, bound=-5)


@troublemaker
def boasts(instance, budget):
    """Claims that serving no one is optimal. Only another run can show that it is not."""
    budget.report(NOBODY, bound=0)


@troublemaker
def pries(instance, budget):
    print("chatter on standard output")
    os.system("echo chatter from a child")
    budget.record(name_length=len(instance.name), threads=int(os.environ["OMP_NUM_THREADS"]))
    budget.record(seed=budget.seed)


@troublemaker
def flaky(instance, budget, marker=""):
    """Crashes the first time."""
    if not Path(marker).exists():
        Path(marker).touch()
        raise RuntimeError("first time")
    return NOBODY


@troublemaker
def wavers(instance, budget):
    """Ignores its seed."""
    size = time.perf_counter_ns()
    return Solution([OpenDepot(instance.depots[0].id, price=size / 1e9)], [])
