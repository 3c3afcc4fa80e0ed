"""The compiled core: C++ kernels and FLINT's finite fields behind one Cython module."""

import ctypes
import os
import sys
from importlib.util import find_spec


def _core_path() -> str:
    """In a session started in the source folder, the core is that of the installed copy."""
    if find_spec(f"{__name__}._core") is None:
        __path__.extend(os.path.join(folder, *__name__.split(".")) for folder in sys.path)
    spec = find_spec(f"{__name__}._core")
    if spec is None or spec.origin is None:
        raise ImportError("the compiled core of sage_kedlaya is missing; install it with pip")
    return spec.origin


def _bind_to_own_libraries(path: str) -> None:
    """
    Loads the core so that it calls the FLINT that it was built against.

    passagemath makes its private FLINT and NTL visible to the whole process. They may be other
    versions, with other structures, and would otherwise take the place of ours.
    """
    process = ctypes.CDLL(None)
    is_sanitized = hasattr(process, "__asan_init") or hasattr(process, "__tsan_init")
    if hasattr(os, "RTLD_DEEPBIND") and not is_sanitized:
        ctypes.CDLL(path, os.RTLD_NOW | os.RTLD_DEEPBIND)


_bind_to_own_libraries(_core_path())
