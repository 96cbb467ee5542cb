"""Solvers in any language: a command that reads an order, and prints JSON lines."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from lrpbench.algorithms.interface.budget import Budget
from lrpbench.algorithms.interface.registry import Algorithm, register
from lrpbench.plugins.origins import Origin
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.support.errors import InputError


class _Line(msgspec.Struct):
    """A solution may also stand by itself, as `depots` and `routes`."""

    solution: Any = None
    bound: float | None = None
    infeasible: bool = False
    stats: dict[str, float] = {}
    depots: Any = None
    routes: Any = None


def external(name: str, *, problem: str, command: Sequence[str | Path]) -> None:
    """Register a command, as a list of words, as an algorithm for `problem`. No shell runs it."""
    if isinstance(command, str) or not command:
        raise InputError(f"the command of {name!r} must be a list of words, the program first")
    program, *arguments = map(str, command)
    if shutil.which(program) is None:
        raise InputError(f"the program {program!r} of {name!r} was not found, or is not executable")
    # A bare name is looked up on each machine's own PATH.
    words = [
        program if Path(program).name == program else _absolute(program),
        *map(_absolute, arguments),
    ]
    origin = Origin("command", tuple(words))
    run = partial(run_command, origin.words)
    register(Algorithm(name, run, "A command", find_problem(problem).name, origin=origin))


def _absolute(word: str) -> str:
    return str(Path(word).absolute()) if os.path.isfile(word) else word  # noqa: PTH113


def run_command(words: Sequence[str], instance: Instance, budget: Budget) -> None:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as order:
        values = {"time_limit": f"{budget.time_limit:g}", "seed": str(budget.seed)}
        for name, content in {"instance": instance, "start": budget.start}.items():
            if any(f"{{{name}}}" in word for word in words):
                values[name] = str(path := Path(folder) / f"{name}.json")
                path.write_bytes(msgspec.json.encode(content))
        for name, value in values.items():
            words = [word.replace(f"{{{name}}}", value) for word in words]
        fields = {"instance": instance, "time_limit": budget.time_limit, "seed": budget.seed}
        fields |= {"start": budget.start} if budget.start else {}
        order.write(msgspec.json.encode(fields) + b"\n")
        order.seek(0)
        solver = subprocess.Popen(words, stdin=order, stdout=subprocess.PIPE)
        assert solver.stdout is not None
        for number, line in enumerate(solver.stdout, start=1):
            _pass_on(line, number, budget)
        if status := solver.wait():
            raise RuntimeError(f"the command ended with exit status {status}")


def _pass_on(text: bytes, number: int, budget: Budget) -> None:
    if not text.lstrip().startswith(b"{"):
        sys.stderr.write(text.decode(errors="replace"))
        return
    try:
        line = msgspec.json.decode(text, type=_Line)
    except msgspec.DecodeError as error:
        raise ValueError(f"line {number} of the command's output: {error}") from None
    bare = {"depots": line.depots, "routes": line.routes}
    budget.report(line.solution if line.routes is None else bare, bound=line.bound)  # type: ignore[arg-type]
    budget.record(**line.stats)
    if line.infeasible:
        budget.report_infeasible()
