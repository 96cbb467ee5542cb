"""From the bytes of a user's file to its text. Every reader starts here."""

import codecs
import re
from pathlib import Path

from lrpbench.support.errors import InputError, note

MAX_FILE_BYTES = 64 * 2**20
MAX_MATRIX_BYTES = 512 * 2**20
ZIP = b"PK\x03\x04"

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_TEXT = {
    ZIP: "a workbook or a zip archive, where text was expected",
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook; save it as .xlsx or CSV, with no password",
    b"\x1f\x8b": "compressed; unpack it first",
}
_WESTERN_UTF_8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xef\xbb\xbf")
_FENCED = re.compile(r"(\s{0,99})```\w*(\n.*\n)```\s{0,99}", re.DOTALL)
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")


def read_bytes(path: Path, matrix: bool = False) -> bytes:
    """A file may be larger if it is a `matrix`, or JSON that has one."""
    limit = MAX_FILE_BYTES
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
            if len(raw) > limit and (matrix or b'"matrix"' in raw):
                limit = MAX_MATRIX_BYTES
                raw += file.read(limit + 1 - len(raw))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(raw) > limit:
        raise InputError(f"{path}: larger than the limit of {limit // 2**20} MiB")
    return raw


def read_text(path: Path) -> str:
    return text_of(read_bytes(path), path)


def text_of(raw: bytes, path: Path) -> str:
    """Decode a file, with newlines as line endings and no byte-order or end-of-file mark."""
    for signature, what in _NOT_TEXT.items():
        if raw.startswith(signature):
            raise InputError(f"{path}: the file is {what}")
    text = _decoded(raw, path).lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):  # Pasted from Markdown. The lines keep their numbers.
        text = fenced[1] + fenced[2]
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(f"{path}, line {line}: not text: it has a zero byte")
    return text


def _decoded(raw: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8")
    even, odd = raw[:400:2].count(0), raw[1:400:2].count(0)
    if encoding == "utf-8" and max(even, odd) > len(raw[:400]) / 4 > 10 * min(even, odd):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(raw[: error.start + 1].splitlines())
    if encoding != "utf-8" or _WESTERN_UTF_8.search(raw):
        raise InputError(
            f"{path}, line {line}: a byte that the encoding {encoding.upper()} does not allow"
        )
    # No file says which code page it is in. Only names depend on that, and never numbers.
    if _NOT_WESTERN.search(raw):
        raise InputError(
            f"{path}, line {line}: not UTF-8, and its code page cannot be told from the file;"
            " save it with the encoding UTF-8"
        )
    note(
        f"{path}, line {line}: not UTF-8, so it is read as Windows-1252;"
        " if names look wrong, save it with the encoding UTF-8"
    )
    return raw.decode("cp1252")
