"""Finding what a package's modules declare, so that a new one needs no edit elsewhere."""

import importlib
import pkgutil
from typing import Any


def modules_in(package: str) -> list[str]:
    """List the full names of a package's modules and subpackages, without importing them."""
    path = importlib.import_module(package).__path__
    return [f"{package}.{module.name}" for module in pkgutil.iter_modules(path)]


def declarations(package: str, attribute: str) -> list[Any]:
    """The items of the list `attribute` in each module of `package` that has one."""
    modules = map(importlib.import_module, modules_in(package))
    return [item for module in modules for item in getattr(module, attribute, ())]
