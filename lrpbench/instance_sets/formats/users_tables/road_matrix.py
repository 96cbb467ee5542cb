"""`--matrix`: the distances between all places, from a table or from a router's answer."""

from collections.abc import Sequence
from typing import Any

from lrpbench.instance_sets.formats.users_tables.headings import Choices
from lrpbench.instance_sets.formats.users_tables.matrix_cells import Lengths
from lrpbench.instance_sets.formats.users_tables.matrix_tables import read_table
from lrpbench.instance_sets.formats.users_tables.router_answers import read_answer
from lrpbench.problems.problem import MAX_MATRIX_PLACES
from lrpbench.support.errors import InputError, note
from lrpbench.support.json_files import looks_like_json
from lrpbench.support.sheets import Source, file_of, sheets_or_json


def read_matrix(
    source: Source,
    places: Sequence[dict[str, Any]],
    on_earth: bool,
    choices: Choices,
    two_way: bool,
) -> tuple[Lengths, str]:
    """Read the distances in the order of `places`, with the unit if the source names it."""
    name, ids = str(file_of(source)[0] or "the matrix"), [place["id"] for place in places]
    if len(ids) > MAX_MATRIX_PLACES:
        raise InputError(
            f"{name}: {len(ids):,} places, but the limit with a matrix is {MAX_MATRIX_PLACES:,}"
        )
    content = sheets_or_json(
        source, "matrix", lambda text, _: looks_like_json(text) and "{" in text[:1000], matrix=True
    )
    if isinstance(content, list):
        lengths, unit = read_table(content, ids, choices)
    else:
        lengths, unit = read_answer(*content, places, on_earth, choices)
    for start, row in enumerate(lengths):
        row[start] = 0.0
    if two_way:
        back = zip(*lengths, strict=True)
        lengths = [
            [other if one is None else one for one, other in zip(*rows, strict=True)]
            for rows in zip(lengths, back, strict=True)
        ]
    _note_the_unusual(name, lengths, ids)
    return lengths, unit


def _note_the_unusual(name: str, lengths: Lengths, ids: Sequence[str]) -> None:
    pairs = f"of the {len(ids) * (len(ids) - 1):,} trips between two places"
    if closed := sum(row.count(None) for row in lengths):
        both_ways = any(
            length is not None and lengths[end][start] is not None
            for start, row in enumerate(lengths)
            for end, length in enumerate(row[:start])
        )
        hint = ". No pair is given in both directions: if roads go both ways, give --two-way"
        note(f"{name}: there is no road for {closed:,} {pairs}{'' if both_ways else hint}")
    if (free := sum(row.count(0.0) for row in lengths) - len(ids)) >= len(ids) - 1 > 0:
        note(
            f"{name}: {free:,} {pairs} are 0, and so cost nothing."
            " To say that there is no road, leave the cell empty"
        )
