"""Runs Sage's doctester on the package, the README and the manual."""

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
        sys.exit(subprocess.call([sys.executable, *command, *options, *files], cwd=elsewhere))
