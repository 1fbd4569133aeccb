"""How kernels are compiled and cached.

Kernels allocate nothing and run without reference counting, so passing them tuples of arrays is free.
"""

import contextlib
import functools
import hashlib
import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic, overload

from hypermi.compiling.pipeline import Pipeline

F = TypeVar("F", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "pipeline_class": Pipeline,
}
_setting_up = threading.Lock()

# Kernels widen the 32-bit values that they pass on, so that each inner function is compiled only once.
wide = cast(Callable[[Any], int], np.int64)


def inner(function: F) -> F:
    """Compile a function that only kernels call. It is inlined there, and cannot be called from Python."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS)
    typed = compiled.get_call_template
    # Else each constant argument would compile a copy of its own.
    compiled.get_call_template = lambda args, keywords: typed(
        [numba.types.unliteral(a) for a in args], keywords
    )
    return cast(F, compiled)


def kernel(function: F) -> F:
    """Compile a function that Python calls, once for each type of its first argument, and cache it.

    Each variant has cache files of its own: Numba's index of variants is not safe for two writers.
    """
    if numba.config.DISABLE_JIT:
        return function
    variants: dict[type, Any] = {}

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        kind = type(arguments[0])
        if kind not in variants:
            with _setting_up:
                variants.setdefault(kind, _cached_variant(function, kind.__name__))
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

        @functools.wraps(body)
        def choose(state: Any, *others: Any) -> Any:
            return body if getattr(state, "instance_class", None) in states else None

        overload(stub, jit_options={**_OPTIONS, "forceinline": True}, strict=False)(choose)
        return body

    return register


def _emit_prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        whole = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, whole, whole, whole])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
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


def _cached_variant(function: Any, suffix: str) -> Any:
    variant = FunctionType(function.__code__, function.__globals__, function.__name__)
    variant.__qualname__ = f"{function.__qualname__}_{suffix}"
    compiled = numba.njit(variant, **_OPTIONS)
    if (folder := cache_folder()) is not None:
        users, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = users
    return compiled


@functools.cache
def cache_folder() -> Path | None:
    """The first writable place for the cache, or None to compile in every run.

    Its name comes from all kernel sources, as Numba does not notice an edit to a function in another file.
    """
    digest = hashlib.sha256()
    for part in ("compiling", "quotient", "models", "search", "beliefs"):
        for source in sorted(_PACKAGE.glob(f"{part}/**/*.py")):
            text = source.read_bytes()
            if part == "compiling" or b"hypermi.compiling" in text:
                digest.update(text)
    for home in _cache_homes():
        folder = home / f"kernels-{digest.hexdigest()[:16]}"
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _cache_homes() -> Iterator[Path]:
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR)
    yield _PACKAGE / "__pycache__"
    with contextlib.suppress(RuntimeError):  # an account with no home
        chosen = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        yield (Path(chosen) if chosen else Path.home() / ".cache") / "hypermi"
