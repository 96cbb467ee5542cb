"""Reading users' files, writing ours, and where the cache lives."""

import atexit
import codecs
import os
import shutil
import tempfile
import uuid
from pathlib import Path

import platformdirs

from lrpbench.support.errors import InputError

MAX_FILE_BYTES = 64 * 2**20


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, or in UTF-16 with a byte-order mark."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(raw) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return raw.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from None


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
