"""The decorators that compile a function with numba."""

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


def shared(function: F) -> F:
    """Compile a helper once, for callers that would each take long to compile a copy of it.

    numba would compile it again for each kind of integer, and for each constant, that it is given.
    """
    compiled = numba.njit(no_cpython_wrapper=True, **_COMMON)(function)
    if not numba.config.DISABLE_JIT:
        template = compiled.get_call_template

        def with_plain_integers(arguments: Any, keywords: Any) -> Any:
            plain = (numba.int64 if isinstance(a, numba.types.Integer) else a for a in arguments)
            return template(tuple(map(numba.types.unliteral, plain)), keywords)

        compiled.get_call_template = with_plain_integers
    return cast(F, compiled)
