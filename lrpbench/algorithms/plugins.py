"""Users' own algorithms, each a decorated function in a Python file."""

import hashlib
import importlib.util
import inspect
import sys
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from lrpbench.algorithms.registry import Algorithm, register
from lrpbench.problems.catalogue import find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Solution | None])


def algorithm(name: str, *, problem: str) -> Callable[[F], F]:
    """Register `function(instance, budget, **parameters)` as an algorithm for `problem`."""

    def decorate(function: F) -> F:
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        origin = Path(inspect.getfile(inspect.unwrap(function))).resolve()
        register(Algorithm(name, function, summary, find_problem(problem).name, plugin=origin))
        return function

    return decorate


def load_plugin(path: Path) -> None:
    """Run a Python file, once, so that its algorithms register."""
    if not path.is_file():
        raise InputError(f"{path}: no such plug-in file")
    _load(path.resolve())


@cache
def _load(path: Path) -> None:
    name = f"lrpbench_plugin_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None:
        raise InputError(f"{path}: a plug-in must be a .py file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        # Not through the loader: its bytecode cache can miss an edit made within one second.
        exec(compile(path.read_bytes(), path, "exec"), module.__dict__)
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}{''.join(lines[-1:])}: {cause}") from None
