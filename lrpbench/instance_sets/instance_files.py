"""Reading an instance file of any format, which is recognised by its content."""

from itertools import islice
from pathlib import Path

from lrpbench.instance_sets.number_files import FileFormat, Numbers, words_by_line
from lrpbench.problems.base import Instance
from lrpbench.problems.catalogue import read_instance
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import InputError
from lrpbench.support.files import read_text


def read_instance_file(path: Path) -> Instance:
    text = read_text(path)
    if text.lstrip().startswith(("{", "[")):
        return read_instance(path)
    opening = tuple(len(words) for _, words in islice(words_by_line(text), 3))
    if not opening:
        raise InputError(f"{path}: the file is empty")
    formats: list[FileFormat] = declarations("lrpbench.instance_sets", "FORMATS")
    for candidate in formats:
        if opening[: len(candidate.opening)] == candidate.opening:
            return candidate.read(Numbers(path, text))
    names = " or ".join(dict.fromkeys(candidate.name for candidate in formats))
    raise InputError(f"{path}, line 1: not an instance: it starts neither as JSON nor as {names}")
