import os
import subprocess
import sys

import pytest

READ_PAST_THE_END = """
import numpy as np
from lrpbench.algorithms.kernels.jit import kernel

@kernel
def third(values):
    return values[2]

third(np.zeros(3)[:2])
"""


@pytest.mark.slow
def test_bounds_are_checked_on_request_although_an_unchecked_kernel_is_cached(tmp_path):
    (script := tmp_path / "script.py").write_text(READ_PAST_THE_END)

    def run(checks):
        settings = os.environ | {"NUMBA_BOUNDSCHECK": checks, "LRPBENCH_CACHE": str(tmp_path)}
        return subprocess.run(
            [sys.executable, script], env=settings, capture_output=True, text=True
        )

    assert run("0").returncode == 0
    assert "IndexError" in run("1").stderr
