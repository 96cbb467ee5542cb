import re
from collections import Counter

import pytest

from lrpbench import InputError
from lrpbench.expected.loader import about_paper, pinned_values, published_values
from lrpbench.harness.store.result_store import Store
from lrpbench.harness.tables.judged_table import compare_all
from lrpbench.harness.tables.plan import Plan, identities
from lrpbench.harness.tables.verdicts import Verdict
from lrpbench.papers.table_catalogue import all_tables, find_tables

TABLES = pytest.mark.parametrize("table", all_tables().values(), ids=all_tables())


@TABLES
def test_a_table_with_no_results_shows_every_expected_value_as_not_run(table, tmp_path):
    plan = Plan(table=table.id, profile="quick", entries={})
    (comparison,) = compare_all([plan], {}, Store(tmp_path))
    assert {finding.outcome for _, finding in comparison.findings} <= {"not run"}
    cells = {(row.key, name) for row in comparison.rows for name in row.cells}
    assert set(published_values(table.paper, table.name)) <= cells
    assert set(comparison.tally()) <= {Verdict.NOT_RUN}

    pinned_columns = {column.name for column in table.columns if column.pinned_as}
    assert set(pinned_values(table.paper, table.name)) == {
        c for c in cells if c[1] in pinned_columns
    }


@TABLES
def test_runs_are_distinct_and_the_full_profile_has_every_instance(table):
    assert len(set(identities(table))) == len(table.runs)
    in_full = {run.instance for run in table.runs if run.limits.full or not run.algorithm}
    too_long = all(run.limits.paper and run.limits.paper >= 900 for run in table.runs)
    assert in_full == {run.instance for run in table.runs} or (too_long and not in_full)


@TABLES
def test_every_erratum_is_about_a_printed_value(table):
    paper = about_paper(table.paper)
    listed = sum(len(e.rows) for e in (paper.errata if paper else []) if e.table == table.name)
    assert listed == sum(
        bool(v.erratum) for v in published_values(table.paper, table.name).values()
    )


def test_a_papers_claim_is_made_once_and_cites_its_place():
    claims = [(t.paper, c) for t in all_tables().values() for c in t.claims if c.of_the_paper]
    assert len({(paper, claim.text) for paper, claim in claims}) == len(claims)
    assert all(re.match(r"(Abstract|Sections?|Table|Appendix) ", c.source) for _, c in claims)


def test_the_full_profile_runs_br_ils_with_the_papers_ten_seeds():
    for table in find_tables(["tordecilla-2022"]):
        runs = [run for run in table.runs if run.algorithm == "br-ils" and run.limits.full]
        seeds = set(Counter(run.instance for run in runs).values())
        assert seeds <= {10} or table.name in ("figure-6", "draws"), (
            "they have no values to judge by"
        )


def test_a_paper_stands_for_its_tables_and_none_is_listed_twice():
    found = find_tables(["ahmadi-javid-2018/table-3", "ahmadi-javid-2018"])
    assert sorted(t.id for t in found) == sorted(n for n in all_tables() if n.startswith("ahmadi"))
    with pytest.raises(InputError, match="did you mean 'ahmadi-javid-2018'"):
        find_tables(["ahmadi-2018"])
