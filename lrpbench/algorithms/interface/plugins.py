"""Users' own algorithms, each a decorated function: in a file, a package or a notebook."""

import ast
import hashlib
import importlib.util
import inspect
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TypeVar

from lrpbench.algorithms.interface.external import external
from lrpbench.algorithms.interface.origins import Origin, compiled_code
from lrpbench.algorithms.interface.registry import Algorithm, find_algorithm, register
from lrpbench.algorithms.interface.user_files import OwnBytecode
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError, warn

F = TypeVar("F", bound=Callable[..., Solution | None])

ENTRY_POINTS = "lrpbench.algorithms"
_PREFIX = "lrpbench_plugin_"
_installed_packages: set[str] = set()


def algorithm(
    name: str, *, problem: str, needs_symmetry: bool = False, warm_up: Instance | None = None
) -> Callable[[F], F]:
    """Register `function(instance, budget, **parameters)` as an algorithm for `problem`.

    Before its clock starts, each run calls it on `warm_up`, so that it can compile.
    """

    def decorate(function: F) -> F:
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        known = Algorithm(name, function, summary, find_problem(problem).name, warm_up)
        register(replace(known, needs_symmetry=needs_symmetry, origin=_origin()))
        return function

    return decorate


def _origin() -> Origin:
    """The module that is being run, if importing it would register the algorithm again."""
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    if frame is None or not os.path.isfile(path := frame.f_code.co_filename):  # noqa: PTH113
        return Origin("function")
    module = frame.f_globals.get("__name__", "")
    if frame.f_globals.get("__file__") != path or (
        module == "__main__" and not _safe_to_import(Path(path), frame.f_lineno)
    ):
        return Origin("function")
    if "." in module or module in _installed_packages:
        return Origin("module", (module,))
    return Origin("file", (str(Path(path).resolve()),))


def _safe_to_import(script: Path, line: int) -> bool:
    """Whether the script guards its work by `if __name__ == "__main__":`, but not `line`."""
    with suppress(SyntaxError, ValueError, OSError):
        tests = (node for node in ast.parse(script.read_bytes()).body if isinstance(node, ast.If))
        guards = [node for node in tests if "__name__" in ast.unparse(node.test)]
        return bool(guards) and not any(g.lineno <= line <= (g.end_lineno or 0) for g in guards)
    return False


def load_origin(origin: Origin, name: str, problem: str, source_digest: str) -> Algorithm:
    """Load a user's algorithm in a run's process, without any cached code of an older version."""
    os.environ["NUMBA_CACHE_DIR"] = str(folder := compiled_code(source_digest))
    if numba := sys.modules.get("numba"):
        numba.config.reload_config()
    sys.meta_path.insert(0, OwnBytecode(folder))
    if origin.pickled is not None:
        sys.path += origin.pickled.folders
        function, warm_up = pickle.loads(origin.pickled.payload)
        return Algorithm(name, function, "", problem, warm_up, origin=origin)
    match origin.kind:
        case "file":
            load_plugin(origin.words[0])
        case "module":
            importlib.import_module(origin.words[0])
        case "command":
            external(name, problem=problem, command=origin.words)
    return find_algorithm(problem, name)


@cache
def load_entry_points() -> None:
    """Load the plug-ins of installed packages.

    One that fails gets a warning, and stops no other.
    """
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS):
        _installed_packages.add(entry.module)
        try:
            entry.load()
        except Exception as error:
            warn(f"the plug-in {entry.value} did not load: {error}")


def load_plugin(path: str | Path) -> None:
    """Run a Python file, so that its algorithms register. It runs again only if it has changed."""
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: the plug-in cannot be read: {error.strerror}") from None
    _load(Path(path).resolve(), source)


@cache
def _load(path: Path, source: bytes) -> None:
    name = _PREFIX + hashlib.sha256(bytes(path)).hexdigest()[:12]
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None:
        raise InputError(f"{path}: a plug-in must be a .py file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        # Not through the loader: its bytecode cache can miss an edit made within one second.
        exec(compile(source, str(path), "exec"), module.__dict__)
    except SyntaxError as error:
        raise InputError(f"{error.filename or path}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}{''.join(lines[-1:])}: {cause}") from None
