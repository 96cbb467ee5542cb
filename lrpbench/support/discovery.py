"""Finding what a package's modules declare, so that a new one needs no edit elsewhere."""

import importlib
import pkgutil
from typing import Any


def declarations(package: str, attribute: str) -> list[Any]:
    """The items of the list `attribute` in each module of `package` that has one."""
    found: list[Any] = []
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        found += getattr(importlib.import_module(f"{package}.{module.name}"), attribute, ())
    return found
