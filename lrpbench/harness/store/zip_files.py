"""Opening an archive as a store. Nothing in it is run."""

import zipfile
import zlib
from pathlib import Path

from lrpbench.support.errors import InputError
from lrpbench.support.files import temporary_folder

MAX_GB = 20
MAX_FILES = 2_000_000


def unpacked(path: Path) -> Path:
    """Unpack the archive into a folder that lasts until this process ends."""
    folder = Path(temporary_folder())
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            if len(members) > MAX_FILES or sum(m.file_size for m in members) > MAX_GB * 2**30:
                raise InputError(
                    f"{path}: an archive may hold at most {MAX_FILES:,} files and {MAX_GB} GB"
                )
            archive.extractall(folder)  # This makes no link, and writes nothing outside the folder.
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise InputError(f"{path}: not a result store, nor a zip file of one: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be unpacked: {error.strerror}") from None
    inner = [each for each in folder.iterdir() if each.name != "__MACOSX"]
    is_wrapped = len(inner) == 1 and (inner[0] / "results").is_dir()
    return inner[0] if is_wrapped else folder
