"""The hash of a built-in algorithm's code, which is part of the key of each of its runs."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lrpbench.plugins.code_hash import tree_digest

_PACKAGE = Path(__file__).parents[1]
_PREFIX = "lrpbench.algorithms"
_BOOKKEEPING = ("registry.py", "source_hash.py")
"""Algorithms import these modules, but no result depends on them."""


class Source(NamedTuple):
    digest: bytes
    imports: tuple[str, ...]
    """The modules of `lrpbench.algorithms` that the file may import, such as `.sizing.data`."""


@cache
def source_digest(module: str) -> str:
    """Hash a module of `lrpbench.algorithms`, and all that it imports from that package.

    The checkers do not count, because a stored result is checked again whenever it is read.
    """
    return digest_of(_PACKAGE, module.removeprefix(_PREFIX))


@cache
def uses_kernels(module: str) -> bool:
    return _PACKAGE / "kernels" / "jit.py" in sources_behind(_PACKAGE, module.removeprefix(_PREFIX))


def digest_of(package: Path, module: str) -> str:
    """The hash does not depend on comments, docstrings, or where the package is installed."""
    digest = hashlib.sha256()
    sources = sources_behind(package, module).items()
    for name, code in sorted((p.relative_to(package).as_posix(), s.digest) for p, s in sources):
        digest.update(name.encode() + code)
    return digest.hexdigest()


def sources_behind(package: Path, module: str) -> dict[Path, Source]:
    """Find the file of `module`, such as `.sizing.data`, and all that it imports from `package`."""
    found: dict[Path, Source] = {}
    waiting, seen = [module], {module}
    while waiting:
        place = package.joinpath(*waiting.pop().split("."))
        path = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
        if path.name not in _BOOKKEEPING and path.is_file():
            found[path] = parsed(path.read_bytes())
            waiting += set(found[path].imports) - seen
            seen.update(found[path].imports)
    return found


@cache
def parsed(text: bytes) -> Source:
    tree = ast.parse(text)
    return Source(tree_digest(tree), tuple(_imports(tree)))


def _imports(statement: ast.AST) -> Iterator[str]:
    """A name that is imported from a package may be a module, so each name is listed too."""
    if isinstance(statement, ast.ImportFrom) and (statement.module or "").startswith(_PREFIX):
        parent = (statement.module or "").removeprefix(_PREFIX)
        yield parent
        yield from (f"{parent}.{alias.name}" for alias in statement.names if alias.name.islower())
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for inner in getattr(statement, block, ()):
            yield from _imports(inner)
