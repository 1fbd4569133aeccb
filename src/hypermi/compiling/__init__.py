"""How kernels are compiled and cached.

Kernels allocate nothing and run without reference counting, so passing them tuples of arrays is free.
"""

import contextlib
import functools
import importlib
import pickle
import shutil
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import event
from numba.extending import intrinsic, overload

from hypermi.compiling.fingerprint import BODIES, fingerprint
from hypermi.compiling.folder import cache_folder, tell_of_failure

__all__ = [
    "cache_folder",
    "implements",
    "inner",
    "kernel",
    "on_first_compile",
    "per_state",
    "prefetch",
    "wide",
]

F = TypeVar("F", bound=Callable[..., Any])


def _if_numba_allows(name: str) -> Any:
    """A module that uses private parts of Numba, or None if this Numba lacks them."""
    try:
        return importlib.import_module(f"{__name__}.{name}")
    except (ImportError, AttributeError, TypeError):
        return None


_pipeline, _cache = _if_numba_allows("pipeline"), _if_numba_allows("cache")
_OPTIONS = {"nogil": True, "error_model": "numpy", **(_pipeline.OPTIONS if _pipeline else {})}
_setting_up = threading.Lock()

# Kernels widen the 32-bit values that they pass on, so that each inner function is compiled only once.
wide = cast(Callable[[Any], int], np.int64)


def inner(function: F) -> F:
    """Compile a function that only kernels call. It is inlined there, and cannot be called from Python."""
    if numba.config.DISABLE_JIT:
        return function
    compile_with = functools.partial(numba.njit, function, forceinline=True, **_OPTIONS)
    return cast(F, _pipeline.inlined_only(compile_with) if _pipeline else compile_with())


def kernel(function: F) -> F:
    """Compile a function that Python calls, once for each set of argument types, and cache it."""
    if numba.config.DISABLE_JIT:
        return function
    variants: dict[type, Any] = {}

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        kind = type(arguments[0])
        if kind not in variants:
            with _setting_up:
                variants.setdefault(kind, _cached_variant(function, kind))
        return variants[kind](*arguments)

    return cast(F, call)


def per_state(stub: F) -> F:
    """Declare an inner function that each model implements for its own type of state, the first argument."""
    return cast(F, stub if not numba.config.DISABLE_JIT else functools.singledispatch(stub))


def implements(stub: Callable[..., Any], *states: type) -> Callable[[F], F]:
    """Make the decorated function the body of a `per_state` function for these types of state."""

    def register(body: F) -> F:
        if numba.config.DISABLE_JIT:
            for state in states:
                cast(Any, stub).register(state, body)
            return body

        BODIES[stub].update(dict.fromkeys(states, body))

        @functools.wraps(body)
        def choose(state: Any, *others: Any) -> Any:
            return body if getattr(state, "instance_class", None) in states else None

        overload(stub, jit_options={**_OPTIONS, "forceinline": True}, strict=False)(choose)
        return body

    return register


def _emit_prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        whole, name = ir.IntType(32), "llvm.prefetch.p0"
        kind = ir.FunctionType(ir.VoidType(), [address.type, whole, whole, whole])
        function = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
        builder.call(function, [address, whole(0), whole(3), whole(1)])  # to read, into every cache, as data
        return context.get_dummy_value()

    return numba.types.void(array, index), emit


# prefetch(array, index) asks for an element of a flat array ahead of its use.
prefetch: Callable[[Any, int], None] = (
    (lambda array, index: None) if numba.config.DISABLE_JIT else intrinsic(_emit_prefetch)
)


class _FirstCompile(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], None]) -> None:
        self._callbacks = [callback]

    def on_start(self, _: Any) -> None:
        while self._callbacks:
            self._callbacks.pop()()

    def on_end(self, _: Any) -> None:
        pass


@contextlib.contextmanager
def on_first_compile(callback: Callable[[], None]) -> Iterator[None]:
    """Within the block, call `callback` once if a kernel is not in the cache and has to be compiled."""
    with event.install_listener("numba:compile", _FirstCompile(callback)):
        yield


def _cached_variant(function: Any, kind: type) -> Any:
    """A dispatcher for one type of first argument, so that each model's code has a name of its own."""
    variant = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    variant.__qualname__ = f"{function.__qualname__}_{kind.__name__}"
    compiled, folder = numba.njit(variant, **_OPTIONS), cache_folder()
    if folder is None or (_cache and _cache.attach(compiled, folder)):
        return compiled
    return _with_numbas_cache(variant, folder / fingerprint((variant, kind)))


def _with_numbas_cache(function: Any, folder: Path) -> Any:
    """The public way to cache. After a failure, the kernel is compiled without it."""
    plain = numba.njit(function, **_OPTIONS)
    users, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        cached = numba.njit(function, cache=True, **_OPTIONS)
    except RuntimeError:  # it found no place to write
        return plain
    finally:
        numba.config.CACHE_DIR = users

    def call(*arguments: Any) -> Any:
        nonlocal cached
        try:
            return cached(*arguments)
        except (OSError, EOFError, pickle.UnpicklingError) as error:  # which no kernel raises
            tell_of_failure(folder.parent, error)
            shutil.rmtree(folder, ignore_errors=True)
            cached = plain
            return plain(*arguments)

    return call
