"""Runs Sage's doctester on the package, the README and the manual."""

import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    sources = [path for path in ROOT.glob("sage_kedlaya/**/*.py") if "sage: " in path.read_text()]
    files = [*sorted(sources), ROOT / "README.rst", *sorted(ROOT.glob("doc/*.rst"))]
    if find_spec("passagemath_schemes"):
        command = ["-m", "sage.doctest", "--environment=passagemath_schemes"]
    else:
        command = [
            subprocess.check_output(
                ["sage", "-sh", "-c", "command -v sage-runtests"], text=True
            ).strip()
        ]
    with tempfile.TemporaryDirectory() as elsewhere:
        # --force-lib runs the examples without first loading the file into the session.
        options = ["--force-lib", "--optional=sage", "--random-seed=0"]
        # Sage 9.5 ends by running pytest on the same files, which hold no tests for it to report.
        environment = os.environ | {"PYTEST_ADDOPTS": "-p no:terminal"}
        arguments = [sys.executable, *command, *options, *files]
        sys.exit(subprocess.call(arguments, cwd=elsewhere, env=environment))
