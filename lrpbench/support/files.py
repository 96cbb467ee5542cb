"""Writing files, and where the cache lives."""

import atexit
import os
import shutil
import tempfile
import uuid
from pathlib import Path

import platformdirs

from lrpbench.support.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    """Write `path` so that a reader, or a crash, finds the old content or all of the new."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def cache_directory() -> Path:
    """`$LRPBENCH_CACHE` or the user's cache; a temporary folder where that is not writable."""
    chosen = Path(os.environ.get("LRPBENCH_CACHE") or platformdirs.user_cache_dir("lrpbench"))
    try:
        chosen.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=chosen).close()
    except OSError:
        return _temporary_cache()
    return chosen


def _temporary_cache() -> Path:
    """A private folder that child processes share, and that goes when this process ends."""
    folder = tempfile.mkdtemp(prefix="lrpbench-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["LRPBENCH_CACHE"] = folder
    return Path(folder)
