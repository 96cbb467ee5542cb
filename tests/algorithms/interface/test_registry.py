import subprocess
import sys
from pathlib import Path

import pytest

from lrpbench import InputError, algorithms
from lrpbench.algorithms.interface.plugins import load_plugin
from lrpbench.algorithms.interface.registry import (
    built_in_algorithms,
    find_algorithm,
)
from lrpbench.algorithms.interface.source_hash import digest_of, sources_behind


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


def test_the_source_digest_notices_an_edit_to_a_helper_and_to_nothing_else(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "entry.py").write_text("def f():\n    from lrpbench.algorithms.deep import helper")
    helper = tmp_path / "deep" / "helper.py"
    helper.write_bytes(b"x = 1\n")
    before = digest_of(tmp_path, ".entry")
    helper.write_bytes(b"x = 1\r\n")
    (tmp_path / "other.py").write_text("y = 2")
    assert digest_of(tmp_path, ".entry") == before
    helper.write_bytes(b"x = 2\n")
    assert digest_of(tmp_path, ".entry") != before


@pytest.mark.slow
@pytest.mark.parametrize("module", [a.module for a in built_in_algorithms() if not a.extra])
def test_the_source_digest_covers_every_module_that_its_algorithms_load(module):
    script = f"""
import sys, lrpbench, lrpbench.algorithms.interface.registry as registry
chosen = [a for a in registry.all_algorithms() if a.module == {module!r}]
before = set(sys.modules)
for a in chosen:
    a.run(a.warm_up, lrpbench.Budget(), **a.warm_up_parameters)
for name in set(sys.modules) - before:
    if name.startswith("lrpbench.algorithms"):
        print(sys.modules[name].__file__)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    loaded = {Path(line) for line in printed.splitlines() if not line.endswith("__init__.py")}
    package = Path(algorithms.__file__).parent
    assert loaded
    assert loaded <= set(sources_behind(package, module.removeprefix("lrpbench.algorithms")))


def test_the_default_is_the_best_algorithm_that_takes_the_given_parameters():
    assert find_algorithm("urban").name == "exact"
    assert find_algorithm("urban", taking=["warm_start"]).name == "milp"
    assert find_algorithm("urban", taking=["misspelt"]).name == "exact"
