"""Each kind of claim where it holds, where it does not, and where it is inconclusive."""

import math

import pandas as pd
import pytest

from lrpbench.papers import claims
from lrpbench.papers.claims import Finding, Outcome, on_two_solvers

HOLDS, FAILS, OPEN, NOT_RUN = claims.Outcome
S = pd.Series
RISING = S([1.0, 2.1, 2.9, 4.2, 5.0, 6.3, 7.1, 8.0])

KINDS = {
    "on_every": (claims.on_every, S([1.0, 1, 1]), S([1.0, 0, 1])),
    "on_most": (claims.on_most, S([2.0, 1, -9]), S([9.0, -1, -1])),
    "averages": (lambda v, **k: claims.averages(v, "2.50", **k), S([2, 3.01]), S([2, 3.03])),
    "faster": (lambda v, **k: claims.faster("it", v, RISING, **k), RISING / 2, RISING * 2),
    "lower": (lambda v, **k: claims.lower(v, RISING, False, **k), RISING * 0.9, RISING * 1.1),
    "falls": (lambda v, **k: claims.falls(v, RISING, **k), -RISING, RISING),
}
EACH_KIND = pytest.mark.parametrize(("kind", "true", "false"), KINDS.values(), ids=KINDS)


@EACH_KIND
def test_evidence_for_holds_and_evidence_against_does_not(kind, true, false):
    assert (kind(true).outcome, kind(false).outcome) == (HOLDS, FAILS)


@EACH_KIND
def test_a_doubt_of_ours_makes_a_failure_inconclusive_and_is_named(kind, true, false):
    finding = kind(false, doubt="the instances are ours")
    assert finding.outcome == OPEN
    assert finding.evidence.endswith("but the instances are ours")
    assert kind(true, doubt="the instances are ours").outcome == HOLDS


@EACH_KIND
def test_a_subset_of_the_rows_decides_nothing_and_none_is_not_run(kind, true, false):
    for values in (true, false):
        finding = kind(values.mask(values.index == 0))
        assert finding.outcome == OPEN
        assert f"only {len(values) - 1} of its {len(values)} rows" in finding.evidence
        assert kind(values * math.nan).outcome == NOT_RUN


@pytest.mark.parametrize(
    "finding",
    [
        claims.on_most(S([0.0, 0, 0])),
        claims.on_most(S([1.0, 0, 0, -1])),
        claims.faster("it", RISING, RISING * 1.2),
        claims.faster("it", RISING * 1.2, RISING),
        claims.faster("it", RISING / 1000, RISING / 500),
        claims.faster("it", S([1.0]), S([100.0])),
        claims.lower(RISING, RISING, noisy=False),
        claims.lower(RISING, RISING[::-1].reset_index(drop=True) + 0.1, noisy=False),
        claims.lower(RISING * 0.9, RISING, noisy=True),
        claims.falls(S([3.0, 1, 4, 1, 5, 2, 2, 3]), RISING),
    ],
)
def test_ties_noise_and_one_timing_decide_nothing(finding):
    assert finding.outcome == OPEN
    assert "within noise" in finding.evidence


@pytest.mark.parametrize(
    ("parts", "outcome"),
    [
        ((HOLDS, HOLDS), HOLDS),
        ((HOLDS, FAILS), FAILS),
        ((HOLDS, OPEN), OPEN),
        ((HOLDS, NOT_RUN), OPEN),
        ((NOT_RUN, NOT_RUN), NOT_RUN),
    ],
)
def test_a_claim_of_several_parts_is_as_strong_as_the_weakest(parts, outcome):
    first, second = (claims.Finding(part, "") for part in parts)
    assert claims.all_of(a=first, b=second).outcome == outcome


@pytest.mark.parametrize("outcome", [HOLDS, FAILS])
def test_a_doubt_that_cuts_both_ways_spoils_a_result_in_the_papers_favour_too(outcome):
    finding = claims.Finding(outcome, "it is so")
    assert claims.unless("our limit is short", finding) == (
        OPEN,
        "it is so; but our limit is short",
    )
    assert claims.unless("", finding) == finding


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ("holds", "holds", "holds"),
        ("does not hold", "does not hold", "does not hold"),
        ("holds", "does not hold", "inconclusive"),
        ("does not hold", "inconclusive", "inconclusive"),
        ("holds", None, "inconclusive"),
        ("not run", None, "not run"),
    ],
)
def test_a_claim_about_models_needs_two_solvers_that_agree(first, second, outcome):
    findings = (each and Finding(Outcome(each), "so") for each in (first, second))
    assert on_two_solvers(*findings, "HiGHS", "SCIP").outcome == outcome
