"""A paper that a user declares in a folder."""

import csv

import pytest

import lrpbench
from lrpbench.harness.comparing.experiment import checked_results
from lrpbench.harness.running.batch import run_jobs
from lrpbench.harness.store.result_store import Store
from lrpbench.harness.tables.judged_table import compare_all
from lrpbench.harness.tables.plan import Planner
from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.papers import add_paper
from lrpbench.papers.table_catalogue import find_tables
from tests.plugins.triangle import APART, TOGETHER, TRIANGLE

pytestmark = pytest.mark.usefixtures("own_registry")

PAPER = """citation = "..."
plugins = []                # files in the folder

[[tables]]
name = "table-1"
set = "prodhon"
values = "table-1.csv"      # a column `instance`, and the values as printed

[tables.columns]
cost = { algorithm = "lns", time_limit = 5, kind = "heuristic" }
"""
VALUES = "instance,cost\nCoord20-5-1,54793\n"


def write(folder, paper=PAPER, values=VALUES):
    (folder := folder / "my-paper").mkdir(exist_ok=True)
    (folder / "paper.toml").write_text(paper)
    (folder / "table-1.csv").write_text(values, "utf-8")
    return folder


@pytest.mark.slow
@pytest.mark.usefixtures("benchmark_files")
def test_it_gets_verdicts_files_pins_and_an_exit_status(cli, tmp_path):
    # Only a run that ends by itself is pinned, so a busy machine needs a longer limit.
    folder = write(tmp_path, PAPER.replace("= 5, kind =", "= 60, pinned = true, kind ="))
    assert "Results: 1 match" in cli("reproduce", "./my-paper").stdout
    tables = tmp_path / "results/tables/my-paper"
    assert {path.suffix for path in tables.glob("table-1.*")} == {".md", ".csv", ".tex"}
    (row,) = csv.DictReader((tables / "table-1.csv").read_text().splitlines())
    assert (row["cost_paper"], row["cost_ours"]) == ("54793", "54793.0")
    assert "my-paper" in (tmp_path / "results/report.html").read_text("utf-8")

    cli("pin", "results")
    pins = folder / "pinned/table-1.csv"
    pins.write_text(pins.read_text().replace("54793", "54700"))
    assert "MOVED" in cli("diff", "results", status=1).stdout

    (folder / "code.py").write_text("open('ran', 'w')")
    write(tmp_path, PAPER.replace("[]", '["code.py"]', 1))
    assert "needs the folder my-paper" in cli("diff", "results", status=2).stderr
    assert not (tmp_path / "ran").exists()
    cli("diff", "results", "--plugin", "my-paper", status=1)


COLUMNS = {
    'best = {algorithm = "wavers", seeds = 2, kind = "heuristic"}': ("17.00", "match"),
    'mean = {algorithm = "wavers", seeds = 2, statistic = "mean", kind = "heuristic"}': (
        "20",
        "match",
    ),
    'first = {algorithm = "wavers", kind = "heuristic"}': ("17", "worse"),
    'given = {algorithm = "wavers", parameters = {shift = 1}, kind = "heuristic"}': (
        "19",
        "better",
    ),
    'hurried = {algorithm = "wavers", time_limit = 7, figure = "limit", kind = "fact"}': (
        "7",
        "match",
    ),
    'unproven = {algorithm = "wavers", kind = "optimum"}': ("17*", "open"),
    'beaten = {algorithm = "wavers", seeds = 2, kind = "optimum"}': ("19", "MISMATCH"),
    'relaxed = {algorithm = "wavers", kind = "bound"}': ("3.0", "match"),
    'customers = {kind = "fact"}': ("3", "MISMATCH"),
    'time = {algorithm = "wavers", figure = "seconds", kind = "shown"}': ("<1", None),
    'absent = {algorithm = "wavers", kind = "heuristic"}': ("–", None),  # noqa: RUF001
}


def test_each_kind_of_column_gets_its_verdict(tmp_path):
    """The plans cost 21 and 17, so their mean of 19 is within one unit of 20."""
    lrpbench.instance_set("mine", problem="sizing", names=["t"])(
        lambda name, files: lrpbench.make_instance("sizing", **TRIANGLE)
    )

    @lrpbench.algorithm("wavers", problem="sizing")
    def wavers(instance, budget, shift=0):
        budget.record(limit=budget.time_limit)
        budget.report([APART, TOGETHER][(budget.seed + shift) % 2], bound=3)

    names = [line.split()[0] for line in COLUMNS]
    paper = PAPER.replace("prodhon", "mine").rpartition("cost =")[0] + "\n".join(COLUMNS)
    values = (
        f"Instance;{';'.join(names)}\nT;{';'.join(text for text, _ in COLUMNS.values())}\nAvg.;1\n"
    )
    (table,) = find_tables([add_paper(write(tmp_path, paper, values))])
    planner, store = Planner(BenchmarkFiles(), "quick", 4096), Store(tmp_path / "store")
    planner.save(plans := [planner.plan(table)], store)
    run_jobs(planner.jobs, store)
    (judged,) = compare_all(plans, checked_results(store), store)
    verdicts = [cell.verdict for cell in judged.rows[0].cells.values()]
    assert verdicts == [verdict for _, verdict in COLUMNS.values()]
    assert judged.rows[0].cells["mean"].ours.value == 19


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('citation = "..."', "", "paper.toml, citation: this key is missing"),
        ('"..."', "...", "paper.toml: not valid TOML: Invalid value (at line 1"),
        ("plugins", "plugin", "paper.toml: unknown key 'plugin'; did you mean 'plugins'"),
        ("[]", '["a.py"]', "paper.toml, plugins[0]: there is no file"),
        ("[]", '"a.py"', "paper.toml, plugins: Expected array, got str"),
        ("plugins = []", 'name = "setak-2015"', "paper.toml, name: there are already tables"),
        ("plugins = []", 'name = "regression"', "paper.toml, name: there are already tables"),
        ("[[tables]]", "[tables]", "paper.toml, tables: Expected array, got object"),
        ('"table-1"', '"../up"', "tables[0].name: the name of a table must be"),
        ('"prodhon"', '"prodon"', "tables[0].set: unknown set 'prodon'; did you mean 'prodhon'"),
        ('"prodhon"', '"prodhon:r=1"', "tables[0].set: unknown prodhon parameter 'r'"),
        ("table-1.csv", "other.csv", "tables[0].values: there is no file"),
        ("cost = {", "# {", "tables[0].columns: there must be at least one"),
        ("cost = {", "cost = 5 # {", "tables[0].columns.cost: expected a table of keys"),
        ('"lns"', '"lsn"', "columns.cost.algorithm: unknown sizing algorithm 'lsn'"),
        ('algorithm = "lns",', "", "columns.cost.algorithm: this key is missing"),
        ("= 5", "= -5", "columns.cost.time_limit: Expected float > 0"),
        ("time_limit", "timelimit", "columns.cost: unknown key 'timelimit'; did you mean"),
        ("= 5", "= 5, parameters = {iteration = 1}", "columns.cost.parameters: unknown lns"),
        ("= 5", "= 5, seeds = 0", "columns.cost.seeds: Expected int >= 1"),
        ("= 5", "= 5, statistic = 'median'", "statistic: 'median' is unknown; choose from best"),
        ('"heuristic"', '"exact"', "columns.cost.kind: 'exact' is unknown; choose from optimum"),
        (', kind = "heuristic"', "", "columns.cost.kind: this key is missing; choose from"),
    ],
)
def test_a_bad_declaration_names_the_file_the_key_and_the_cause(cli, tmp_path, old, new, complaint):
    write(tmp_path, PAPER.replace(old, new, 1))
    said = cli("reproduce", "./my-paper", status=2).stderr
    assert "paper.toml" in said
    assert complaint in said
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("values", "complaint"),
    [
        ("name,cost\nCoord20-5-1,1\n", "line 1: the column 'instance' is missing"),
        ("instance,total\nCoord20-5-1,1\n", "line 1: the column 'cost' is missing"),
        ("instance,cost\n", "line 1: there are no rows below the header"),
        ("instance,cost\nCoord20-5-9,1\n", "line 2: unknown instance of prodhon 'Coord20-5-9'"),
        ("instance,cost\nCoord20-5-1,1\n20-5-1a,2\n", "line 3: the instance '20-5-1a' has another"),
        ("instance,cost\nCoord20-5-1,5479e\n", "line 2: cost is '5479e'; expected a number"),
        ("instance,cost\nCoord20-5-1,nan\n", "line 2: cost is 'nan'; expected a number"),
    ],
)
def test_bad_values_name_their_line(cli, tmp_path, values, complaint):
    write(tmp_path, values=values)
    assert f"table-1.csv, {complaint}" in cli("reproduce", "my-paper", status=2).stderr


def test_a_folder_that_is_no_paper_is_refused(cli, tmp_path):
    (tmp_path / "empty").mkdir()
    assert "has no paper.toml" in cli("reproduce", "./empty", status=2).stderr
    assert "no such folder" in cli("reproduce", "./absent", status=2).stderr
