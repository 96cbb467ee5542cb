"""A name that a user types leads to its code."""

import re
from collections import defaultdict
from pathlib import Path

import lrpbench
from lrpbench.algorithms.interface.registry import built_in_algorithms
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers.table_catalogue import all_tables
from lrpbench.problems.problem_catalogue import all_problems

PACKAGE = Path(lrpbench.__file__).parent


def test_an_algorithm_is_declared_at_its_problem_its_origin_and_its_name():
    assert len(built_in_algorithms()) >= 23
    for each in built_in_algorithms():
        *_, problem, _, name = each.module.split(".")
        assert (problem, name) == (each.problem, each.name.replace("-", "_"))


def test_a_set_and_a_papers_tables_are_in_the_module_of_their_name():
    for name in all_sets():
        stems = [name.replace("-", "_") + ending for ending in ("", "_cases")]
        (path,) = (p for p in PACKAGE.glob("instance_sets/*/*.py") if p.stem in stems)
        assert re.search(r"(instance|sized)_set\(", path.read_text("utf-8"))
    for paper in {table.paper for table in all_tables().values()}:
        assert list(PACKAGE.glob(f"table_definitions/{paper.replace('-', '_')}*"))


def test_modules_share_a_name_only_across_problems_or_papers():
    owners = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        parts = parts[:-1] if parts[-1] == "__init__" else parts
        if parts and parts[-1] not in all_problems():
            owned = parts[0] in ("algorithms", "table_definitions") and len(parts) > 2
            owners[parts[-1]].append(parts[:2] if owned else None)
    for name, places in owners.items():
        assert len(places) == 1 or (all(places) and len(set(places)) == len(places)), name
