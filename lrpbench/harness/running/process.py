"""Starting, measuring and ending a worker process."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from typing import IO

import psutil

from lrpbench.harness.running import guardian

_WORKER = (
    "import sys; sys.path[:] = sys.argv[1:];"
    " from lrpbench.harness.running.worker import main; main()"
)
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
_LOG_BYTES = 4000
_CENSUS_SECONDS = 0.25


@dataclass
class WorkerProcess:
    process: subprocess.Popen[bytes]
    log: IO[bytes]
    _family: list[psutil.Process] = field(default_factory=list)
    _next_census: float = 0.0

    def converse(self, order: bytes) -> Iterator[bytes]:
        """Send the order, and yield the lines of the answer until the worker ends."""
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        with suppress(OSError), self.process.stdin:  # A worker that died at once reads nothing.
            self.process.stdin.write(order)
        with self.process.stdout:
            yield from self.process.stdout

    def memory_mb(self) -> float:
        """The resident memory of the worker and its descendants."""
        total = 0
        if time.monotonic() > self._next_census:  # It reads every process of the machine.
            self._next_census = time.monotonic() + _CENSUS_SECONDS
            with suppress(psutil.Error):
                worker = psutil.Process(self.process.pid)
                self._family = [worker, *worker.children(recursive=True)]
        for process in self._family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20

    def alive(self) -> bool:
        """Unlike `poll`, this leaves a dead worker unreaped, so its number is not given away."""
        try:
            return psutil.Process(self.process.pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    def kill(self) -> None:
        guardian.kill_tree(self.process.pid)
        self.process.wait()

    def end_of_log(self) -> str:
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - _LOG_BYTES))
        return self.log.read().decode(errors="replace")


@contextmanager
def start_worker() -> Iterator[WorkerProcess]:
    """A fresh interpreter on one thread. Nothing of it outlives the `with` block, or us."""
    environment = os.environ | dict.fromkeys(_THREAD_LIMITS, "1") | {"PYTHONHASHSEED": "0"}
    with ExitStack() as stack:
        log = stack.enter_context(tempfile.TemporaryFile())
        # Both get sessions of their own, so that Ctrl-C reaches only the harness. If we die
        # before the guardian is up, the worker ends too, for want of an order.
        process = subprocess.Popen(
            [sys.executable, "-c", _WORKER, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env=environment,
            start_new_session=True,
        )
        watch = subprocess.Popen(
            [sys.executable, "-I", "-S", guardian.__file__, str(process.pid), *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        stack.enter_context(watch)
        stack.callback(watch.kill)
        worker = WorkerProcess(process, log)
        try:
            yield worker
        finally:
            if process.returncode is None:
                worker.kill()
