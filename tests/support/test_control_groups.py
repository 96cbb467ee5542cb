"""A container's quota, read from a made-up copy of the files that Linux provides."""

import pytest

from lrpbench.support import control_groups, machine_share

VERSION_2 = "0::/jobs/17"
VERSION_1 = "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n0::/"


@pytest.mark.parametrize(
    ("groups", "files", "cores", "memory"),
    [
        ("0::/", {"cpu.max": "250000 100000", "memory.max": "4096"}, 2, 4096),
        ("0::/", {"cpu.max": "50000 100000", "memory.max": "max"}, 1, None),
        (VERSION_2, {"jobs/17/cpu.max": "max 100000", "jobs/cpu.max": "300 100"}, 3, None),
        (VERSION_2, {"jobs/17/memory.max": "9000", "jobs/memory.max": "8000"}, 64, 8000),
        (VERSION_1, {"cpu/cpu.cfs_quota_us": "400", "cpu/cpu.cfs_period_us": "100"}, 4, None),
        (VERSION_1, {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 64, None),
        (VERSION_1, {"memory/docker/abc/memory.limit_in_bytes": "512\n"}, 64, 512),
        (None, {}, 64, None),
    ],
)
def test_the_tightest_limit_counts(groups, files, cores, memory, tmp_path, monkeypatch):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "ascii")
    monkeypatch.setattr(control_groups, "ROOT", tmp_path)
    monkeypatch.setattr(machine_share, "allowed_cores", lambda: 64)
    assert machine_share.usable_cores() == cores
    assert machine_share.usable_memory() == (memory or machine_share.psutil.virtual_memory().total)
