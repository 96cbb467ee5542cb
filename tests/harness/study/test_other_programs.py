import shutil
import subprocess
from pathlib import Path

import pytest

import lrpbench
from tests.harness.study.small_study import SETS

pytestmark = pytest.mark.usefixtures("no_figures")
COMMAND = "greedy=./greedy {instance:prodhon} {output} {time_limit} {seed} {noise=0.3}"
ONE = "synthetic/G-1:customers=8,depots=2"
ALONE = "\n".join(f"0 {customer} 0" for customer in range(2, 10))


@pytest.fixture
def greedy(tmp_path):
    if not shutil.which("cc"):
        pytest.skip("needs a C compiler")
    source = Path(__file__).parents[3] / "examples/competitor/greedy.c"
    subprocess.run(["cc", "-o", tmp_path / "greedy", source, "-lm"], check=True)


@pytest.mark.usefixtures("greedy")
def test_a_late_c_program_enters_a_comparison_with_one_command(cli, tmp_path):
    words = ["run", "--set", SETS, "--command", COMMAND, "--time-limit", 0.1]
    words += ["--algorithm", "lns:iterations=200", "greedy", "greedy:noise=0"]
    printed = cli(*words, "--grace", 20).stdout
    assert "§ Solutions that came after the time limit are counted: 2 of greedy" in printed
    runs = lrpbench.load_results(tmp_path / "results").set_index("algorithm").loc["greedy"]
    assert (runs.late & (runs.seconds > 0.1) & (runs.param_noise == "0.3")).all()
    assert list(runs.stat_stated_objective) == list(runs.objective)
    assert "§" in (tmp_path / "results/tables/run/results.md").read_text("utf-8")
    assert "6 of 6 runs are already" in cli(*words, "--grace", 20).stderr
    assert "6 runs, of which 4 failed" in cli(*words, "--out", "strict").stdout
    refusal = cli("run", "--set", "S-4x2", "--command", COMMAND, "--algorithm", "greedy", status=2)
    assert "cannot hold several sizes" in refusal.stderr


def test_a_users_reader_and_a_wrong_stated_cost(cli, tmp_path):
    (tmp_path / "reader.py").write_text(
        "import lrpbench\n"
        "@lrpbench.solution_format('depot')\n"
        "def read(text, instance):\n"
        "    stops = [{'customer': each.id} for each in instance.customers]\n"
        "    return {'depots': [], 'routes': [{'depot': text.split()[0], 'stops': stops}]}\n"
    )
    (tmp_path / "answer").write_text("D2\nCost 5\n")
    words = ["--set", ONE, "--plugin", "reader.py"]
    printed = cli("run", *words, "--algorithm", "cp", "--command", "cp=cp answer {output:depot}")
    assert "cp states another cost than its solution has, such as 5 for" in printed.stdout
    cli("import", "theirs", "answer", "--format", "depot", *words)
    assert lrpbench.load_results(tmp_path / "results").objective.nunique() == 1


def test_imported_solutions_are_checked_marked_and_join_the_last_table(cli, tmp_path):
    lrpbench.run(SETS, "lns:iterations=50", time_limit="0.5n", out=tmp_path / "results")
    (folder := tmp_path / "theirs").mkdir()
    (folder / "G-1_seed7.sol").write_text(f"Time: 2.5\n{ALONE}")
    (folder / "g-2.txt").write_text(ALONE)
    (folder / "G-3.txt").write_text(ALONE)
    words = ["import", "Rival", "theirs", "--set", SETS]
    assert "G-3.txt: neither its name" in cli(*words, status=2).stderr
    assert len(list((tmp_path / "results/results").iterdir())) == 2
    (folder / "G-3.txt").unlink()
    assert "were made elsewhere and checked here" in cli(*words).stdout
    runs = lrpbench.load_results(tmp_path / "results")
    theirs = runs[runs.algorithm == "Rival (imported)"]
    assert (list(theirs.seed), list(theirs.seconds.fillna(0))) == ([7, 0], [2.5, 0])
    assert set(runs.limit_rule) == {"0.5n"}
    assert (theirs.gap > 0).all()

    (tmp_path / "heavy.sol").write_text("0 2 3 4 5 6 7 8 9 0")
    printed = cli("import", "Heavy", "heavy.sol", "--set", f"{ONE},stops=2", status=1).stdout
    assert "invalid: heavy.sol: vehicle capacity" in printed
