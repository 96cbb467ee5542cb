"""A hash of the code that decides what a run returns."""

import hashlib
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^ *from lrpbench\.algorithms([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_BOOKKEEPING = ("registry.py", "source_hash.py")
"""Algorithms import these, but no result depends on them."""


@cache
def source_digest(module: str) -> str:
    """Of a module of this package and all its helpers. Other algorithms do not count.

    Nor do the checkers: a stored result is checked again whenever it is read.
    """
    return digest_of(_PACKAGE, module.removeprefix("lrpbench.algorithms"))


@cache
def uses_kernels(module: str) -> bool:
    return _PACKAGE / "kernels" / "jit.py" in sources_behind(
        _PACKAGE, module.removeprefix("lrpbench.algorithms")
    )


def digest_of(package: Path, module: str) -> str:
    """The same whatever the location and the line endings."""
    digest = hashlib.sha256()
    for path, text in sorted(sources_behind(package, module).items()):
        digest.update(path.relative_to(package).as_posix().encode())
        digest.update(hashlib.sha256(text.encode()).digest())
    return digest.hexdigest()


def sources_behind(package: Path, module: str) -> dict[Path, str]:
    """The text of `module`, such as `.sizing.data`, and of all that it imports from `package`."""
    found: dict[Path, str] = {}
    waiting = [module]
    while waiting:
        place = package.joinpath(*waiting.pop().split("."))
        path = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
        if path not in found and path.name not in _BOOKKEEPING and path.is_file():
            found[path] = path.read_text("utf-8")
            for parent, names in _IMPORT.findall(found[path]):
                waiting += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return found
