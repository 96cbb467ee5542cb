"""The error that users see for bad input."""

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """Bad input or usage. The message names the file, the place and the cause."""


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    names = list(known)
    name = name[:200]
    by_folded = {candidate.casefold(): candidate for candidate in names}
    near = difflib.get_close_matches(name.casefold(), by_folded, n=1)
    message = f"unknown {what} {name!r}"
    if near:
        message += f"; did you mean {by_folded[near[0]]!r}?"
    if 0 < len(names) <= 12:
        message += f" (choose from {', '.join(names)})"
    return InputError(message)
