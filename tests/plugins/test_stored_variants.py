"""A store whose checker has been edited, or whose plug-in is missing."""

import pytest

import lrpbench
from lrpbench.plugins.catalogue import only_built_ins
from tests.plugins.triangle import APART, TRIANGLE

pytestmark = pytest.mark.usefixtures("own_registry")

PLUGIN = """import lrpbench
@lrpbench.problem("mine", extends="sizing", fields={fields})
def check(instance, solution, found):
    return {finding}
"""


@pytest.fixture
def edit(tmp_path):
    def write(finding, fields="{}"):
        (tmp_path / "rules.py").write_text(PLUGIN.format(finding=finding, fields=fields))
        lrpbench.load_plugin(tmp_path / "rules.py")

    return write


@pytest.fixture
def run(tmp_path):
    def apart(instance, budget):
        budget.report(APART, bound=21)

    def once():
        lrpbench.algorithm("apart", problem="mine")(apart)
        instance = lrpbench.make_instance("mine", name="t", **TRIANGLE)
        return lrpbench.run(instance, "apart", out=tmp_path / "store").iloc[0]

    return once


def files_of(folder):
    return {path: path.read_bytes() for path in folder.glob("store/**/*.*")}


def test_an_edited_checker_judges_the_stored_solutions_and_reruns_nothing(
    edit, run, tmp_path, capsys
):
    edit("found")
    assert run().status == "optimal"
    (path,) = tmp_path.glob("store/results/*")
    stored = path.read_bytes()

    edit("found  # A comment.")
    assert run().status == "optimal"
    assert "another version" not in capsys.readouterr().err

    edit("lrpbench.Check(objective=found.objective + 1)")
    again = run()
    assert (again.status, again.objective, again.isna().bound) == ("feasible", 22, True)
    assert "checked them again, which changes 1" in capsys.readouterr().err

    edit("lrpbench.Check(violations=['no longer allowed'])")
    assert "no longer allowed" in run().message
    edit("1 / 0")
    assert "rules.py, line 4" in run().message
    assert path.read_bytes() == stored


@pytest.mark.parametrize(
    ("finding", "status", "message"),
    [
        ("lrpbench.Check(violations=['a bug'])", "invalid", "a bug"),
        ("found.cost", "error", "rules.py, line 4: the checker of 'mine' failed: AttributeError"),
    ],
)
def test_a_run_that_a_faulty_checker_failed_is_made_again(edit, run, finding, status, message):
    edit(finding)
    failed = run()
    assert (failed.status, message in failed.message) == (status, True)
    edit("found")
    assert run().status == "optimal"


def test_a_new_optional_field_keeps_the_stored_results(edit, run, tmp_path):
    edit("found")
    run()
    edit("found", "{'customers.wait': (float, 0.0), 'routes.day': (int, 0)}")
    assert lrpbench.load_results(tmp_path / "store").status.item() == "optimal"


def test_a_store_names_the_plugin_that_it_needs_and_loses_nothing(edit, run, cli, tmp_path):
    edit("found")
    run()
    before = files_of(tmp_path)
    for command in (["diff"], ["report"], ["pin"], ["diff", "store", "--against"]):
        said = cli(*command, "store", status=2).stderr
        assert "the problem 'mine' needs the file rules.py" in said
    with only_built_ins():
        with pytest.raises(lrpbench.InputError, match=r"needs the file rules\.py"):
            lrpbench.load_results(tmp_path / "store")
        assert files_of(tmp_path) == before
        lrpbench.run("Z16-01", "exact", out=tmp_path / "store")
    assert "2 results checked again" in cli("diff", "store", "--plugin", "rules.py").stdout
