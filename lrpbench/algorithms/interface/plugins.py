"""Users' own algorithms, each a decorated function in a Python file or an installed package."""

import hashlib
import importlib.util
import inspect
import sys
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from lrpbench.algorithms.interface.external import external
from lrpbench.algorithms.interface.origins import Origin
from lrpbench.algorithms.interface.registry import Algorithm, register
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Solution | None])

ENTRY_POINTS = "lrpbench.algorithms"
_PREFIX = "lrpbench_plugin_"
_installed_packages: set[str] = set()


def algorithm(name: str, *, problem: str, needs_symmetry: bool = False) -> Callable[[F], F]:
    """Register `function(instance, budget, **parameters)` as an algorithm for `problem`."""

    def decorate(function: F) -> F:
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        known, origin = find_problem(problem).name, _origin_of(inspect.unwrap(function))
        register(
            Algorithm(name, function, summary, known, needs_symmetry=needs_symmetry, origin=origin)
        )
        return function

    return decorate


def _origin_of(function: Callable[..., object]) -> Origin:
    module = function.__module__
    if "." in module or module in _installed_packages:
        return Origin("module", (module,))
    path = Path(inspect.getfile(function))
    if not path.is_file():
        raise InputError("an algorithm must be defined in a file, for its own process to load")
    return Origin("file", (str(path.resolve()),))


def load_origin(origin: Origin, name: str, problem: str) -> None:
    """Register, in another process, the algorithm that came from `origin`."""
    match origin.kind:
        case "file":
            load_plugin(origin.words[0])
        case "module":
            importlib.import_module(origin.words[0])
        case "command":
            external(name, problem=problem, command=origin.words)


@cache
def load_entry_points() -> None:
    """A package that fails to load is named, and keeps no other algorithm from running."""
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS):
        _installed_packages.add(entry.module)
        try:
            entry.load()
        except Exception as error:
            print(f"warning: the plug-in {entry.value} did not load: {error}", file=sys.stderr)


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
        exec(compile(source, path, "exec"), module.__dict__)
    except SyntaxError as error:
        raise InputError(f"{error.filename or path}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{path}{''.join(lines[-1:])}: {cause}") from None
