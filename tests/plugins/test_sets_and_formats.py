"""Users' sets, best known values and file formats."""

import hashlib

import pytest
from typer.main import get_command

import lrpbench
from lrpbench import InputError, make_instance
from lrpbench.cli import app
from tests.plugins.triangle import APART, TRIANGLE

pytestmark = pytest.mark.usefixtures("own_registry")


def test_every_command_takes_a_plugin():
    for name, command in get_command(app).commands.items():
        assert any("--plugin" in option.opts for option in command.params), name


def test_a_set_has_options_and_its_values_hold_only_without_them():
    @lrpbench.instance_set("mine", problem="sizing", names=["t", "S-4x2"])
    def build(name, files, cost=1.0):
        return make_instance("sizing", **TRIANGLE, cost_per_distance=cost)

    lrpbench.add_best_known("mine", {"t": "17.0"}, source="by hand", proven=["t"])
    lrpbench.add_best_known("mine", {"t": "21"}, source="an older paper")
    lrpbench.algorithm("apart", problem="sizing")(lambda instance, budget: APART)
    runs = lrpbench.run(["mine/t", "mine/t:cost=2"], "apart")
    assert (list(runs.objective), list(runs.best_known)) == ([21, 37], [17, 37])
    assert len(lrpbench.load_instance("S-4x2").customers) == 4, "our own name keeps its meaning"


def test_a_bound_that_a_users_best_known_value_beats_is_an_error():
    lrpbench.instance_set("mine", problem="sizing", names=["t"])(
        lambda name, files: make_instance("sizing", **TRIANGLE)
    )
    lrpbench.add_best_known("mine", {"t": "17"}, source="by hand")
    lrpbench.algorithm("boasts", problem="sizing")(lambda i, budget: budget.report(APART, bound=21))
    assert "worth 17 (by hand)" in lrpbench.solve(lrpbench.load_instance("t"), "boasts").message


@pytest.mark.parametrize(
    ("build", "complaint"),
    [
        (lambda name, files: {}[name], r"formats.py, line \d+: the set 'mine' failed: KeyError"),
        (lambda name, files: TRIANGLE, "must return an instance of 'sizing'"),
        (lambda name, files: files.path("mine/a.dat"), "list it in the set's downloads"),
    ],
)
def test_a_faulty_set_says_where_and_why(build, complaint):
    lrpbench.instance_set("mine", problem="sizing", names=["t"])(build)
    with pytest.raises(InputError, match=complaint):
        lrpbench.load_instance("mine/t")


def test_a_sets_own_file_is_found_verified_and_read_in_its_own_format(tmp_path):
    @lrpbench.file_format("triangles")
    def read(text, path):
        if text.startswith("TRIANGLE"):
            return make_instance("sizing", **TRIANGLE, cost_per_distance=float(text.split()[1]))
        return None

    (path := tmp_path / "mine" / "a.dat").parent.mkdir()
    path.write_bytes(content := b"TRIANGLE 3")
    downloads = {"mine/a.dat": (hashlib.sha256(content).hexdigest(), "https://example.invalid/a")}
    lrpbench.instance_set("mine", problem="sizing", names=["t"], downloads=downloads)(
        lambda name, files: lrpbench.load_instance(files.path("mine/a.dat"))
    )
    assert lrpbench.load_instance("mine/t", data=tmp_path).cost_per_distance == 3
    assert lrpbench.load_instance(path).name == "a"
    path.write_text("TRIANGLE")
    with pytest.raises(InputError, match="SHA-256 is not that of the published file"):
        lrpbench.load_instance("mine/t", data=tmp_path)
    with pytest.raises(InputError, match=r"reading .*a.dat as triangles failed: IndexError"):
        lrpbench.load_instance(path)
    path.write_text("SQUARE")
    with pytest.raises(InputError, match=r"can be read are JSON, .*triangles"):
        lrpbench.load_instance(path)


@pytest.mark.parametrize("name", ["../a.dat", "/mine/a.dat", "mine/../../a.dat"])
def test_a_download_cannot_leave_its_folder(name):
    with pytest.raises(InputError, match="must be a path such as"):
        lrpbench.instance_set("mine", problem="sizing", names=["t"], downloads={name: "0" * 64})


@pytest.mark.slow
@pytest.mark.parametrize("what", ["problem", "algorithm", "paper"])
def test_what_new_writes_works_by_the_command_that_it_suggests(cli, what):
    _, *command = cli("new", what, "my-own").stdout.splitlines()[-1].split()
    if what == "paper":
        assert "Results: 6 match" in cli(*command).stdout
    else:
        assert "Remaining: " in cli(*command, "--dry-run").stdout
        # Only a run that ends before its limit is tested for being repeatable.
        lns = ["lns", "--problem", "my-own", "--param", "iterations=2000"] * (what == "problem")
        done = cli("test-algorithm", *lns, *command[-2:], "--time-limit", "1")
        assert done.stdout.count("pass") == 3
    assert "exists already" in cli("new", what, "my-own", status=2).stderr
    assert "the name of" in cli("new", what, "../up", status=2).stderr
