"""An algorithm whose parameters are the fields of settings objects.

A settings object is a `NamedTuple`, so that a kernel can take it. Each field has a default, a type
that states its range, and a docstring, which `lrpbench list algorithms NAME` prints.
"""

import ast
import inspect
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, get_type_hints

from msgspec import Meta

from lrpbench.problems.solution import Solution
from lrpbench.support.errors import InputError
from lrpbench.support.parameters import converted

Count = Annotated[int, Meta(ge=1, le=10**9)]
"""The type of a parameter such as a number of iterations."""
CountOrZero = Annotated[int, Meta(ge=0, le=10**6)]
Share = Annotated[float, Meta(ge=0, le=1)]
"""The type of a probability, or of a part of a whole."""
Weight = Annotated[float, Meta(ge=0, lt=1)]
Temperature = Annotated[float, Meta(ge=1e-6, le=1e6)]


class Setting(NamedTuple):
    name: str
    default: Any
    meaning: str


class Tunable:
    """Wraps `function(instance, budget, *settings)`, which takes one object of each of `groups`.

    `released` has the parameters that every stored result of the algorithm lists, each with the
    field that it sets. Other fields are recorded only where they differ from their defaults. So a
    new field changes no run's parameters, and `diff` still pairs new runs with old ones.
    """

    def __init__(
        self, function: Callable[..., Solution | None], *groups: Any, released: Mapping[str, str]
    ) -> None:
        self._function = function
        self._groups = groups
        self._released = released
        defaults = {k: v for group in groups for k, v in group._field_defaults.items()}
        self.defaults: dict[str, Any] = defaults | {k: defaults[v] for k, v in released.items()}
        """The default of every name that may be given."""

    def __call__(self, instance: object, budget: object, **parameters: Any) -> Solution | None:
        values = self._by_field(parameters, "the algorithm")
        settings = (
            group(**{name: values[name] for name in group._fields if name in values})
            for group in self._groups
        )
        return self._function(instance, budget, *settings)

    def recorded(self, given: Mapping[str, Any], owner: str) -> dict[str, Any]:
        """The parameters as a result records them. The given values may be text."""
        values = self._by_field(given, owner)
        listed = {old: values.pop(new, self.defaults[new]) for old, new in self._released.items()}
        return listed | {k: v for k, v in values.items() if v != self.defaults[k]}

    def settings(self) -> list[Setting]:
        """Every field, with its docstring as the meaning."""
        old_names = {new: old for old, new in self._released.items() if old != new}
        found = []
        for group in self._groups:
            for name, meaning in _field_docstrings(group).items():
                if name in old_names:
                    meaning += f" Results record it as `{old_names[name]}`, which you may also use."
                found.append(Setting(name, self.defaults[name], meaning))
        return found

    def _by_field(self, given: Mapping[str, Any], owner: str) -> dict[str, Any]:
        kinds: dict[str, Any] = {}
        for group in self._groups:
            kinds |= get_type_hints(group, include_extras=True)
        kinds |= {old: kinds[new] for old, new in self._released.items()}
        for old, new in self._released.items():
            if old != new and old in given and new in given:
                raise InputError(f"{old} and {new} are the same parameter of {owner}; give one")
        values = converted(given, kinds, owner)
        return {self._released.get(name, name): value for name, value in values.items()}


def _field_docstrings(group: type) -> dict[str, str]:
    """Python does not keep these, so they are read from the source."""
    (definition,) = ast.parse(inspect.getsource(group)).body
    assert isinstance(definition, ast.ClassDef)
    return {
        ast.unparse(field.target): " ".join(ast.literal_eval(text.value).split())
        for field, text in pairwise(definition.body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }
