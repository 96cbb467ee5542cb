"""The cores and the memory that this process may use, which in a container are not the host's."""

import psutil

from lrpbench.support import control_groups
from lrpbench.support.host import allowed_cores


def usable_cores() -> int:
    """A quota of 2.5 processors gives two, since a run that is throttled has a distorted time."""
    return max(1, int(min(allowed_cores(), control_groups.cpu_quota())))


def usable_memory() -> int:
    """The memory in bytes."""
    return int(min(psutil.virtual_memory().total, control_groups.memory_limit()))
