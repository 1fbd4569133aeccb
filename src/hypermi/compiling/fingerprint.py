"""A digest of all that goes into a kernel's machine code, wherever in the package that is defined.

Numba alone does not notice an edit to a function or a constant in another file.
"""

import dis
import enum
import functools
import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# The bodies of each `per_state` function, by the type of state.
BODIES: defaultdict[Any, dict[type, Any]] = defaultdict(dict)

_PLAIN = (int, float, complex, str, bytes, type(None), np.generic, np.dtype)


def fingerprint(function: Any, argument_types: Iterable[Any] = ()) -> str:
    """Covers the function's code, the constants and functions that it names, and so on, and the compiler."""
    facts = [_compiler_digest(), *_facts(function, set()), *_type_facts(argument_types)]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:20]


@functools.cache
def _compiler_digest() -> str:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


def _type_facts(kinds: Iterable[Any]) -> Iterator[object]:
    """Numba's name for a named tuple leaves out its fields."""
    for kind in kinds:
        yield str(kind)
        yield from _facts(getattr(kind, "instance_class", None), set())
        yield from _type_facts(getattr(kind, "types", ()))


def _facts(value: Any, seen: set[Any]) -> Iterator[object]:
    value = getattr(value, "py_func", value)
    if isinstance(value, _PLAIN):
        yield value
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, tuple | frozenset):
        yield getattr(value, "_fields", None), len(value)
        for each in value if isinstance(value, tuple) else sorted(value, key=repr):
            yield from _facts(each, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_argcount
        yield from _facts(value.co_consts, seen)
    elif isinstance(value, FunctionType) and value not in seen:
        seen.add(value)
        yield _name(value)
        yield from _facts((value.__code__, value.__defaults__, *_used_by(value)), seen)
    else:
        yield _name(value), getattr(value, "_fields", None)


@functools.cache
def _globals_read(code: CodeType) -> tuple[tuple[str, ...], ...]:
    """Each global name that the code reads, followed by the attributes that it takes of it."""
    paths: list[list[str]] = []
    is_open = False
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            paths.append([step.argval])
            is_open = True
        elif is_open and step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            paths[-1].append(step.argval)
        elif step.opname != "EXTENDED_ARG":
            is_open = False
    nested = (path for each in code.co_consts if isinstance(each, CodeType) for path in _globals_read(each))
    return (*map(tuple, paths), *nested)


def _used_by(function: FunctionType) -> Iterator[Any]:
    for name, *attributes in _globals_read(function.__code__):
        value = function.__globals__.get(name)
        while attributes and isinstance(value, ModuleType | type):
            value = getattr(value, attributes.pop(0), None)
        yield value
    yield from (cell.cell_contents for cell in function.__closure__ or ())
    yield from sorted(BODIES.get(function, {}).items(), key=lambda each: _name(each[0]))


def _name(value: Any) -> str:
    if isinstance(value, enum.Enum):
        return repr(value)
    named = value if hasattr(value, "__name__") else type(value)
    return f"{getattr(named, '__module__', '')}.{getattr(named, '__qualname__', named.__name__)}"
