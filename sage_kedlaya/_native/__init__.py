"""The compiled core: C++ kernels and FLINT's finite fields behind one Cython module."""

import ctypes
import os
from importlib.util import find_spec


def _bind_to_own_libraries() -> None:
    """
    Loads the core so that it calls the FLINT that it was built against.

    passagemath makes its private FLINT and NTL visible to the whole process. They may be other
    versions, with other structures, and would otherwise take the place of ours.
    """
    spec, process = find_spec(f"{__name__}._core"), ctypes.CDLL(None)
    if spec is None or spec.origin is None:
        raise ImportError(
            "the compiled core of sage_kedlaya is missing; install the package with pip, and "
            "import it from outside its source folder"
        )
    is_sanitized = hasattr(process, "__asan_init") or hasattr(process, "__tsan_init")
    if hasattr(os, "RTLD_DEEPBIND") and not is_sanitized:
        ctypes.CDLL(spec.origin, os.RTLD_NOW | os.RTLD_DEEPBIND)


_bind_to_own_libraries()
