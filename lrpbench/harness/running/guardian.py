"""Ending a worker and all that it started, even if the harness itself was killed.

Beside each worker runs a guardian, which waits for its standard input to close. The system
closes it however the harness ends. A thread in the worker could not do this job, since a hung
extension may never let go of the interpreter.
"""

import os
import signal
import sys
from contextlib import suppress


def kill_tree(pid: int) -> None:
    """Kill a process that leads its own session, with its descendants and its group."""
    import psutil

    with suppress(psutil.Error):
        leader = psutil.Process(pid)
        for process in [*leader.children(recursive=True), leader]:
            with suppress(psutil.Error):
                process.kill()
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


if __name__ == "__main__":
    sys.stdin.buffer.read()
    sys.path[:] = sys.argv[2:]
    kill_tree(int(sys.argv[1]))
