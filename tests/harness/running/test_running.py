import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import lrpbench
from lrpbench.harness.running.batch import run_jobs
from lrpbench.harness.store.result_store import Store, key_of
from tests.harness.jobs import job

pytestmark = pytest.mark.usefixtures("troublemakers")


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def interruptible():
    """A shell's background job ignores Ctrl-C, and its children would inherit that."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
def test_each_misbehaviour_yields_one_honest_result_and_the_other_runs_go_on(small, tmp_path):
    expected = {
        "hangs": ("feasible", "killed", 0, "time limit of 0.2 s"),
        "sleeps": ("no_solution", "killed", None, "time limit of 0.2 s"),
        "raises": ("error", "crash", 0, "ValueError: no luck"),
        "dies": ("error", "crash", None, "signal 9"),
        "exits": ("error", "crash", None, "exit status 0"),
        "hogs": ("feasible", "memory_limit", 0, "memory limit of 200 MB"),
        "overloads": ("invalid", "finished", None, "vehicle capacity: routes[0]"),
        "babbles": ("invalid", "finished", None, "malformed solution"),
        "undercuts": ("error", "finished", 0, "its bound -5 is wrong"),
        "idle": ("feasible", "finished", 0, ""),
    }
    limits = {"hangs": 0.2, "sleeps": 0.2}
    jobs = [job(small, n, time_limit=limits.get(n, 60), memory_limit_mb=200) for n in expected]
    store = Store(tmp_path)
    run_jobs(jobs, store, parallel=2)

    results = {result.run.algorithm: result for result in store.all_results()}
    assert results.keys() == expected.keys()
    for name, (*outcome, message) in expected.items():
        result = results[name]
        assert [result.status, result.ended, result.objective] == outcome, name
        assert message in result.message
    assert "troublemakers.py" in results["raises"].log


def test_an_algorithm_gets_its_seed_and_one_thread_but_not_the_instances_name(small):
    result = lrpbench.solve(small, "pries", seed=7)
    assert result.stats == {"name_length": 0, "threads": 1, "seed": 7}
    assert (result.status, result.ended) == ("no_solution", "finished")


def test_a_result_records_its_progress_and_its_provenance(small):
    result = lrpbench.solve(small, "bp-mv")
    seconds, objectives = zip(*result.trace, strict=True)
    assert list(seconds) == sorted(seconds)
    assert list(objectives) == sorted(set(objectives))
    assert objectives[-1] == result.objective == lrpbench.check(small, result.solution).objective
    assert result.status == "optimal"
    assert {"python", "highspy", "numba"} <= result.versions.keys()


def test_branch_and_price_stops_itself_at_its_limit_with_a_bound():
    result = lrpbench.solve(lrpbench.load_instance("R-150x10x6"), "bp-m", time_limit=0.5)
    assert (result.status, result.ended) == ("feasible", "time_limit")
    assert result.objective < result.bound


def test_the_children_of_a_killed_run_go_with_it(small, tmp_path):
    lrpbench.solve(small, "hangs", time_limit=0.2, parameters={"pid_file": str(tmp_path / "pids")})
    wait_until(lambda: all(gone(int(pid)) for pid in (tmp_path / "pids").read_text().split()), 10)


@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_the_harness(troublemakers, tmp_path, how):
    pids = tmp_path / "pids"
    arguments = ["--plugin", troublemakers, "--algorithm", "hangs", "--param", f"pid_file={pids}"]
    command = [sys.executable, "-m", "lrpbench", "solve", "R-8x2x6", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as harness:
        wait_until(lambda: pids.exists() and pids.read_text().endswith("\n"))
        family = psutil.Process(harness.pid).children(recursive=True)
        assert {int(pid) for pid in pids.read_text().split()} < {p.pid for p in family}
        os.killpg(harness.pid, how)
        assert b"Traceback" not in harness.communicate(timeout=30)[1]
    wait_until(lambda: all(gone(process.pid) for process in family), 10)


@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL], ids=lambda how: how.name)
@pytest.mark.slow
def test_an_interrupted_reproduction_resumes_without_redoing_a_run(cli, tmp_path, how):
    def stored():
        return {p.name: p.read_bytes() for p in (tmp_path / "results" / "results").glob("*.json")}

    table = "generated/branch-and-price"
    command = [sys.executable, "-m", "lrpbench", "reproduce", table, "--jobs", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as harness:
        wait_until(lambda: len(stored()) >= 2, 600)
        family = psutil.Process(harness.pid).children(recursive=True)
        harness.send_signal(how)
        complaints = harness.communicate(timeout=30)[1]
    if how == signal.SIGINT:
        assert (harness.returncode, "the same command resumes" in complaints) == (130, True)
    wait_until(lambda: all(gone(process.pid) for process in family), 10)

    before = stored()
    assert len(before) < 8
    assert f"{len(before)} of 8 runs are already" in cli("reproduce", table).stderr
    assert before.items() < stored().items()
    assert [json.loads(text)["status"] for text in stored().values()] == ["optimal"] * 8


def test_running_again_retries_a_crash_and_nothing_else(small, tmp_path):
    jobs = [job(small, "flaky", marker=str(tmp_path / "marker")), job(small, "overloads")]
    store = Store(tmp_path)
    run_jobs(jobs, store)
    crashed, invalid = (store.load(key_of(each.record)) for each in jobs)
    run_jobs(jobs, store)
    assert (crashed.status, store.load(key_of(jobs[0].record)).status) == ("error", "feasible")
    assert store.load(key_of(jobs[1].record)) == invalid
