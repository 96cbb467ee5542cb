import pytest

from lrpbench import InputError
from lrpbench.algorithms.plugins import load_plugin
from lrpbench.algorithms.registry import find_algorithm
from lrpbench.algorithms.sources import digest_of


def test_parameters_from_a_command_line_get_their_type():
    assert find_algorithm("pricing", "bp-mv").parameters({"columns_per_call": "7"}) == {
        "columns_per_call": 7
    }


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"columns_per_cal": "7"}, "did you mean 'columns_per_call'"),
        ({"columns_per_call": "many"}, "Expected `int`"),
        ({"columns_per_call": "0"}, ">= 1"),
    ],
)
def test_a_bad_parameter_is_refused(given, complaint):
    with pytest.raises(InputError, match=complaint):
        find_algorithm("pricing", "bp-mv").parameters(given)


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ("def broken(:\n", r"mine.py, line 1: "),
        ("\nimport no_such_module\n", r"mine.py, line 2: ModuleNotFoundError"),
        (
            "import lrpbench\nlrpbench.algorithm('bp-mv', problem='pricing')(lambda i, b: None)",
            r"line 2: there is already a pricing algorithm 'bp-mv'",
        ),
        (
            "import lrpbench\nlrpbench.algorithm('x', problem='prising')(lambda i, b: None)",
            r"did you mean 'pricing'",
        ),
    ],
)
def test_a_broken_plugin_is_refused_with_its_line(tmp_path, source, complaint):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=complaint):
        load_plugin(tmp_path / "mine.py")


def test_the_source_digest_notices_an_edit_to_a_helper_in_a_subpackage(tmp_path):
    helper = tmp_path / "deep" / "helper.py"
    helper.parent.mkdir()
    helper.write_bytes(b"x = 1\n")
    before = digest_of([tmp_path])
    helper.write_bytes(b"x = 1\r\n")
    assert digest_of([tmp_path]) == before
    helper.write_bytes(b"x = 2\n")
    assert digest_of([tmp_path]) != before
