import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench.harness.comparing.design import seeds_of
from lrpbench.harness.comparing.speeds import Speeds
from lrpbench.harness.running.processor_time import unfair_times
from lrpbench.harness.store.result_store import Store
from tests.harness.study.small_study import SETS, write_plugin

pytestmark = pytest.mark.usefixtures("no_figures")
LNS = "lns:iterations=50"


@pytest.mark.parametrize(
    ("given", "seeds"),
    [(3, [0, 1, 2]), ("2", [0, 1]), ("5-7", [5, 6, 7]), ("7, 1,3-4", [1, 3, 4, 7]), ([4], [4])],
)
def test_seeds(given, seeds):
    assert seeds_of(given) == seeds


@pytest.mark.parametrize("given", [0, -1, "", "a", "9-5", "1-", [1.5], [-1], 10**9, "0-999999999"])
def test_bad_seeds(given):
    with pytest.raises(lrpbench.InputError, match=r"seed|runs"):
        seeds_of(given)


def test_limits_by_size_by_algorithm_and_by_speed_stay_in_one_table():
    algorithms = [LNS, f"{LNS},time_limit=9,label=Long"]
    speeds = {"here": 3000, "reference": 2000}
    runs = lrpbench.run(["S-4x2", "S-20x3"], algorithms, time_limit="1.5n", speeds=speeds)
    assert list(runs.time_limit) == [4, 6, 20, 6]
    assert set(runs.time_scale) == {1.5}
    assert list(lrpbench.summarise(runs).algorithm) == [LNS, "Long"]
    assert list(lrpbench.significance(runs).instances) == [2]


def test_a_processor_is_found_by_a_part_of_its_name():
    speeds = Speeds.of({"reference": 2000, "xeon e5-2670": 1500, "Xeon": 1, "HGAMP": 500})
    assert speeds.factor("Intel(R) Xeon(R) CPU E5-2670 0 @ 2.60GHz") == 0.75
    assert speeds.factor("Xeon E5-2670", "HGAMP") == 0.25
    assert speeds.factor("Opteron 275") is None


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--time-limit", "soon"], "as in 2.4n"),
        (["--time-limit", "-1n"], "above 0"),
        (["--speed", "reference=2000"], "--speed here=SCORE"),
        (["--speed", "Opteron=2000"], "need a processor to be converted to"),
        (["--speed", "here=0"], "here=0"),
        (["--control", "lsn"], "unknown control algorithm"),
        (["--group-by", "depot"], "did you mean 'depots'"),
        (["--target-gap", "-1"], "target gap"),
        (["--algorithm", "br-ils:label=lns"], "two algorithms are called 'lns'"),
    ],
)
def test_bad_options_are_refused_before_any_run(words, cause, cli, tmp_path):
    assert cause in cli("run", "--set", SETS, "--algorithm", "lns", *words, status=2).stderr
    assert not (tmp_path / "results").exists()


def test_two_versions_of_an_algorithm_are_never_pooled(cli, tmp_path, capsys):
    def run(shift, seeds):
        write_plugin(tmp_path / "mine.py", shift)
        cli("run", "--set", SETS, "--algorithm", "alone", "--plugin", "mine.py", "--seeds", seeds)
        runs = lrpbench.load_results(tmp_path / "results")
        assert (runs.groupby("algorithm").code.nunique() == 1).all()
        return runs.groupby("algorithm").size().to_dict(), runs.code.iloc[0]

    _, first = run(0, 2)
    assert run(1, 1)[0] == {"alone": 2, f"alone@{first}": 4}
    assert "earlier version" in capsys.readouterr().err
    assert "earlier version" in (tmp_path / "results/report.html").read_text("utf-8")
    assert "alone@" not in (tmp_path / "results/tables/run/summary.md").read_text("utf-8")
    assert run(0, 2) == ({"alone": 4}, first)
    assert not list((tmp_path / "results/tables/store").iterdir())


def test_a_label_that_moves_to_another_setting_does_not_pool_the_two(tmp_path):
    for seeds, iterations in (([0], 50), ([1], 60)):
        lrpbench.run(SETS, f"lns:iterations={iterations},label=Mine", seeds=seeds, out=tmp_path)
    runs = lrpbench.load_results(tmp_path)
    assert dict(zip(runs.algorithm, runs.param_iterations, strict=True)) == {LNS: 50, "Mine": 60}


def test_times_of_two_processors_are_flagged_until_they_are_scaled(cli, tmp_path, capsys):
    lrpbench.run(SETS, LNS, out=tmp_path / "results")
    result = next((store := Store(tmp_path / "results")).all_results())
    store.save(replace(result, seconds=8.0, machine=replace(result.machine, processor="Old 486")))
    lrpbench.load_results(store.folder)
    assert "not all from one processor" in capsys.readouterr().err
    cli("report", "results", "--speed", "here=1000", "--speed", "486=250")
    notes = (store.folder / "tables/run/results.md").read_text("utf-8")
    assert "Old 486 by 0.25" in notes
    assert "not all from one processor" not in notes
    assert lrpbench.load_results(store.folder).seconds[0] == 2


def test_processor_time_counts_children_and_shows_a_run_that_waited(cli, tmp_path):
    (tmp_path / "child.py").write_text(
        "import subprocess, sys, lrpbench\n"
        "@lrpbench.algorithm('child', problem='sizing')\n"
        "def child(instance, budget):\n"
        "    work = 'import time\\nwhile time.process_time() < 0.2: pass'\n"
        "    subprocess.run([sys.executable, '-c', work])\n"
    )
    cli("run", "--set", "S-4x2", "--algorithm", "child", "--plugin", "child.py")
    (result,) = Store(tmp_path / "results").all_results()
    assert 0.18 <= result.cpu_seconds <= result.seconds + 0.1
    shares = [replace(result, seconds=6.0, cpu_seconds=used) for used in (1.0, 5.9, 12.0)]
    starved, parallel = unfair_times(shares)
    assert starved.startswith("1 of the runs had")
    assert "17%" in starved
    assert "used 2.0" in parallel
