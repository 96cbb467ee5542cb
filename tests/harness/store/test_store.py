import shutil

import pytest
from msgspec.structs import replace

import lrpbench
from lrpbench import load_plugin
from lrpbench.harness.running.batch import run_jobs
from lrpbench.harness.store.audit import audited_results
from lrpbench.harness.store.result_store import Store, key_of
from lrpbench.harness.store.store_diff import compare_stores
from tests.harness.jobs import job

pytestmark = pytest.mark.usefixtures("troublemakers")


@pytest.fixture(scope="module")
def solved(small):
    return lrpbench.solve(small, "bp-mv")


def store_of(folder, instance, *results):
    store = Store(folder)
    store.save_instance(instance)
    for result in results:
        store.save(result)
    return Store(folder)


def test_whatever_decides_a_result_changes_its_key(small):
    jobs = [
        job(small, "bp-mv"),
        job(small, "bp-m"),
        job(small, "bp-mv", seed=1),
        job(small, "bp-mv", time_limit=61),
        job(small, "bp-mv", memory_limit_mb=2001),
        job(small, "bp-mv", columns_per_call=3),
        job(replace(small, cost_per_distance=3.0), "bp-mv"),
    ]
    assert len({key_of(each.record) for each in jobs}) == len(jobs)
    assert key_of(job(small, "bp-mv", columns_per_call="50").record) == key_of(jobs[0].record)


def test_editing_a_plugin_changes_its_key(small, tmp_path):
    plugin = tmp_path / "mine.py"
    plugin.write_text(
        "import lrpbench\nlrpbench.algorithm('edited', problem='pricing')(lambda i, b: None)\n"
    )
    load_plugin(plugin)
    before = key_of(job(small, "edited").record)
    plugin.write_text(plugin.read_text() + "LIMIT = 2\n")
    assert key_of(job(small, "edited").record) != before


def test_a_hostile_name_stays_inside_the_store(small, solved, tmp_path):
    result = replace(solved, run=replace(solved.run, instance="../../<b>&_%# " * 40))
    assert list(store_of(tmp_path, small, result).all_results()) == [result]


def test_a_truncated_result_is_named_set_aside_and_run_again(small, tmp_path, capsys):
    run_jobs([job(small, "idle")], Store(tmp_path))
    (path,) = (tmp_path / "results").iterdir()
    truncated = path.read_bytes()[:50]
    path.write_bytes(truncated)
    run_jobs([job(small, "idle")], Store(tmp_path))
    assert path.name in capsys.readouterr().err
    assert [result.status for result in Store(tmp_path).all_results()] == ["feasible"]
    assert [p.read_bytes() for p in path.parent.glob("*.damaged")] == [truncated]


def test_a_result_of_a_newer_format_is_refused_and_kept(small, solved, tmp_path):
    store = store_of(tmp_path, small, replace(solved, format=2))
    with pytest.raises(lrpbench.InputError, match="format 2 is newer"):
        list(store.all_results())


def test_a_bound_that_another_runs_solution_beats_is_an_error(small, troublemakers, tmp_path):
    unknown = replace(small, depots=small.depots[::-1])  # It has no best known value.
    boast, solved = (lrpbench.solve(unknown, name) for name in ("boasts", "bp-mv"))
    assert boast.status == "optimal"
    audited = audited_results(store_of(tmp_path, unknown, boast, solved))
    assert audited[key_of(solved.run)] == solved
    assert audited[key_of(boast.run)].status == "error"
    assert (
        "its bound 0 is wrong: bp-mv has a checked solution" in audited[key_of(boast.run)].message
    )


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda r: {"objective": r.objective + 1, "bound": r.bound + 1}, "its solution is worth"),
        (lambda r: {"solution": replace(r.solution, depots=[])}, "closed depot"),
        (lambda r: {"solution": None}, "holds no solution"),
        (lambda r: {"bound": r.bound + 1}, "does not meet its bound"),
    ],
)
def test_an_edited_result_does_not_pass_the_audit(small, solved, tmp_path, edit, complaint):
    (audited,) = audited_results(
        store_of(tmp_path, small, replace(solved, **edit(solved)))
    ).values()
    assert audited.status == "invalid"
    assert complaint in audited.message


def test_a_missing_instance_is_built_again_by_its_name(small, solved, tmp_path):
    store_of(tmp_path, small, solved)
    shutil.rmtree(tmp_path / "instances")
    assert list(audited_results(Store(tmp_path)).values()) == [solved]


@pytest.mark.parametrize(("name", "cause"), [("mine", "missing"), ("R-8x2x6", "another hash")])
def test_a_result_without_its_instance_is_not_believed(name, cause, solved, tmp_path):
    run = replace(solved.run, instance=name, instance_digest="0" * 64)
    Store(tmp_path).save(replace(solved, run=run))
    (audited,) = audited_results(Store(tmp_path)).values()
    assert "cannot be checked" in audited.message
    assert cause in audited.message


def test_two_stores_differ_where_a_finished_run_moved_but_not_by_their_code(
    small, solved, tmp_path
):
    def against_baseline(name, result):
        same, changes = compare_stores(store_of(tmp_path / name, small, result), baseline)
        return same, [(change.verdict, change.fails) for change in changes]

    baseline = store_of(tmp_path / "baseline", small, solved)
    rebuilt = replace(solved, seconds=99.0, run=replace(solved.run, source_digest="new"))
    poor = replace(rebuilt, status="feasible", objective=0.0, solution=lrpbench.Solution([], []))
    assert against_baseline("same", rebuilt) == (1, [])
    assert against_baseline("moved", poor) == (0, [("MOVED", True)])
    assert against_baseline("stopped", replace(poor, ended="time_limit")) == (0, [("worse", False)])


def test_a_result_that_another_command_has_mended_is_not_marked_as_damaged(small, solved, tmp_path):
    first, second = store_of(tmp_path, small, solved), Store(tmp_path)
    (path := next((tmp_path / "results").iterdir())).write_bytes(b"{")
    assert first.load(path.stem) is second.load(path.stem) is None
    first.save(solved)
    second.save(solved)
    assert [each.read_bytes() for each in path.parent.glob("*.damaged")] == [b"{"]
    assert list(Store(tmp_path).all_results()) == [solved]
