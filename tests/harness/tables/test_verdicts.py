import pytest

from lrpbench.expected.values import Erratum, Expected, Kind, Printed
from lrpbench.harness.tables.verdicts import Ours, judge


def expected(kind, text="100.00", established=None, rounding=False):
    erratum = established and Erratum(Printed(established), "a reason", rounding)
    return Expected("paper", "table", ("row",), "column", Printed(text), Kind(kind), erratum)


@pytest.mark.parametrize(
    ("kind", "ours", "verdict"),
    [
        ("optimum", Ours(100.01, "optimal", 100.01), "match"),
        ("optimum", Ours(100.011, "optimal", 100.011), "MISMATCH"),
        ("optimum", Ours(99.98, "optimal", 99.98), "MISMATCH"),
        ("optimum", Ours(100, "feasible", 120), "open"),
        ("optimum", Ours(101, "feasible", 120), "MISMATCH"),
        ("optimum", Ours(80, "feasible", 99), "MISMATCH"),
        ("optimum", Ours(None, "no_solution"), "open"),
        ("optimum", Ours(None, "infeasible"), "MISMATCH"),
        ("optimum", Ours(None, "not run"), "not run"),
        ("optimum", Ours(100, "error"), "FAILED"),
        ("bound", Ours(100.004, "feasible"), "match"),
        ("bound", Ours(103, "feasible"), "MISMATCH"),
        ("bound", Ours(None, "feasible"), "open"),
        ("fact", Ours(100.01, "built"), "MISMATCH"),
        ("heuristic", Ours(100, "feasible"), "match"),
        ("heuristic", Ours(101, "feasible"), "better"),
        ("heuristic", Ours(99, "feasible"), "worse"),
        ("heuristic", Ours(99, "feasible", stopped=True), "worse"),
        ("heuristic", Ours(99, "feasible", stopped=True, cut_short=True), "less time"),
        ("heuristic", Ours(101, "feasible", stopped=True, cut_short=True), "better"),
        ("regenerated", Ours(5, "optimal"), "not comparable"),
        ("shown", Ours(5, "optimal"), None),
    ],
)
def test_verdicts_against_a_papers_100_in_both_senses(kind, ours, verdict):
    assert judge(ours, expected(kind), None, "max") == verdict
    mirrored = ours._replace(
        value=ours.value and 200 - ours.value, bound=ours.bound and 200 - ours.bound
    )
    assert judge(mirrored, expected(kind), None, "min") == verdict


@pytest.mark.parametrize(
    ("value", "verdict"), [(10, "erratum"), (100, "MISMATCH"), (11, "MISMATCH")]
)
def test_an_erratum_needs_the_value_that_it_establishes(value, verdict):
    published = expected("bound", established="10.00")
    assert judge(Ours(value, "optimal"), published, None, "max") == verdict


@pytest.mark.parametrize(("value", "verdict"), [(99.98, "rounding"), (99.96, "MISMATCH")])
def test_a_difference_by_rounding_is_no_erratum_and_excuses_no_other(value, verdict):
    published = expected("optimum", established="99.98", rounding=True)
    assert judge(Ours(value, "optimal"), published, None, "min") == verdict


@pytest.mark.parametrize(
    ("published", "ours", "verdict"),
    [
        (None, Ours(7.5, "optimal"), "match"),
        (None, Ours(7.501, "optimal"), "MOVED"),
        (None, Ours(7, "feasible", 8, stopped=True), "open"),
        (None, Ours(7.5, "feasible", 8), "MOVED"),
        (None, Ours(None, "no_solution"), "MOVED"),
        (expected("regenerated"), Ours(7.5, "optimal"), "not comparable"),
        (expected("regenerated"), Ours(7.4, "optimal"), "MOVED"),
    ],
)
def test_a_pinned_value_is_judged_by_rounding_error_not_by_its_digits(published, ours, verdict):
    assert judge(ours, published, expected("optimum", "7.5"), "max") == verdict


def test_two_runs_that_found_nothing_within_their_limits_are_no_match():
    nothing = expected("heuristic", "0.00")
    assert judge(Ours(0, "feasible", stopped=True), nothing, None, "max") == "open"
    assert judge(Ours(0, "optimal"), nothing, None, "max") == "match"
