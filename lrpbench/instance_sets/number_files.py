"""Text files that hold nothing but numbers, read with errors that name the line."""

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from lrpbench.problems.base import LARGEST_NUMBER, Instance
from lrpbench.support.errors import InputError

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


class FileFormat(NamedTuple):
    """A module of `instance_sets` adds formats by listing them in `FORMATS`."""

    name: str
    opening: tuple[int, ...]
    """How many values are on each of the first lines that are not blank."""
    read: Callable[["Numbers"], Instance]


def parse_number(word: str, what: str, where: str, signed: bool = False) -> float:
    value = float(word) if _DECIMAL.fullmatch(word) else math.nan
    if not math.isfinite(value):
        raise InputError(f"{where}: {what} is {word[:40]!r}, which is not a finite number")
    if abs(value) > LARGEST_NUMBER:
        raise InputError(f"{where}: {what} is {value:g}; the limit is {LARGEST_NUMBER:g}")
    if value < 0 and not signed:
        raise InputError(f"{where}: {what} is negative ({word})")
    return value


def words_by_line(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that is not blank."""
    for number, line in enumerate(text.removesuffix("\x1a").splitlines(), start=1):
        if words := line.split():
            yield number, words


class Numbers:
    """The file's values, one after another."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self._text = text
        self._words = ((line, word) for line, words in words_by_line(text) for word in words)
        self._line = 1

    @property
    def where(self) -> str:
        return f"{self.path}, line {self._line}"

    def amount(self, what: str) -> float:
        return parse_number(self._word(what), what, self.where)

    def point(self, owner: str) -> tuple[float, float]:
        x, y = (
            parse_number(self._word(what), what, self.where, signed=True)
            for what in (f"x of {owner}", f"y of {owner}")
        )
        return x, y

    def whole(self, what: str, low: int, high: int) -> int:
        value = self.amount(what)
        if not (value.is_integer() and low <= value <= high):
            expected = f"expected a whole number from {low} to {high}"
            raise InputError(f"{self.where}: {what} is {value:.12g}; {expected}")
        return int(value)

    def expect(self, count: int, declared: str) -> None:
        """Make sure that the file holds `count` values in all, before they are misread."""
        found = line = 0
        for line, words in words_by_line(self._text):
            if (found := found + len(words)) > count:
                raise InputError(
                    f"{self.path}, line {line}: too many numbers: {declared} take {count}"
                )
        if found < count:
            raise InputError(
                f"{self.path}, line {line}: too few numbers: the file ends after {found},"
                f" and {declared} take {count}"
            )

    def _word(self, what: str) -> str:
        self._line, word = next(self._words, (self._line, ""))
        if not word:
            raise InputError(f"{self.where}: too few numbers: the file ends before {what}")
        return word
