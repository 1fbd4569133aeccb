"""A cache of kernels that cannot end a run: whatever fails to load or save is a miss.

Each kernel has one file for each set of argument types, which appears whole and carries a checksum. Numba's
own cache has an index, which a write that is cut short, or a second writer, leaves pointing at other code.
Importing this module fails if Numba lacks the private parts that it uses.
"""

import hashlib
import pickle
from pathlib import Path
from typing import Any

from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from hypermi.atomic import atomic_path
from hypermi.compiling.fingerprint import fingerprint
from hypermi.compiling.folder import tell_of_failure

_reduce, _rebuild = CompileResult._reduce, CompileResult._rebuild
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def attach(dispatcher: Any, folder: Path) -> bool:
    """Give a dispatcher this cache, if it has a place for one."""
    if not isinstance(getattr(dispatcher, "_cache", None), NullCache):
        return False
    dispatcher._cache = _Files(dispatcher.py_func, folder)
    return True


class _Files(NullCache):  # type: ignore[misc]
    def __init__(self, function: Any, folder: Path) -> None:
        self._function, self._folder = function, folder

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        context.refresh()
        try:
            content = self._path(argument_types).read_bytes()
            checksum, packed = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if hashlib.sha256(packed).digest() != checksum:
                raise ValueError("a file is damaged")
            return _rebuild(context, *pickle.loads(packed))
        except FileNotFoundError:
            pass
        except Exception as error:
            tell_of_failure(self._folder, error)
        return None

    def save_overload(self, argument_types: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that hold only in this process
            return
        try:
            packed = dumps(_reduce(compiled))
            self._folder.mkdir(parents=True, exist_ok=True)  # it may have been cleared meanwhile
            with atomic_path(self._path(argument_types)) as temporary:
                temporary.write_bytes(hashlib.sha256(packed).digest() + packed)
        except Exception as error:
            tell_of_failure(self._folder, error)

    def _path(self, argument_types: Any) -> Path:
        return self._folder / fingerprint(self._function, argument_types)
