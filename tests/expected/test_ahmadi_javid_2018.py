"""The transcription, checked by the paper's own redundancy."""

import pytest

from lrpbench.expected.loader import published_values
from lrpbench.instance_sets.set_catalogue import all_sets

PAPER = "ahmadi-javid-2018"
NAMES = all_sets()["barreto-pricing"].names
TABLE_1, TABLE_3, TABLE_5 = (published_values(PAPER, f"table-{n}") for n in (1, 3, 5))


def number(table, column, *row):
    return table[row, column].printed.number


def test_the_tables_are_complete():
    assert len(TABLE_1) == 28 * 7
    assert len(TABLE_3) == 28 * 3 * 8
    assert len(TABLE_5) == 28 * 10


@pytest.mark.parametrize("name", NAMES)
def test_the_error_column_follows_from_the_optimum_and_the_root_lower_bound(name):
    for setting in ("MV", "BV", "M"):
        optimum, lower, upper, error = (
            number(TABLE_3, column, name, setting)
            for column in ("optimum", "root_objective", "root_bound", "root_error")
        )
        # Both values are rounded to 0.01, which moves the percentage by up to 1 / optimum.
        assert 100 * (optimum - lower) / optimum == pytest.approx(error, abs=0.005 + 1 / optimum)
        assert optimum <= upper


@pytest.mark.parametrize("name", NAMES)
def test_table_5_repeats_the_mv_rows_of_table_3(name):
    for in_5, in_3 in [
        ("bp_objective", "optimum"),
        ("bp_seconds", "seconds"),
        ("bp_nodes", "nodes"),
    ]:
        assert number(TABLE_5, in_5, name) == number(TABLE_3, in_3, name, "MV")
    bound = number(TABLE_3, "root_bound", name, "MV")
    assert number(TABLE_5, "bp_root_bound", name) == pytest.approx(bound, abs=0.0101)
    assert (
        bound
        == number(TABLE_3, "root_bound", name, "BV")
        < number(TABLE_3, "root_bound", name, "M")
    )


def test_the_mean_time_of_mv_is_the_one_in_the_text():
    mean = sum(number(TABLE_3, "seconds", name, "MV") for name in NAMES) / 28
    assert mean == pytest.approx(808.86, abs=0.005)


def test_only_the_erratum_has_a_higher_root_bound_with_fewer_offers():
    impossible = [
        TABLE_3[(six, setting), "root_bound"]
        for six, eleven in zip(NAMES[::2], NAMES[1::2], strict=True)
        for setting in ("MV", "BV", "M")
        if number(TABLE_3, "root_bound", six, setting)
        > number(TABLE_3, "root_bound", eleven, setting)
    ]
    assert impossible == [value for value in TABLE_3.values() if value.erratum]
    assert len(impossible) == 1


def test_table_1_agrees_with_the_names_except_at_its_errata():
    for name in NAMES:
        sizes = name.rpartition("-")[2].split("x")
        for column, size in zip(("customers", "depots", "offers"), sizes, strict=True):
            value = TABLE_1[(name,), column]
            assert (value.erratum.established if value.erratum else value.printed).text == size
