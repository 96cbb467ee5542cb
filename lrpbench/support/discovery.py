"""Finding what a package's modules declare, so that a new one needs no edit elsewhere."""

import importlib
import pkgutil
from typing import Any


def modules_in(package: str) -> list[str]:
    """The full names of its own modules and packages, none of which is imported."""
    path = importlib.import_module(package).__path__
    return [f"{package}.{module.name}" for module in pkgutil.iter_modules(path)]


def declarations(package: str, attribute: str) -> list[Any]:
    """The items of the list `attribute` in each module of `package` that has one."""
    modules = map(importlib.import_module, modules_in(package))
    return [item for module in modules for item in getattr(module, attribute, ())]
