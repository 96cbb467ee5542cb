"""Where a user's algorithm comes from, and which files decide its results."""

import ast
import hashlib
import importlib.util
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec

from lrpbench.support.errors import InputError


class Origin(msgspec.Struct, frozen=True):
    kind: Literal["file", "module", "command"]
    words: tuple[str, ...]
    """The file's path, the installed module's name, or the command. Paths are absolute."""

    def files(self) -> list[Path]:
        match self.kind:
            case "file":
                return _with_helpers(Path(self.words[0]))
            case "module":
                return _installed(self.words[0].partition(".")[0])
            case "command":
                # A program that is a link, as interpreters are, belongs to the machine.
                words = self.words[Path(self.words[0]).is_symlink() :]
                return [Path(w) for w in words if Path(w).is_absolute() and os.path.isfile(w)]  # noqa: PTH113

    def digest(self) -> str:
        """Of the content of the files, wherever they are, and of a command's other words."""
        files = self.files()
        digest = hashlib.sha256(repr([w for w in self.words if Path(w) not in files]).encode())
        for path in files:
            try:
                with path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
            except OSError as error:
                raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        return digest.hexdigest()


def _installed(package: str) -> list[Path]:
    spec = importlib.util.find_spec(package)
    if spec is None:
        return []
    folders = map(Path, spec.submodule_search_locations or ())
    return sorted(p for folder in folders for p in folder.rglob("*.py")) or [Path(str(spec.origin))]


def _with_helpers(plugin: Path) -> list[Path]:
    """The file, and the modules and packages beside it that it imports, however indirectly."""
    found = [plugin]
    for path in found:
        for name in sorted(set(_imported_by(path)) - {"lrpbench"}):
            beside = [plugin.with_name(f"{name}.py"), *sorted(plugin.with_name(name).rglob("*.py"))]
            found += [helper for helper in beside if helper.is_file() and helper not in found]
    return found


def _imported_by(path: Path) -> Iterator[str]:
    with suppress(SyntaxError, ValueError, OSError):  # Running it will say what is wrong.
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]
