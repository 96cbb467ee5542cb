"""The two decorators that compile a function with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from lrpbench.algorithms.kernels.kernel_cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

_COMMON = {"_nrt": False, "no_cfunc_wrapper": True}
"""Kernels allocate nothing, so they need no reference counting, which otherwise costs two atomic
operations for every array in a bundle at every call. No kernel is called through a C pointer, and
leaving out that wrapper shortens compilation."""


def kernel(function: F) -> F:
    """Compile a function that works on arrays that its caller owns, and cache it on disk."""
    compiled = numba.njit(nogil=True, **_COMMON)(function)
    if not numba.config.DISABLE_JIT:
        compiled._cache = KernelCache(function)
    return cast(F, compiled)


def inlined(function: F) -> F:
    """Compile a kernel's helper into each of its callers, so that a call copies no bundle."""
    return cast(F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_COMMON)(function))
