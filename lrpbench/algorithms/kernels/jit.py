"""The two decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from lrpbench.algorithms.kernels.kernel_cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a function that allocates nothing, and works on arrays that its caller owns.

    Such a function needs no reference counting, which otherwise costs two atomic operations for
    every array in a bundle at every call. The machine code is cached on disk.
    """
    compiled = numba.njit(nogil=True, _nrt=False)(function)
    if not numba.config.DISABLE_JIT:
        compiled._cache = KernelCache(function)
    return cast(F, compiled)


def inlined(function: F) -> F:
    """Compile a kernel's helper into each of its callers, so that a call copies no bundle."""
    return cast(F, numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False)(function))
