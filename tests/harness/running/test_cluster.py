"""A real Dask scheduler and two workers on loopback."""

import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import lrpbench
from tests.harness.running.test_running import wait_until

pytest.importorskip("distributed")

PLUGIN = """import os, time, lrpbench

@lrpbench.algorithm("slow", problem="zones")
def slow(instance, budget):
    import shipped_helper
    time.sleep(0.5)
    budget.record(value=shipped_helper.VALUE + budget.seed)
"""


@pytest.fixture
def cluster(tmp_path_factory):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    address, local = f"tcp://127.0.0.1:{port}", ["--host", "127.0.0.1", "--no-dashboard"]
    local += ["--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(module, *words):
            command = [sys.executable, "-m", f"distributed.cli.{module}", *words, *local]
            process = subprocess.Popen(command, cwd=tmp_path_factory.mktemp(module))
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        start("dask_scheduler", "--port", str(port))
        yield (
            address,
            [start("dask_worker", address, "--nthreads", "1", "--no-nanny") for _ in "ab"],
        )


@pytest.mark.slow
def test_a_cluster_gives_the_results_of_a_local_run_although_a_worker_is_killed(
    cluster, cli, tmp_path
):
    address, workers = cluster
    own = tmp_path / "own"
    own.mkdir()
    (own / "plugin.py").write_text(PLUGIN)
    (own / "shipped_helper.py").write_text("VALUE = 40")
    (own / "solver.py").write_text('print(\'{"stats": {"value": 1}}\')')
    arguments = shlex.split("run --set Z16-01 Z16-02 --algorithm exact vns-2 slow foreign")
    arguments += ["--seeds", "2"]
    arguments += ["--plugin", "own/plugin.py"]
    arguments += ["--command", f"foreign={shlex.quote(sys.executable)} own/solver.py"]
    cli(*arguments, "--out", "local")

    def stored():
        return len(list((tmp_path / "remote" / "results").glob("*.json")))

    command = [sys.executable, "-m", "lrpbench", *arguments, "--out", "remote"]
    with subprocess.Popen([*command, "--scheduler", address], cwd=tmp_path) as harness:
        wait_until(lambda: stored() >= 1)
        shutil.rmtree(own)  # The workers need none of the user's files.
        wait_until(lambda: stored() >= 6)
        workers[0].kill()
        assert stored() < 16
        assert harness.wait(300) == 0
    assert (
        "16 runs are the same, and 0 are not" in cli("diff", "remote", "--against", "local").stdout
    )
    assert set(lrpbench.load_results(tmp_path / "remote").status) == {
        "optimal",
        "feasible",
        "no_solution",
    }


def test_an_address_where_no_scheduler_answers_is_bad_input(monkeypatch):
    from lrpbench.harness.running import cluster

    monkeypatch.setattr(cluster, "_CONNECTION_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(lrpbench.InputError, match="no Dask scheduler answers"):
            lrpbench.run("Z16-01", "exact", scheduler=address)
