"""Hashes of Python code that ignore comments, docstrings and layout."""

import ast
import dis
import hashlib
from bisect import bisect_left
from types import CodeType

_NOT_CODE = frozenset({"kind", "type_comment", "ctx"})
"""Fields of the syntax tree that only record a spelling, or that follow from other fields."""


def code_digest(source: bytes) -> bytes:
    """Hash a file's syntax tree. Text that Python cannot parse is hashed as it is."""
    try:
        return tree_digest(ast.parse(source), keep_docstrings=reads_docstrings(source))
    except (SyntaxError, ValueError, RecursionError):
        return hashlib.sha256(source).digest()


def reads_docstrings(source: bytes) -> bool:
    """Whether the code uses `__doc__`, as docopt does. Its docstrings can then change a result."""
    return b"__doc__" in source and any(
        "__doc__" in (getattr(node, "id", None), getattr(node, "attr", None))
        for node in ast.walk(ast.parse(source))
    )


def tree_digest(tree: ast.Module, keep_docstrings: bool = False) -> bytes:
    """Hash a syntax tree, in a form that is the same on Python 3.11 to 3.13.

    `ast.dump` is not: later versions add fields, print empty ones differently, and split the text
    of an f-string at other points.
    """
    words: list[str] = []

    def write(item: object) -> None:
        if isinstance(item, ast.Constant):
            words.append(ascii(item.value))
        elif isinstance(item, ast.JoinedStr):
            words.append("f")
            write(_joined_text(item))
        elif isinstance(item, ast.AST):
            words.append(f"{type(item).__name__}(")
            for name in item._fields:
                value = getattr(item, name, None)
                if name not in _NOT_CODE and value is not None and value != []:
                    words.append(f"{name}=")
                    write(value)
            words.append(")")
        elif isinstance(item, list):
            words.append("[")
            for each in item:
                if keep_docstrings or not _does_nothing(each):
                    write(each)
            words.append("]")
        else:
            words.append(ascii(item))

    write(tree.body)
    return hashlib.sha256(" ".join(words).encode()).digest()


def _does_nothing(statement: object) -> bool:
    """Whether it is `pass`, or a string that stands alone, as every kind of docstring does."""
    if isinstance(statement, ast.Expr):
        return isinstance(statement.value, ast.Constant) and isinstance(statement.value.value, str)
    return isinstance(statement, ast.Pass)


def _joined_text(string: ast.JoinedStr) -> list[object]:
    """The parts of an f-string, with one piece of text before, between and after its fields."""
    parts: list[object] = [""]
    for part in string.values:
        if isinstance(part, ast.Constant):
            parts[-1] = f"{parts[-1]}{part.value!s}"
        else:
            parts += [part, ""]
    return parts


def bytecode_outline(code: CodeType) -> list[object]:
    """What a function does, for one that has no source file, such as a notebook's.

    A docstring renumbers the constants and can add an empty instruction. So the outline names each
    argument by its value, and each target of a jump by its position among the other instructions.
    """
    bytecode = dis.Bytecode(code)
    steps: list[dis.Instruction] = []
    for step in bytecode:
        if step.opname == "STORE_NAME" and step.argval in ("__doc__", "__firstlineno__"):
            steps.pop()  # The body of a class stores these two like any other constant.
        elif step.opname not in ("NOP", "EXTENDED_ARG"):
            steps.append(step)
    offsets = [step.offset for step in steps]

    def argument(step: dis.Instruction) -> object:
        if step.opcode in dis.hasjrel or step.opcode in dis.hasjabs:
            return bisect_left(offsets, step.argval)
        if step.opcode in dis.hasconst:
            return code.co_consts[step.arg or 0]
        return step.argrepr or step.arg

    handlers = [
        [bisect_left(offsets, offset) for offset in (entry.start, entry.end, entry.target)]
        for entry in bytecode.exception_entries  # type: ignore[attr-defined]
    ]
    signature = code.co_varnames, code.co_freevars, code.co_argcount, code.co_flags
    return [[(step.opname, argument(step)) for step in steps], handlers, signature]
