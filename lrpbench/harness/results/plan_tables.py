"""Reading a plan from a table: the one that `solve --csv` writes, or just a row for each stop."""

import re
from collections.abc import Collection, Sequence

from lrpbench.harness.results.solution_csv import COLUMNS
from lrpbench.problems.geometry import Located
from lrpbench.problems.problem import MAX_CUSTOMERS, Instance
from lrpbench.problems.problem_catalogue import find_problem
from lrpbench.problems.solution import OpenDepot, Route, Solution, Stop
from lrpbench.support.cell_values import NOT_GIVEN, TOTALS, Spellings, folded
from lrpbench.support.errors import InputError, listed, note, unknown_name
from lrpbench.support.numerals import decimal_mark, parse_number
from lrpbench.support.sheets import Sheet
from lrpbench.support.spreadsheets import Header, Row, best_header, possible_headers, rows_below

_NEEDED = ("depot", "route", "customer")
_OTHER_NAMES = {
    "depot": "depot|warehouse|facility",
    "route": "route|tour|vehicle|truck|trip",
    "customer": "customer|store|client",
    "sequence": "sequence|seq|order|position",
}
_RECORDS = ("depot", "route", "stop", "total")


def read_plan_table(instance: Instance, sheets: Sequence[Sheet]) -> Solution:
    """Read a plan from a table.

    Its loads and costs are ignored, since the checker works them out.
    """
    if not isinstance(instance, Located):
        raise InputError(f"{sheets[0].name}: a {instance.problem} plan must be JSON")
    header, positions = _columns(sheets)
    places = instance.places()
    sites, buyers = (Spellings(ids, header.sheet.name) for ids in (places.depots, places.customers))
    depots: dict[str, OpenDepot] = {}
    routes: dict[tuple[str, str], list[tuple[float, Stop]]] = {}
    for row in rows_below(header, positions, 4 * MAX_CUSTOMERS):
        if _is_no_record(row, sites):
            continue
        record = folded(row.cells.get("record", "")) or ("stop" if row.cells["customer"] else "")
        if not record and not row.cells["route"]:
            record = "depot"
        if record not in ("", *_RECORDS):
            raise InputError(f"{row.where}: {unknown_name('record', record, _RECORDS)}")
        if record in ("route", "total"):
            continue
        depot = _known(row, "depot", places.depots, sites)
        if record == "depot":
            if depot in depots:
                raise InputError(f"{row.where}: the depot {depot!r} is opened twice")
            priced = row.cells.get("name", "").casefold() == "price"
            price = _number(row, "value", header.sheet) if priced else None
            depots[depot] = OpenDepot(depot, _choice(row, header.sheet), price)
            continue
        stop = Stop(_known(row, "customer", places.customers, buyers), _choice(row, header.sheet))
        rank = _number(row, "sequence", header.sheet) if "sequence" in row.cells else row.line
        stops = routes.setdefault((depot, _route(row)), [])
        stops.append((rank, stop))
    if not depots and not routes and "record" not in positions:
        raise InputError(f"{header.where}: there are no rows below the header")
    unlisted = {depot: OpenDepot(depot) for depot, _ in routes if depot not in depots}
    tours = [
        Route(depot, [stop for _, stop in sorted(stops, key=lambda pair: pair[0])])
        for (depot, _), stops in routes.items()
    ]
    given = Solution([*depots.values(), *unlisted.values()], tours)
    solution = find_problem(instance.problem).complete(instance, given)
    if added := [depot.id for depot in solution.depots if depot != depots.get(depot.id)]:
        note(f"{header.sheet.name}: {listed(added)} taken as open, as cheaply as the plan allows")
    return solution


def _columns(sheets: Sequence[Sheet]) -> tuple[Header, dict[str, int]]:
    def roles(header: Header) -> list[str]:
        return list(map(_role, header.names))

    def merit(header: Header) -> tuple[int, bool]:
        return len(set(_NEEDED) & set(roles(header))), header.sheet.delimiter != " "

    header = best_header(possible_headers(sheets), merit, "plan|route")
    found, known = roles(header), [*COLUMNS, "sequence"]
    for role in known:
        rivals = [cell for cell, each in zip(header.cells, found, strict=True) if each == role]
        if len(rivals) > 1:
            raise InputError(
                f"{header.where}: the columns {listed(rivals)} could each be the {role}"
            )
        if not rivals and role in _NEEDED:
            raise InputError(
                f"{header.where}: the column {role!r} is missing; a plan has {listed(_NEEDED)}"
            )
    if unused := [
        c for c, role in zip(header.cells, found, strict=True) if c and role not in known
    ]:
        note(f"{header.sheet.name}: the columns {listed(unused)} are ignored")
    return header, {role: at for at, role in enumerate(found) if role in known}


def _role(name: str) -> str:
    patterns = ((r, f"({words})_?(id|no|number|name)?") for r, words in _OTHER_NAMES.items())
    return next((role for role, pattern in patterns if re.fullmatch(pattern, name)), name)


def _known(row: Row, role: str, ids: Collection[str], spellings: Spellings) -> str:
    if not (text := row.cells[role]):
        raise InputError(f"{row.where}: the {role} is missing")
    if name := spellings.take(text):
        return name
    padded = [name for name in ids if name.lstrip("0") == text]
    hint = f"; a spreadsheet may have dropped the zeros of {padded[0]!r}" if padded else ""
    raise InputError(f"{row.where}: {unknown_name(role, text, ids)}{hint}")


def _route(row: Row) -> str:
    """Read a route's label, which may be any text.

    pandas writes 1.0 in a column that has empty cells.
    """
    label = folded(row.cells["route"])
    if NOT_GIVEN.fullmatch(label) or re.fullmatch(r"nan|inf|#\D.*", label):
        raise InputError(f"{row.where}: the route is {repr(label) if label else 'missing'}")
    return re.sub(r"^(\d+)[.,]0+$", r"\1", label)


def _is_no_record(row: Row, sites: Spellings) -> bool:
    """Whether the row holds units or totals, as people add them."""
    texts = [folded(row.cells.get(role, "")) for role in ("record", "depot", "customer")]
    blank = all(not text or text[0] in "([" or text.rstrip(":") in TOTALS for text in texts)
    if found := blank and texts[0] != "total" and not sites.find(row.cells["depot"]):
        note(f"{row.where}: the row is left out, because it names no place")
    return found


def _number(row: Row, role: str, sheet: Sheet) -> float:
    word = row.cells.get(role, "")
    mark = decimal_mark([(row.where, word)], sheet.usual_mark)
    return parse_number(word, role, row.where, signed=role == "value", mark=mark)


def _choice(row: Row, sheet: Sheet) -> int | None:
    if NOT_GIVEN.fullmatch(row.cells.get("choice", "")):
        return None
    if not (choice := _number(row, "choice", sheet)).is_integer():
        raise InputError(f"{row.where}: choice is {choice:g}; expected a position, from 0")
    return int(choice)
