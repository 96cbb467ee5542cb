"""`--matrix`: the distances between all places, from a table or from a router's answer."""

import re
from pathlib import Path
from typing import Any

from lrpbench.instance_sets.formats.users_tables import missing_trips
from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Lengths
from lrpbench.instance_sets.formats.users_tables.matrix_places import MatrixPlaces
from lrpbench.instance_sets.formats.users_tables.matrix_tables import Trips, read_table
from lrpbench.instance_sets.formats.users_tables.pair_options import Settings
from lrpbench.instance_sets.formats.users_tables.routers.recognition import (
    parse_answer,
    read_answer,
)
from lrpbench.problems.problem import MAX_MATRIX_PLACES
from lrpbench.support.cell_values import cell_text
from lrpbench.support.errors import InputError
from lrpbench.support.json_files import looks_like_json
from lrpbench.support.sheets import Sheet, Source, file_of, sheets_or_json
from lrpbench.support.spreadsheets import possible_headers


class RoadMatrix:
    """The source is read once, since it may be a pipe."""

    def __init__(self, source: Source) -> None:
        self.name = str(file_of(source)[0] or "the matrix")
        self._sheets: list[Sheet] = []
        self._answer: Any = None
        content = sheets_or_json(source, "matrix", _is_json, matrix=True)
        if isinstance(content, list):
            self._sheets = content
        elif isinstance(parsed := parse_answer(*content), list) and _are_rows(parsed):
            rows = [list(map(cell_text, row)) for row in parsed]
            self._sheets = [Sheet(self.name, lambda: enumerate(map(list, rows), start=1))]
        else:
            self._answer = parsed

    def labels(self) -> set[str]:
        """The words in a table's first rows, which include some of its ids."""
        rows = possible_headers(self._sheets) if self._sheets else []
        return {cell for row in rows for cell in row.cells}

    def read(
        self, places: MatrixPlaces, choices: Choices, settings: Settings
    ) -> tuple[Lengths, str]:
        """Read the distances in the order of `places`, with the unit if the source names it."""
        name, count = self.name, len(places.points)
        if count > MAX_MATRIX_PLACES:
            raise InputError(
                f"{name}: {count:,} places, but the limit with a matrix is {MAX_MATRIX_PLACES:,}"
            )
        if self._sheets:
            trips = read_table(self._sheets, places, choices, settings)
        else:
            points, on_earth = places.points, places.on_earth
            trips = Trips(*read_answer(self._answer, Path(name), points, on_earth, choices))
        lengths = trips.lengths if trips.joined else self._completed(trips, places, settings)
        missing_trips.note_the_unusual(lengths, name, settings.shortest_paths)
        return lengths, trips.unit

    def _completed(self, trips: Trips, places: MatrixPlaces, settings: Settings) -> Lengths:
        lengths, name = trips.lengths, self.name
        for start, row in enumerate(lengths):
            row[start] = 0.0
        if settings.two_way:
            lengths = missing_trips.filled_from_the_way_back(lengths)
        else:
            missing_trips.refuse_a_padded_triangle(lengths, name)
        if settings.shortest_paths:
            from lrpbench.instance_sets.formats.users_tables.road_graphs import join_trips

            return join_trips(lengths, len(places.points), name)
        if settings.fill_straight:
            detour = settings.amount("detour", 1)
            return missing_trips.filled_with_straight_lines(
                lengths, trips.unit, places, detour, name
            )
        missing_trips.require_trips_between_customers(lengths, places.depot_count, name)
        return lengths


def _is_json(text: str, path: Path) -> bool:
    """A table may start with a bracket too, as in `[km],North,South`."""
    return looks_like_json(text) and bool(re.search(r"\{|\[\s*\[", text[:1000]))


def _are_rows(items: list[Any]) -> bool:
    return bool(items) and all(isinstance(item, list) for item in items)
