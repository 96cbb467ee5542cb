import pytest

import lrpbench
from tests.algorithms.running import run


@pytest.mark.parametrize(
    ("name", "file", "value"),
    [
        ("contardo/I1-8x3x2", "contardo/instances/I1-8x3x2", 575.701),
        ("nguyen/25-5Nb", "nguyen/instances/25-5Nb.txt", 64562),
        ("prodhon-2e/coord20-5-1-2e", "prins-2e/instances/coord20-5-1-2e.dat", 89075),
    ],
)
def test_lns_finds_the_confirmed_cost_of_each_set(name, file, value, benchmark_files):
    instance = lrpbench.load_instance(name)
    assert lrpbench.load_instance(benchmark_files.path(f"lrp-instances/{file}")) == instance
    assert run("lns", instance, iterations=150_000).objective == pytest.approx(value, abs=5e-4)
