"""The cells of a table of distances, in the order of the places, and the numbers in them."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from lrpbench.problems.problem import MAX_MATRIX_PLACES
from lrpbench.support.cell_values import ENDLESS, NOT_GIVEN, Spellings, trimmed, without_unit
from lrpbench.support.errors import InputError, listed, nearest, note
from lrpbench.support.numerals import LARGEST_NUMBER, decimal_mark, parse_number
from lrpbench.support.sheets import Sheet

Lengths = list[list[float | None]]

_NO_ROAD = re.compile(rf"{NOT_GIVEN.pattern}|{ENDLESS.pattern}|#n/a|#nv|nan", re.IGNORECASE)


class Cells:
    def __init__(self, sheet: Sheet, ids: Sequence[str]) -> None:
        self.count = len(ids)
        self.rows = {name: row for row, name in enumerate(ids)}
        if len(self.rows) < len(ids):
            shared = listed(name for name, times in Counter(ids).items() if times > 1)
            raise InputError(
                f"{sheet.name}: a depot and a customer have the same id, {shared}; rename one"
            )
        self.words = [""] * self.count**2
        self.lines = array("i", [0]) * self.count**2
        """The line of each trip, or 0 for a trip that the table lacks."""
        self.spellings = Spellings(ids, sheet.name)
        self._sheet = sheet
        self._ids = ids
        self._strangers: dict[str, None] = {}
        self._unit = ""

    def row_of(self, name: str, line: int) -> int | None:
        """The place's position, or None for an id that is neither a depot's nor a customer's."""
        if not name:
            raise InputError(f"{self._sheet.where(line)}: an id is missing")
        if name in self.rows or name in self._strangers:
            return self.rows.get(name)
        if meant := self.spellings.take(name):
            self.rows[name] = self.rows[meant]
        else:
            self._strangers[name] = None
            if len(self._strangers) + self.count > MAX_MATRIX_PLACES:
                limit = f"the limit of {MAX_MATRIX_PLACES:,}"
                raise InputError(f"{self._sheet.where(line)}: more places than {limit}")
        return self.rows.get(name)

    def trip(self, at: int) -> str:
        start, end = divmod(at, self.count)
        return f"the trip from {self._ids[start]!r} to {self._ids[end]!r}"

    def refuse(self, absent: Iterable[int], what: str) -> None:
        """Raise an error that names the places which the table lacks, if there are any."""
        if names := [self._ids[row] for row in absent]:
            unpadded = (s for s in self._strangers if s.lstrip("0") == names[0].lstrip("0"))
            near = next(unpadded, None) or nearest(names[0], self._strangers)
            hint = f"; it has {near!r}, but ids must be the same text" if near else ""
            lack = f"{what} {listed(names)}"
            raise InputError(f"{self._sheet.name}: the matrix has no {lack}{hint}")

    def lengths(self) -> Lengths:
        if self._strangers:
            left_out = listed(self._strangers)
            note(f"{self._sheet.name}: ids that are no customer or depot are left out: {left_out}")
        count, words = self.count, self.words
        words[:: count + 1] = [""] * count
        marked = ((at, w) for at, w in enumerate(words) if "." in w or "," in w)
        numerals = ((at, w if w[-1].isdigit() else without_unit(trimmed(w))[0]) for at, w in marked)
        mark = decimal_mark(numerals, self._sheet.usual_mark, self._where)
        return [self._row(start, mark) for start in range(0, len(words), count)]

    def _row(self, start: int, mark: str) -> list[float | None]:
        """Parse one row. Plain digits go straight to `float`, since there are millions."""
        words = self.words[start : start + self.count]
        odd = re.compile(f"[^0-9{mark}]").search
        has_odd = bool(odd("".join(words)))
        with suppress(ValueError):
            row = [
                self._length(at, mark)
                if has_odd and odd(word)
                else float(word.replace(mark, "."))
                if word
                else None
                for at, word in enumerate(words, start)
            ]
            if max(filter(None, row), default=0) <= LARGEST_NUMBER:
                return row
        return [self._length(at, mark) for at in range(start, start + self.count)]

    def _where(self, at: int) -> str:
        return self._sheet.where(self.lines[at])

    def _length(self, at: int, mark: str) -> float | None:
        if _NO_ROAD.fullmatch(word := trimmed(self.words[at])):
            return None
        word, unit = without_unit(word)
        self._unit = self._unit or unit
        if unit and unit.rstrip("s") != self._unit.rstrip("s"):
            raise InputError(
                f"{self._where(at)}: {self.trip(at)} is in {unit!r}, but others in {self._unit!r}"
            )
        return parse_number(word, self.trip(at), self._where(at), mark=mark)
