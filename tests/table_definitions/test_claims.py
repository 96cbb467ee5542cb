"""Each kind of claim where the evidence is for it, against it, and within noise."""

import math

import pandas as pd
import pytest

from lrpbench.papers import claims, in_most_draws, within_spread
from lrpbench.papers.claims import Finding, Outcome, on_two_solvers
from lrpbench.papers.intervals import mean_of, ratio_of

HOLDS, FAILS, REPLICATED, NOT_REPLICATED, OPEN, NOT_RUN = Outcome
S = pd.Series
RISING = S([1.0, 2.1, 2.9, 4.2, 5.0, 6.3, 7.1, 8.0])

KINDS = {
    "on_every": (claims.on_every, S([1.0, 1, 1]), S([1.0, 0, 1])),
    "on_most": (claims.on_most, S([2.0, 1, -9]), S([9.0, -1, -1])),
    "averages": (lambda v, **k: claims.averages(v, "2.50", **k), S([2, 3.01]), S([2, 3.03])),
    "faster": (lambda v, **k: claims.faster("it", v, RISING, **k), RISING / 2, RISING * 2),
    "lower": (lambda v, **k: claims.lower(v, RISING, False, **k), RISING * 0.9, RISING * 1.1),
    "falls": (lambda v, **k: claims.falls(v, RISING, **k), -RISING, RISING),
    "in_most_draws": (in_most_draws, S([1.0] * 21 + [0] * 9), S([1.0] * 9 + [0] * 21)),
    "within_spread": (lambda v, **k: within_spread(v, "7.5", **k), 7 + RISING / 8, RISING / 2),
}
EACH_KIND = pytest.mark.parametrize(("kind", "true", "false"), KINDS.values(), ids=KINDS)


@EACH_KIND
def test_evidence_for_holds_and_evidence_against_does_not(kind, true, false):
    assert (kind(true).outcome, kind(false).outcome) == (HOLDS, FAILS)


@EACH_KIND
def test_a_doubt_of_ours_counts_both_ways_and_is_named(kind, true, false):
    findings = [kind(values, doubt="the instances are ours") for values in (true, false)]
    assert [finding.outcome for finding in findings] == [REPLICATED, NOT_REPLICATED]
    assert all(finding.evidence.endswith("the instances are ours") for finding in findings)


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
        in_most_draws(S([1.0] * 20 + [0] * 10)),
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
        ((HOLDS, REPLICATED), REPLICATED),
        ((OPEN, NOT_REPLICATED), NOT_REPLICATED),
        ((FAILS, NOT_REPLICATED), FAILS),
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
        "",
    )
    assert claims.unless("", finding) == finding


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        ("holds", "holds", "holds"),
        ("does not hold", "does not hold", "does not hold"),
        ("holds", "does not hold", "inconclusive"),
        ("not replicated", "not replicated", "not replicated"),
        ("replicated", "not replicated", "inconclusive"),
        ("does not hold", "inconclusive", "inconclusive"),
        ("holds", None, "inconclusive"),
        ("not run", None, "not run"),
    ],
)
def test_a_claim_about_models_needs_two_solvers_that_agree(first, second, outcome):
    findings = (each and Finding(Outcome(each), "so") for each in (first, second))
    assert on_two_solvers(*findings, "HiGHS", "SCIP").outcome == outcome


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        (HOLDS, HOLDS, HOLDS),
        (FAILS, FAILS, FAILS),
        (HOLDS, FAILS, OPEN),
        (FAILS, HOLDS, OPEN),
        (FAILS, OPEN, OPEN),
        (HOLDS, NOT_RUN, OPEN),
        (NOT_RUN, NOT_RUN, NOT_RUN),
    ],
)
def test_a_verdict_needs_every_reading(first, second, outcome):
    finding = claims.on_each_reading(
        {"with a": Finding(first, "so"), "with b": Finding(second, "")}
    )
    assert finding.outcome == outcome
    if (first, second) == (FAILS, HOLDS):
        assert finding.evidence.endswith("it is true with b. It is false with a")


def test_one_wild_draw_does_not_confirm_a_figure():
    finding = within_spread(S([1.0, 2, 3, 2, 60]), "40")
    assert (finding.outcome, finding.remedy) == (OPEN, "only the paper's own instances")


def test_what_would_decide_a_claim_does_not_depend_on_the_words_of_its_evidence():
    claim = claims.Claim("Section 1", "It is so", lambda: None)
    finding = claim.conclude(Finding(OPEN, "nothing here would decide it", "longer runs"))
    assert finding.evidence == "nothing here would decide it. Longer runs would decide it"


def test_intervals_are_those_of_students_tables():
    assert mean_of(S([1.0, 2, 3, math.nan])).text(2) == "2.00 (-0.48 to 4.48)"
    assert ratio_of(S([2.0, 8, 4]), S([1.0, 1, 1])).text(2) == "4.00 (0.71 to 22.38)"
    assert mean_of(S([1.0])).text(1, "%") == "1.0%"
