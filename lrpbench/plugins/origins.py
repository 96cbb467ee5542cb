"""Where a user's code comes from, and what decides its results."""

import hashlib
import os
import shutil
from pathlib import Path
from typing import Literal

import msgspec

from lrpbench.plugins.code_hash import code_digest
from lrpbench.plugins.user_files import files_of, imported_by, with_helpers
from lrpbench.support.errors import InputError
from lrpbench.support.files import cache_folder


class Pickled(msgspec.Struct, frozen=True):
    payload: bytes
    fingerprint: str
    """A hash that, unlike the payload, is the same whenever the same code is defined."""
    modules: tuple[str, ...]
    """The top-level modules that the function refers to."""
    folders: tuple[str, ...]
    """The folders from which the user's own modules are imported."""


class Origin(msgspec.Struct, frozen=True):
    kind: Literal["file", "module", "command", "function"]
    words: tuple[str, ...] = ()
    """The file, the installed module's name, the command, or the files that a function uses.

    Paths are absolute.
    """
    pickled: Pickled | None = None
    """A function, as it was when its runs were planned."""
    reader: "Origin | None" = None
    """The user's code that reads a command's solution file, if there is any."""

    def label(self) -> str:
        """Name it for a reader, without the folders of this machine."""
        match self.kind:
            case "file":
                return f"the file {Path(self.words[0]).name}"
            case "module":
                return f"the package {self.words[0].partition('.')[0]}"
            case "command":
                return "a command"
            case "function":
                return "a notebook or a script"

    def files(self) -> list[Path]:
        match self.kind:
            case "file" | "function":
                return with_helpers(map(Path, self.words))
            case "module":
                return files_of(self.words[0].partition(".")[0])
            case "command":
                # A program that is a link, as interpreters are, belongs to the machine.
                words = self.words[Path(self.words[0]).is_symlink() :]
                return [Path(w) for w in words if Path(w).is_absolute() and os.path.isfile(w)]  # noqa: PTH113

    def digest(self) -> str:
        """Hash the files, wherever they are, and a command's other words.

        Of Python that we import, only the code counts. A command's files count byte by byte, since
        a comment such as `#!/usr/bin/python3` can decide how they run.
        """
        files = self.files()
        digest = hashlib.sha256(repr([w for w in self.words if Path(w) not in files]).encode())
        digest.update(self.pickled.fingerprint.encode() if self.pickled else b"")
        digest.update(self.reader.digest().encode() if self.reader else b"")
        for path in files:
            try:
                with path.open("rb") as file:
                    if path.suffix == ".py" and self.kind != "command":
                        digest.update(code_digest(file.read()))
                    else:
                        digest.update(hashlib.file_digest(file, "sha256").digest())
            except OSError as error:
                raise InputError(f"{path}: cannot be read: {error.strerror}") from None
        return digest.hexdigest()

    def early_imports(self) -> set[str]:
        """The libraries that may be loaded before the code: its imports, and NumPy.

        There are none if the code may set environment variables, which a library reads on loading.
        """
        sources = [path for path in self.files() if path.suffix == ".py"]
        if self.kind == "command" or any(b"environ" in path.read_bytes() for path in sources):
            return set()
        named = {name for path in sources for name in imported_by(path)}
        return named.union(["numpy"], self.pickled.modules if self.pickled else ())


def compiled_code(source_digest: str) -> Path:
    """The cache folder for one version of a user's code.

    numba's own key would miss an edit to a function that is called from another file.
    """
    return cache_folder("numba") / f"user-{source_digest[:24]}"


def forget_compiled_code(source_digest: str) -> None:
    shutil.rmtree(compiled_code(source_digest), ignore_errors=True)
