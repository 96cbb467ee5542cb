"""The published tables, and the README's figures against the files that they count."""

import re
from pathlib import Path

import pandas as pd
import pytest

from lrpbench.expected.best_known import record_files
from lrpbench.expected.proofs import proofs
from lrpbench.harness.tables.plan import in_full_profile
from lrpbench.instance_sets.set_catalogue import all_sets
from lrpbench.papers.table_catalogue import all_tables

ROOT = Path(__file__).parents[1]
PUBLISHED = ROOT / "paper_tables"
README = (ROOT / "README.md").read_text("utf-8")
PAPERS = (ROOT / "docs/reproduction.md").read_text("utf-8")
PROSE = " ".join(README.split())


def test_every_table_is_published_with_no_failure_from_the_full_profile():
    for name, table in all_tables().items():
        text = (PUBLISHED / f"{name}.md").read_text("utf-8")
        if not in_full_profile(table):
            assert "not in the full profile" in text, name
        elif any(run.algorithm for run in table.runs):
            assert "Profile: full." in text, name
        assert not re.search("MISMATCH|MOVED|FAILED", text), name


@pytest.mark.parametrize("name", ["table-4", "table-5"])
def test_the_published_optima_and_bounds_are_those_of_the_proofs(name):
    kept = {key.partition("/")[2]: proof for key, proof in proofs().items() if "-sizing/" in key}
    for row in pd.read_csv(PUBLISHED / "tordecilla-2022" / f"{name}.csv").itertuples():
        proof = kept[row.instance]
        shown = row.optimum_ours if proof.is_optimum else row.lower_bound_ours
        assert shown == pytest.approx(proof.bound, abs=1e-6), row.instance


def test_the_published_claims_are_those_that_the_tables_declare():
    published = pd.read_csv(PUBLISHED / "claims.csv")
    declared = [
        (name, str(claim)) for name, table in all_tables().items() for claim in table.claims
    ]
    found = zip(published.paper + "/" + published.table, published.claim, strict=True)
    assert sorted(found) == sorted(declared)


def papers_claims():
    theirs = {str(c) for table in all_tables().values() for c in table.claims if c.of_the_paper}
    claims = pd.read_csv(PUBLISHED / "claims.csv")
    return claims[claims.claim.isin(theirs)]


def test_each_inconclusive_claim_says_what_would_decide_it():
    undecided = papers_claims().query("verdict == 'inconclusive'")
    assert undecided.evidence.str.contains("would decide it").all()


def test_the_manual_counts_the_verdicts_on_the_claims():
    claims = papers_claims()
    columns = ["holds"], ["replicated"], ["not replicated"], ["inconclusive", "not run"]
    counted = {
        paper[-4:]: " | ".join(str(verdicts.isin(column).sum()) for column in columns)
        for paper, verdicts in claims.groupby("paper").verdict
    }
    rows = re.findall(r"^\| [^|]*\((\d{4})\) \|[^|]*\|[^|]*\| (.*) \|$", PAPERS, re.MULTILINE)
    assert dict(rows) == counted
    assert ("No claim is refuted" in PAPERS) == ("does not hold" not in set(claims.verdict))


def test_the_readme_counts_the_records_and_the_proofs():
    records = {name: len(list(record_files(name))) for name in all_sets()}
    stated = re.search(r"\[(\d+) records\]\S+ (\d+) of them", PROSE).groups()
    assert tuple(map(int, stated)) == (sum(records.values()), records["schneider"])
    with_sizes = sum(count for name, count in records.items() if name.endswith("-sizing"))
    assert f"Another {with_sizes} are on the variant with sizes" in PROSE
    sized = [proof.is_optimum for name, proof in proofs().items() if "-sizing/" in name]
    assert f" {sum(sized)} of the {len(sized)} instances of Tordecilla" in PROSE
