"""numba's cache on disk, keyed on what a kernel's code does and not on the text of its file.

numba's own key misses an edit to a function that the kernel calls from another file. It also
changes with every comment, since it covers the file's text and the kernel's line number.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache

from lrpbench.algorithms.interface.source_hash import parsed, source_digest
from lrpbench.support.files import cache_folder

_CACHE = cache_folder("numba")


class _Locator:
    """Tells numba where a kernel's machine code is kept. The method names are numba's."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file
        options = f"O{int(numba.config.OPT)}" + ("-checked" if numba.config.BOUNDSCHECK else "")
        build = f"{numba.__version__}-{np.__version__}-{options}"
        self._folder = _CACHE / f"{source_digest(function.__module__)[:16]}-{build}"

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> bytes:
        return parsed(Path(self._py_file).read_bytes()).digest

    def get_disambiguator(self) -> str:
        """numba would use the line number, but no two kernels of one module share a name."""
        return "kernel"


class _Files(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes: ClassVar[list[type]] = [_Locator]


class KernelCache(FunctionCache):  # type: ignore[misc]
    _impl_class = _Files

    def _index_key(self, signature: object, codegen: Any) -> object:
        """numba would add the bytecode, which changes when a function gains a docstring."""
        return signature, codegen.magic_tuple()
