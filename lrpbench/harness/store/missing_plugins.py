"""Saying which plug-ins a store needs. Reading a store never runs code that the store names."""

from lrpbench.harness.store.result_store import Store
from lrpbench.support.errors import InputError, warn


def report_missing_plugins(store: Store, fatal: bool) -> None:
    """Call this once the store has been read. With `fatal`, it raises an error, and else warns."""
    if not store.missing:
        return
    needs = "; ".join(f"{what} needs {where}" for what, where in store.missing.items())
    message = f"{store.folder}: {needs}. Give that with --plugin, or install it."
    if fatal:
        raise InputError(f"{message} Nothing in the store has been changed.")
    warn(f"{message} Those results stay in the store, but the report leaves them out.")
