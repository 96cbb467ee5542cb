import pytest

from lrpbench.expected.values import Printed


@pytest.mark.parametrize(
    ("text", "digits", "tolerance"),
    [
        ("71.08", 6, 0.01),
        ("9097.80", 6, 0.01),
        ("17859.00", 6, 0.1),
        ("104781.00", 6, 1),
        ("104743.71", 6, 0.01),
        ("17859.00", None, 0.01),
        ("43439", None, 1),
        ("0.00", 6, 0.01),
    ],
)
def test_the_tolerance_is_one_unit_in_the_last_digit_that_informs(text, digits, tolerance):
    assert Printed(text, digits).tolerance == pytest.approx(tolerance)


@pytest.mark.parametrize("text", ["Out of memory", "-", ">36000", "NA"])
def test_words_are_not_numbers(text):
    assert Printed(text).number is None
