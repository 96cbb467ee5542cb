"""The files that a user's Python code consists of, and running them as they are now."""

import ast
import importlib.util
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

_SUFFIXES = (".py", *EXTENSION_SUFFIXES)
# The first call of `sysconfig` imports a module, so it must not come from inside our import hook.
_STDLIB = sysconfig.get_path("stdlib")


def with_helpers(sources: Iterable[Path]) -> list[Path]:
    """List the sources and all the user's own modules that they import, however indirectly."""
    found, seen = list(sources), {"lrpbench"}
    folder = found[0].parent if found else Path()
    for path in found:
        for name in sorted(imported_by(path) - seen):
            seen.add(name)
            beside = [folder / f"{name}{suffix}" for suffix in _SUFFIXES] + _inside(folder / name)
            helpers = [each for each in beside if each.is_file()] or local_files(name)
            found += [helper for helper in helpers if helper not in found]
    return found


def files_of(package: str) -> list[Path]:
    """The files of a top-level module or package, as `import` would find it."""
    folders, origin = _whereabouts(package)
    return [path for folder in folders for path in _inside(folder)] or origin


def local_files(package: str) -> list[Path]:
    """The files of a package that is the user's own: not ours, not Python's, and not installed."""
    folders, origin = _whereabouts(package)
    foreign = package in ("lrpbench", "__main__") or any(map(is_installed, folders + origin))
    return [] if foreign else files_of(package)


def imported_by(path: Path) -> frozenset[str]:
    try:
        return _imports(path.read_bytes() if path.suffix == ".py" else b"")
    except (SyntaxError, ValueError, OSError):  # Running it will say what is wrong.
        return frozenset()


@lru_cache(maxsize=4096)
def _imports(source: bytes) -> frozenset[str]:
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.append(node.module)
    return frozenset(name.partition(".")[0] for name in names)


def _whereabouts(package: str) -> tuple[list[Path], list[Path]]:
    spec = None
    with suppress(ImportError, ValueError):
        spec = importlib.util.find_spec(package)
    if spec is None:
        return [], []
    origin = [Path(spec.origin).absolute()] if spec.origin and spec.has_location else []
    return [Path(folder).absolute() for folder in spec.submodule_search_locations or ()], origin


def _inside(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.name.endswith(_SUFFIXES))


def is_installed(path: Path) -> bool:
    in_site = {"site-packages", "dist-packages"} & set(path.parts)
    return bool(in_site) or path.is_relative_to(_STDLIB)


class OwnBytecode:
    """An import hook, which keeps the bytecode of the user's modules in `folder`.

    Python's own cache misses an edit of equal length within one second.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if top == "lrpbench" or top in sys.stdlib_module_names:
            return None
        spec = PathFinder.find_spec(name, path)
        if not (spec and spec.origin) or is_installed(Path(spec.origin)):
            return None
        if type(spec.loader) is SourceFileLoader:
            spec.loader = _Loader(name, spec.origin, self._folder)
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, folder: Path) -> None:
        super().__init__(name, path)
        self._folder = folder

    def get_code(self, fullname: str) -> CodeType | None:
        usual, sys.pycache_prefix = sys.pycache_prefix, str(self._folder)
        try:
            return super().get_code(fullname)
        finally:
            sys.pycache_prefix = usual
