"""``python -m sage_kedlaya`` is the ``sage-kedlaya`` command."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
