"""Finding tables by the names that users type."""

from collections.abc import Iterable
from functools import cache

from lrpbench.expected.loader import about_paper
from lrpbench.support.discovery import declarations
from lrpbench.support.errors import unknown_name
from lrpbench.table_definitions.table import Table


@cache
def all_tables() -> dict[str, Table]:
    """The papers' tables, and then our own."""
    tables: list[Table] = declarations("lrpbench.table_definitions", "TABLES")
    return {table.id: table for table in sorted(tables, key=lambda t: not about_paper(t.paper))}


def find_tables(names: Iterable[str]) -> list[Table]:
    """The tables that `names` stand for, each a paper or `PAPER/TABLE`. No name means all."""
    tables = all_tables()
    found: dict[str, Table] = {}
    for name in names:
        wanted = name.casefold().rstrip("/")
        matches = {key: table for key, table in tables.items() if wanted in (key, table.paper)}
        if not matches:
            papers = dict.fromkeys(table.paper for table in tables.values())
            raise unknown_name("table", name, tables if "/" in wanted else papers)
        found |= matches
    return list((found or tables).values())
