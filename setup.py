"""Builds the compiled core. It links to FLINT and GMP, and to nothing of Sage's."""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

NATIVE = Path("sage_kedlaya", "_native")

# The kernels rely on each floating-point operation being rounded as written.
FLAGS = ["-std=c++17", "-O3", "-ffp-contract=off", "-fno-fast-math", "-fvisibility=hidden", "-g0"]

# What is needed, a header that shows it, and its package in Debian, Fedora and conda-forge.
REQUIREMENTS = [
    ("a C++17 compiler", "variant", ("g++", "gcc-c++", "cxx-compiler")),
    ("Python's headers", "Python.h", ("python3-dev", "python3-devel", "python")),
    ("GMP's headers", "gmpxx.h", ("libgmp-dev", "gmp-devel", "gmp")),
    ("FLINT's headers", "flint/fq_nmod_poly.h", ("libflint-dev", "flint-devel", "libflint")),
]


def library_prefixes() -> list[Path]:
    """Where a Sage built from source, or conda, keeps its own FLINT and GMP."""
    candidates = (os.environ.get("SAGE_LOCAL"), os.environ.get("CONDA_PREFIX"), sys.prefix)
    prefixes = [Path(prefix) for prefix in candidates if prefix and prefix != "/usr"]
    return [prefix for prefix in prefixes if (prefix / "include" / "flint").is_dir()][:1]


class BuildCore(build_ext):
    def build_extension(self, ext: Extension) -> None:
        self.check_requirements(ext)
        compile_serially = self.compiler.compile

        def compile_in_parallel(sources: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(min(8, os.cpu_count() or 1)) as pool:
                return list(pool.map(lambda file: compile_serially([file], **options)[0], sources))

        self.compiler.compile = compile_in_parallel
        super().build_extension(ext)

    def check_requirements(self, ext: Extension) -> None:
        for what, header, (debian, fedora, conda) in REQUIREMENTS:
            with tempfile.TemporaryDirectory() as folder:
                source = Path(folder, "probe.cpp")
                source.write_text(f"#include <{header}>\nstatic_assert(__cplusplus >= 201703L);\n")
                try:
                    self.compiler.compile(
                        [str(source)], folder, include_dirs=ext.include_dirs, extra_postargs=FLAGS
                    )
                except (CCompilerError, ExecError) as error:
                    raise PlatformError(
                        f"sage_kedlaya needs {what}. Install the package {debian} (Debian, "
                        f"Ubuntu), {fedora} (Fedora) or {conda} (conda-forge), then try again."
                    ) from error


def core() -> Extension:
    sanitizers = os.environ.get("SAGE_KEDLAYA_SANITIZE")
    extra = [f"-fsanitize={sanitizers}", "-fno-sanitize-recover=all", "-g1", "-O1"]
    extra = ["-pthread", *(extra if sanitizers else [])]
    libraries = [str(prefix / "lib") for prefix in library_prefixes()]
    return Extension(
        "sage_kedlaya._native._core",
        sources=[str(NATIVE / "_core.pyx"), *sorted(map(str, NATIVE.glob("*/*.cpp")))],
        depends=sorted(map(str, NATIVE.glob("*/*.h"))),
        include_dirs=[str(NATIVE), *(str(prefix / "include") for prefix in library_prefixes())],
        library_dirs=libraries,
        runtime_library_dirs=libraries,
        libraries=["flint", "gmpxx", "gmp"],
        language="c++",
        extra_compile_args=FLAGS + extra,
        extra_link_args=extra,
    )


setup(ext_modules=cythonize([core()], build_dir="build"), cmdclass={"build_ext": BuildCore})
