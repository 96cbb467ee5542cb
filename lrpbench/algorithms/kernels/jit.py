"""Compiling kernels with numba, into a cache that cannot go stale."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from lrpbench.algorithms.interface.source_hash import source_digest
from lrpbench.support.files import cache_folder

F = TypeVar("F", bound=Callable[..., Any])

_CACHE = cache_folder("numba")


def kernel(function: F) -> F:
    """Compile a function that allocates nothing, and works on arrays that its caller owns.

    Such a function needs no reference counting, which otherwise costs two atomic operations for
    every array in a bundle at every call.
    """
    # numba's own cache key misses edits to a callee in another file, so the folder carries the key.
    # It misses NUMBA_BOUNDSCHECK too.
    checks = "-checked" if numba.config.BOUNDSCHECK else ""
    folder = _CACHE / f"{source_digest(function.__module__)[:16]}-{numba.__version__}{checks}"
    users_cache, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(F, numba.njit(cache=True, nogil=True, _nrt=False)(function))
    finally:
        numba.config.CACHE_DIR = users_cache


def inlined(function: F) -> F:
    """A kernel's helper, compiled into each caller so that no bundle is copied for the call."""
    return cast(F, numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False)(function))
