"""Carrying a function that no file registers, such as a notebook's, to its own process."""

import dataclasses
import dis
import hashlib
import io
import sys
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import msgspec

from lrpbench.plugins.code_hash import bytecode_outline
from lrpbench.plugins.origins import Origin, Pickled
from lrpbench.plugins.user_files import local_files
from lrpbench.support.errors import InputError

_MSGSPEC_CACHE = "__msgspec_cache__"
"""msgspec leaves this on a dataclass that it has decoded, and it cannot be pickled."""
_NOT_CODE = ("__dict__", "__weakref__", "__firstlineno__", "_abc_impl", "__doc__", _MSGSPEC_CACHE)
"""Attributes of a class that do not change what it does."""
_METHODS = (FunctionType, property, classmethod, staticmethod)
_STRUCT_OPTIONS = ("frozen", "forbid_unknown_fields", "omit_defaults", "tag", "tag_field")


def origin_of(content: object, what: str) -> Origin:
    """Pickle `content` together with all that it refers to, as it is now. Errors call it `what`."""
    try:
        _Pickler(payload := io.BytesIO()).dump(content)
        (survey := _Survey(canonical := io.BytesIO())).dump(content)
    except Exception as error:
        raise InputError(
            f"{what} cannot be sent to its own process: {error}. Make that object inside the"
            " function, or define the function in a file of its own"
        ) from None
    modules = sorted({module.partition(".")[0] for module in survey.modules})
    files = {module: local_files(module) for module in modules}
    folders = {str(_imported_from(module, paths[0])) for module, paths in files.items() if paths}
    fingerprint = hashlib.sha256(canonical.getvalue()).hexdigest()
    words = tuple(str(path) for paths in files.values() for path in paths)
    pickled = Pickled(payload.getvalue(), fingerprint, (*modules,), (*sorted(folders),))
    return Origin("function", words, pickled)


def _imported_from(module: str, path: Path) -> Path:
    return next((each for each in path.parents if each.name == module), path).parent


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """A pickler that can also carry the types of a problem that a notebook defines.

    cloudpickle fills in a class after making it, but msgspec needs a struct's fields at once.
    """

    def reducer_override(self, item: Any) -> Any:
        if item is dataclasses.MISSING:  # It is recognised by its identity.
            return getattr, (dataclasses, "MISSING")
        if isinstance(item, msgspec.Meta):
            return partial(msgspec.Meta, **dict(item.__rich_repr__())), ()
        if _is_local_struct(item):
            methods = {k: v for k, v in vars(item).items() if isinstance(v, _METHODS)}
            hooks = {k: methods.pop(k) for k in ["__post_init__"] if k in methods}
            return _struct, (*_definition(item), hooks), methods, None, None, _add_methods
        reduced = super().reducer_override(item)
        if isinstance(item, type) and isinstance(reduced, tuple) and len(reduced) > 2:
            attributes, _ = reduced[2]
            attributes.pop(_MSGSPEC_CACHE, None)
        return reduced


def _is_local_struct(item: object) -> bool:
    return isinstance(item, type) and issubclass(item, msgspec.Struct) and not _importable(item)


def _definition(kind: type[msgspec.Struct]) -> tuple[Any, ...]:
    """The name, bases, fields and options of a struct."""
    fields = [
        (f.name, f.type, f.default, f.default_factory, f.encode_name)
        for f in msgspec.structs.fields(kind)
    ]
    options = {key: getattr(kind.__struct_config__, key) for key in _STRUCT_OPTIONS}
    options["kw_only"] = len(kind.__match_args__) < len(fields)
    return kind.__name__, kind.__bases__, fields, options


def _struct(name: str, bases: Any, fields: Any, options: Any, hooks: Any) -> type:
    field: Any = msgspec.field
    specs = [
        (key, kind, field(default=default, default_factory=factory, name=alias))
        for key, kind, default, factory, alias in fields
    ]
    return msgspec.defstruct(name, specs, bases=bases, namespace=hooks, **options)


def _add_methods(kind: type, methods: dict[str, Any]) -> None:
    for name, method in methods.items():
        setattr(kind, name, method)


class _Survey(_Pickler):
    """A pickler whose output is only hashed, and which notes the modules that it meets.

    It leaves out docstrings, and what differs from one start of Python to the next: the names of
    a notebook's cells, random identifiers, and the order of sets.
    """

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.modules: set[str] = set()
        self._seen: dict[int, tuple[int, object]] = {}

    def reducer_override(self, item: Any) -> Any:
        reduced = super().reducer_override(item)
        if isinstance(item, FunctionType) and reduced is not NotImplemented:
            _, attributes = reduced[2]
            attributes.pop("__doc__", None)
        return reduced

    def persistent_id(self, item: Any) -> object:
        if isinstance(item, ModuleType):
            self.modules.add(item.__name__)
        elif isinstance(item, type | FunctionType):
            self.modules.add(item.__module__ or "builtins")
        if type(item) is str:  # Whether two equal strings are one object is chance.
            return bytearray(item.encode(errors="backslashreplace"))
        if type(item) in (set, frozenset):
            return sorted(item, key=repr)
        if isinstance(item, CodeType):
            steps = dis.get_instructions(item)
            self.modules.update(s.argval for s in steps if s.opname == "IMPORT_NAME" and s.argval)
            return bytecode_outline(item)
        compiled = type(item).__module__.startswith("numba.") and hasattr(item, "py_func")
        if not (compiled or (isinstance(item, type) and not _importable(item))):
            return None
        if id(item) in self._seen:
            return self._seen[id(item)][0]
        self._seen[id(item)] = len(self._seen), item
        if compiled:
            self.modules.add("numba")
            return [item.py_func, repr(item.targetoptions)]
        if _is_local_struct(item):
            methods = [pair for pair in vars(item).items() if isinstance(pair[1], _METHODS)]
            return [_definition(item), methods]
        return [
            item.__name__,
            item.__bases__,
            [p for p in vars(item).items() if p[0] not in _NOT_CODE],
        ]


def _importable(kind: type) -> bool:
    module = kind.__module__
    return module != "__main__" and module in sys.modules and "<" not in kind.__qualname__
