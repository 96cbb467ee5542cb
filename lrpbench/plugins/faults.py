"""Turning an exception in a user's code into a message with its file and line."""

import traceback
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

from lrpbench.plugins.user_files import is_installed
from lrpbench.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

_OUR_FOLDER = Path(__file__).parents[1]


class PluginError(InputError):
    """A user's function has raised an exception, or has returned something unusable."""


def guarded(function: F, what: str) -> F:
    """Wrap a user's function, which messages call `what`. Its own `InputError`s pass through."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            raise PluginError(f"{_place(error, function)}: {what} failed: {cause}") from error

    return cast(F, call)


def place_of(function: Callable[..., Any]) -> str:
    """The file and line at which a function is defined."""
    code = getattr(getattr(function, "__wrapped__", function), "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else repr(function)


def _place(error: BaseException, function: Callable[..., Any]) -> str:
    """The last line of the user's own code that ran, and not that of a library which it called."""
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [
        frame
        for frame in frames
        if frame.filename == frames[0].filename
        or not (is_installed(path := Path(frame.filename)) or path.is_relative_to(_OUR_FOLDER))
    ]
    return f"{own[-1].filename}, line {own[-1].lineno}" if own else place_of(function)
