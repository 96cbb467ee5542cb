"""The threads of a run. Kernels release the GIL, so their tasks run at the same time."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from operator import call
from typing import Self, TypeVar

A = TypeVar("A")
R = TypeVar("R")


class Workers:
    def __init__(self, threads: int) -> None:
        self.count = threads
        self._pool = ThreadPoolExecutor(threads) if threads > 1 else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def each(self, tasks: Sequence[Callable[[], R]]) -> list[R]:
        return self.map(call, tasks)

    def map(self, task: Callable[[A], R], items: Sequence[A]) -> list[R]:
        """The results are in the order of the items, however the threads have shared them."""
        if self._pool and len(items) > 1:
            return list(self._pool.map(task, items))
        return [task(item) for item in items]
