"""A hash of the code that decides what a run returns."""

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


@cache
def source_digest() -> str:
    """Covers every algorithm and checker, so an edit to any helper is noticed."""
    return digest_of([_PACKAGE / "algorithms", _PACKAGE / "problems"])


def digest_of(folders: list[Path]) -> str:
    """A hash of the Python files under `folders`, whatever their location and line endings."""
    digest = hashlib.sha256()
    for folder in folders:
        for path in sorted(folder.rglob("*.py")):
            digest.update(path.relative_to(folder).as_posix().encode())
            digest.update(hashlib.sha256(path.read_text("utf-8").encode()).digest())
    return digest.hexdigest()
