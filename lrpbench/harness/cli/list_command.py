"""The command `list`."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

from typer import Argument

from lrpbench.algorithms.interface.registry import all_algorithms
from lrpbench.harness.cli import options
from lrpbench.instance_sets.set_catalogue import all_sets


class Things(StrEnum):
    SETS = "sets"
    INSTANCES = "instances"
    ALGORITHMS = "algorithms"
    TABLES = "tables"


def list_things(
    what: Annotated[Things, Argument(help="What to list.")], plugin: options.Plugins = None
) -> None:
    """List the sets, instances, algorithms or tables."""
    options.load_algorithms(plugin)
    sets = all_sets().values()
    match what:
        case Things.SETS:
            _print([(s.name, s.problem, f"{len(s.names)} instances", s.summary) for s in sets])
        case Things.INSTANCES:
            _print([(reference,) for found in sets for reference in found.references()])
        case Things.ALGORITHMS:
            _print(
                [
                    (
                        a.name,
                        a.problem,
                        a.summary,
                        *(f"{k}={v}" for k, v in a.parameters({}).items()),
                    )
                    for a in all_algorithms()
                ]
            )
        case Things.TABLES:
            from lrpbench.table_definitions.table_catalogue import all_tables

            _print([(table.id, table.title) for table in all_tables().values()])


def _print(lines: Sequence[Sequence[str]]) -> None:
    from tabulate import tabulate

    lines = [[*line[:3], " ".join(line[3:])] for line in lines]
    print(tabulate(lines, tablefmt="plain", disable_numparse=True))
