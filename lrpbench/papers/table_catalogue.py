"""Registering tables, and finding them by the names that users type."""

from collections.abc import Iterable
from dataclasses import replace

from lrpbench.expected.loader import about_paper
from lrpbench.papers.table import Table
from lrpbench.plugins.catalogue import Catalogue, require_plain_name
from lrpbench.plugins.faults import guarded
from lrpbench.plugins.loading import callers_origin
from lrpbench.plugins.origins import Origin
from lrpbench.support.discovery import import_all
from lrpbench.support.errors import InputError, unknown_name

TABLES: Catalogue[Table] = Catalogue(lambda: import_all("lrpbench.table_definitions"))


def add_table(*tables: Table) -> None:
    """Register tables, so that `reproduce` finds them by their paper's name."""
    origin = callers_origin()
    for table in tables:
        register_table(table, origin)


def register_table(table: Table, origin: Origin | None) -> None:
    if not isinstance(table, Table):
        raise InputError(f"expected a lrpbench.papers.Table, not {table!r:.80}")
    require_plain_name("paper", table.paper)
    require_plain_name("table", table.name)
    if table.sense not in ("min", "max"):
        raise InputError(f"the table {table.id}: sense must be 'min' or 'max'")
    if not (table.runs and table.columns):
        raise InputError(f"the table {table.id} needs at least one run and one column")
    TABLES.add(table.id, _guarded(table) if origin else table, origin, f"table {table.id!r}")


def _guarded(table: Table) -> Table:
    claims = [c._replace(test=guarded(c.test, f"the claim {c.text!r}")) for c in table.claims]
    return replace(
        table,
        layout=guarded(table.layout, f"the layout of {table.id}"),
        claims=claims,
        plot=table.plot and guarded(table.plot, f"the plot of {table.id}"),
        headline=guarded(table.headline, f"the headline of {table.id}"),
    )


def all_tables() -> dict[str, Table]:
    """The papers' tables, and then those that belong to no paper."""
    tables = sorted(TABLES.by_name().values(), key=lambda t: (not about_paper(t.paper), t.paper))
    return {table.id: table for table in tables}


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
