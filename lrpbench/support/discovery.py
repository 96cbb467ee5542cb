"""Finding what a package's modules declare, so that a new one needs no edit elsewhere."""

import importlib
import pkgutil


def modules_in(package: str) -> list[str]:
    """List the full names of a package's modules and subpackages, without importing them."""
    path = importlib.import_module(package).__path__
    return [f"{package}.{module.name}" for module in pkgutil.iter_modules(path)]


def import_all(*packages: str) -> None:
    """Import each module of the packages, so that it registers what it defines."""
    for package in packages:
        for module in modules_in(package):
            importlib.import_module(module)
