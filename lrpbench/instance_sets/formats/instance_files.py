"""Reading an instance file of any format, which is recognised by its content."""

from pathlib import Path

from lrpbench.instance_sets.formats import schneider_format
from lrpbench.instance_sets.formats.number_files import FileFormat, Numbers
from lrpbench.problems.problem import Instance
from lrpbench.problems.problem_catalogue import instance_from
from lrpbench.support.decoding import read_text
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import InputError
from lrpbench.support.json_files import looks_like_json, parse_object


class UnknownFormatError(InputError):
    """The file does not even start like an instance."""


def read_instance_file(path: Path) -> Instance:
    text = read_text(path)
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    if looks_like_json(text) or path.suffix.lower() == ".json":
        document = parse_object(text, path)
        if "problem" not in document and document.keys() & schneider_format.OWN_KEYS:
            return schneider_format.read(document, path)
        return instance_from(document, path)

    # A comma is a decimal mark or a separator. The declared counts fit at most one reading.
    formats: list[FileFormat] = declarations("lrpbench.instance_sets.formats", "FORMATS")
    errors = []
    marked = [each for each in formats if each.keyword and each.keyword in text.upper()]
    for numbers in (Numbers(path, text, commas) for commas in sorted({False, "," in text})):
        opening = numbers.opening()
        fitting = (f for f in formats if f.opening and opening[: len(f.opening)] == f.opening)
        for each in marked or fitting:
            try:
                return each.read(numbers)
            except InputError as error:
                errors.append(error)
    if errors:
        raise next((error for error in errors if " numbers: " not in str(error)), errors[0])
    names = ", ".join(dict.fromkeys(each.name for each in formats))
    raise UnknownFormatError(
        f"{path}, line 1: not an instance: the formats that can be read are JSON, {names}."
        " Spreadsheets are given with --customers and --depots."
    )
