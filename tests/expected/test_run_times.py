import pytest

from lrpbench.expected.run_times import RunTime


@pytest.mark.parametrize(
    ("time", "limit", "seconds"),
    [
        (RunTime(5, None), 600, 5),
        (RunTime(5, None), 3, 3),
        (RunTime(15, 20), 20, 15),
        (RunTime(15, 20), 3600, 3600),
    ],
)
def test_a_run_takes_its_published_time_unless_a_limit_decides(time, limit, seconds):
    assert time.within(limit) == seconds
